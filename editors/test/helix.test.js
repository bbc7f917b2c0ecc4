// Helix, set up as the manual says, in a tmux of its own whose screen the tests read.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { after, before, describe, it } = require('node:test');
const {
  PATIENCE_MS,
  documented,
  eventually,
  newHome,
  newProject,
  program,
} = require('./installed.js');

/** The usual limits are too short for a busy machine. */
const PATIENT = `[language-server.sweet]
timeout = 180
config = { macroTimeout = ${PATIENCE_MS} }`;

describe('Helix', () => {
  const project = newProject({ '.helix/languages.toml': documented('toml') });
  const { home, env } = newHome({ '.config/helix/languages.toml': PATIENT });
  const tmux = (...args) =>
    project.run(program('tmux'), ['-u', '-S', path.join(home, 'tmux'), ...args], { env });
  const screen = () => tmux('capture-pane', '-p');
  const type = (...keys) => tmux('send-keys', ...keys);

  before(() =>
    tmux('new-session', '-d', '-x', '160', '-y', '40', program('hx'), 'src/main.ts:12:26'),
  );
  after(() => tmux('kill-server'));

  it('marks a true error once, and no macro', async () => {
    await eventually(screen, /● +13 /);
    assert.equal(screen().match(/^●/gm).length, 1, screen());
    assert.match(screen(), /● 1 +1 sel/);
  });

  it('gives the type of a name that a pattern binds', async () => {
    type('Space', 'k');
    await eventually(screen, /only: string/);
  });

  it('expands', async () => {
    type('9', 'g', 'g', 'g', 's', 'Space', 'a');
    await eventually(screen, /Expand macro/);
    type('Enter');
    await eventually(screen, /if \(!\(names\.length < 10\)\)/);
  });
});
