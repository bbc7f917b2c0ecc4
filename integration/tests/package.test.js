// The packed package, as the tools that judge or install it see it.
'use strict';

const assert = require('node:assert/strict');
const { copyFileSync } = require('node:fs');
const { test } = require('node:test');
const { answer, env, pack, projectWith, tool } = require('../project.js');

const tarball = pack();

test('publint has nothing against it', () => {
  projectWith([], {}).node(tool('publint/src/cli.js'), 'run', tarball, '--strict');
});

test('each entry has the types that its code calls for', () => {
  // A macro module has no types: its import is gone before the checker sees the file.
  projectWith([], {}).node(tool('@arethetypeswrong/cli/dist/index.js'), tarball, '--no-definitely-typed', '--exclude-entrypoints', 'macros', '--format', 'ascii');
});

test("under Yarn's Plug'n'Play, a macro package is refused while archived and works when unplugged", () => {
  const kit = projectWith([], {
    'package.json': { name: 'kit', version: '1.0.0', type: 'module', exports: './index.js' },
    'index.js': `"lang sweet.js";\n${answer(42)}`,
  }, { linked: false });
  const app = projectWith([], {
    'package.json': { type: 'module', dependencies: { 'sweet-rs': 'file:./sweet-rs.tgz', kit: 'file:./kit.tgz' } },
    'main.js': 'import { answer } from "kit";\nimport { match } from "sweet-rs/macros";\nconsole.log(match (answer) { 42 => "right" });',
  }, { linked: false });
  copyFileSync(tarball, app.path('sweet-rs.tgz'));
  copyFileSync(kit.path(kit.run('npm', ['pack', '--silent'])), app.path('kit.tgz'));
  const settings = {
    YARN_NPM_REGISTRY_SERVER: app.run('npm', ['config', 'get', 'registry']),
    YARN_GLOBAL_FOLDER: app.path('.global'),
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  };
  const yarn = (...args) => [process.execPath, [tool('@yarnpkg/cli-dist/bin/yarn.js'), ...args], { env: { ...env, ...settings } }];
  const run = yarn('node', '--import', 'sweet-rs/register', 'main.js');
  app.run(...yarn('install'));
  assert.match(app.spawn(...run).stderr, /yarn unplug kit/);
  app.run(...yarn('unplug', 'kit'));
  assert.equal(app.run(...run), 'right');
});
