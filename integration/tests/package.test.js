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

/** Gives a function from Yarn's arguments to those of `run` and `spawn`. */
function yarnIn(app, more) {
  const settings = {
    YARN_NPM_REGISTRY_SERVER: app.run('npm', ['config', 'get', 'registry']),
    YARN_GLOBAL_FOLDER: app.path('.global'),
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    ...more,
  };
  return (...args) => [process.execPath, [tool('@yarnpkg/cli-dist/bin/yarn.js'), ...args], { env: { ...env, ...settings } }];
}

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
  const yarn = yarnIn(app);
  const run = yarn('node', '--import', 'sweet-rs/register', 'main.js');
  app.run(...yarn('install'));
  assert.match(app.spawn(...run).stderr, /yarn unplug kit/);
  app.run(...yarn('unplug', 'kit'));
  assert.equal(app.run(...run), 'right');
});

for (const inlining of ['true', 'false']) {
  test(`sjs finds macros in Yarn's archives and workspaces, with pnpEnableInlining ${inlining}`, () => {
    const kit = projectWith([], {
      'package.json': { name: 'kit', version: '1.0.0', type: 'module', exports: { require: './none.cjs', import: './index.js' }, peerDependencies: { own: '*' } },
      'index.js': '"lang sweet.js";\nexport * from "./answer.js";\nexport * from "own";',
      'answer.js': `"lang sweet.js";\nimport { half } from "./half.js" for syntax;\nexport macro answer { case { _ } => { return #{ \${ half * 2 } }; } }`,
      'half.js': 'export const half = 21;',
    }, { linked: false });
    const own = (value) => ({ 'own/lib.js': `"lang sweet.js";\nexport macro own { rule {} => { ${value} } }` });
    const app = projectWith([], {
      'package.json': { type: 'module', workspaces: ['own'], dependencies: { 'sweet-rs': 'file:./sweet-rs.tgz', kit: 'file:./kit.tgz', own: 'workspace:*' } },
      'own/package.json': { name: 'own', main: 'lib.js' },
      ...own(1),
      'main.js': 'import { answer, own as passed } from "kit";\nimport { own } from "own";\nconsole.log(answer, passed, own);',
    }, { linked: false });
    copyFileSync(tarball, app.path('sweet-rs.tgz'));
    copyFileSync(kit.path(kit.run('npm', ['pack', '--silent'])), app.path('kit.tgz'));
    const yarn = yarnIn(app, { YARN_PNP_ENABLE_INLINING: inlining, YARN_GLOBAL_FOLDER: kit.path('.global') });
    app.run(...yarn('install'));
    assert.match(app.run(...yarn('sjs', 'main.js')), /console\.log\(42, 1, 1\)/);

    app.write({ ...own(2), 'twice.js': `import { compile } from "sweet-rs";\nimport fs from "node:fs";
      const show = () => console.log(compile('import { own } from "own"; f(own)', { filename: "main.js" }).code.trim());
      show();
      fs.renameSync("own/lib.js", "own/index.js");
      show();` });
    assert.equal(app.run(...yarn('node', 'twice.js')).match(/f\(2\)/g)?.length, 2);
  });
}
