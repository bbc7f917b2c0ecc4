// Headless Neovim, set up as the manual says. neovim.lua does the work in it.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { before, describe, it } = require('node:test');
const { PATIENCE_MS, documented, newHome, newProject, program } = require('./installed.js');

/** The usual second for a macro is too short for a busy machine. */
const INIT = `vim.o.exrc = true
vim.lsp.config('sweet', { init_options = { macroTimeout = ${PATIENCE_MS} } })`;

describe('Neovim', () => {
  let seen;

  before(() => {
    const project = newProject({ '.nvim.lua': documented('lua') });
    const { env } = newHome({ '.config/nvim/init.lua': INIT });
    const nvim = (...args) =>
      project.run(program('nvim'), ['--headless', ...args], { env, timeout: 600_000 });
    nvim('--clean', '.nvim.lua', '+trust', '+quit');
    seen = JSON.parse(nvim('src/main.ts', '-S', path.join(__dirname, 'neovim.lua')));
  });

  it('marks a true error once, and no macro', () => {
    assert.deepEqual(seen.errors, ["13:46 Property 'size' does not exist on type 'string[]'."]);
  });

  it('gives the type of a name that a pattern binds', () => {
    assert.match(seen.hover, /only: string/);
  });

  it('leads from a macro to its .sjs file', () => {
    assert.match(seen.definition.text, /export macro unless/);
    assert.equal(seen.definition.filetype, 'javascript');
  });

  it('completes inside an unfinished use', () => {
    assert.ok(seen.completions.includes('concat'), String(seen.completions));
  });

  it('expands by one step, and fully', () => {
    assert.match(seen.step.text, /unless \(+names\.length < 10\)/);
    assert.match(seen.expansion.text, /if \(!\(names\.length < 10\)\)/);
  });
});
