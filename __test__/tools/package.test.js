// The package as users get it: packed, and installed where there is no Rust.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { before, describe, test } = require('node:test');
const { bundlers } = require('./bundlers.js');
const { Project, ROOT, env } = require('./project.js');

const PATH = env.PATH.split(path.delimiter).filter((folder) => !fs.existsSync(path.join(folder, 'cargo'))).join(path.delimiter);
const npm = (project, ...args) => project.run('npm', args, { env: { ...env, PATH } });
const install = (project, ...packages) => npm(project, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

/** Packs a copy, since some versions of npm run `prepare` whatever they are told. */
function pack(project, folder) {
  const { scripts: _scripts, ...manifest } = require(path.join(folder, 'package.json'));
  const copy = new Project({}, { linked: false });
  const skipped = ['node_modules', 'target', '.git', 'npm'];
  fs.cpSync(folder, copy.root, { recursive: true, filter: (file) => file === folder || !skipped.includes(path.basename(file)) });
  copy.write({ 'package.json': JSON.stringify(manifest) });
  return project.path(npm(copy, 'pack', '--silent', '--pack-destination', project.root));
}

const MAIN = `
  import { memo, show, unless } from 'example-macros';
  import { assert } from 'sweet-rs/macros';
  memo function square(n) { return n * n; }
  const report = 'mine';
  assert(square(2) === 4);
  unless (square(3) < 9) { show([report, square(3)]); }`;
const PRINTS = '[report, square(3)] = ["mine",9]';

describe('the tarball', () => {
  const app = new Project({ 'main.js': MAIN }, { linked: false });
  before(() => install(app, pack(app, ROOT), pack(app, path.join(ROOT, 'examples/macro-package'))));

  test('holds the product and nothing else', () => {
    const entries = fs.readdirSync(app.path('node_modules/sweet-rs')).filter((entry) => !entry.endsWith('.node'));
    assert.deepEqual(entries.sort(), ['LICENSE', 'README.md', 'js', 'package.json']);
  });

  for (const [name, bundle] of Object.entries(bundlers)) {
    test(`works in ${name}`, async () => assert.equal(app.node(await bundle(app)), PRINTS));
  }

  test('works in register', () => assert.equal(app.node('--import', 'sweet-rs/register', 'main.js'), PRINTS));

  for (const bin of ['sjs', 'sweet-rs']) {
    test(`works as ${bin}`, () => {
      app.run(app.path(`node_modules/.bin/${bin}`), ['main.js', '--out-dir', bin]);
      assert.equal(app.node(`${bin}/main.js`), PRINTS);
    });
  }

  test('has types for each entry', () => {
    for (const name of ['rollup', 'vite', 'esbuild', '@types/node']) app.link(name);
    app.write({
      'types.ts': `
        import { compile } from 'sweet-rs';
        import rollup from 'sweet-rs/rollup';
        import vite from 'sweet-rs/vite';
        import esbuild from 'sweet-rs/esbuild';
        export const all: [string, import('rollup').Plugin, import('vite').Plugin, import('esbuild').Plugin] =
          [compile('').code, rollup({ include: /x/ }), vite({ exclude: ['*.js'] }), esbuild()];
        // @ts-expect-error
        rollup({ incude: 'x' });`,
    });
    app.node(require.resolve('typescript/bin/tsc'), '--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'types.ts');
  });
});

test('a release finds its addon in the package for the platform, and says so when that is missing', () => {
  const app = new Project({ 'main.js': 'macro one { rule {} => { 1 } }\nconsole.log(one);' }, { linked: false });
  app.node(path.join(ROOT, 'scripts/stage-release.js'), ROOT, 'release', '--partial');
  const platform = app.path(`release/npm/${fs.readdirSync(app.path('release/npm'))[0]}`);
  const { name } = require(path.join(platform, 'package.json'));
  install(app, pack(app, app.path('release')), pack(app, platform));
  assert.deepEqual(Object.keys(app.require('sweet-rs/package.json').optionalDependencies), [name]);
  assert.equal(app.node('--import', 'sweet-rs/register', 'main.js'), '1');

  fs.rmSync(app.path(`node_modules/${name}`), { recursive: true });
  const { status, stderr } = app.sjs(['main.js']);
  assert.equal(status, 1);
  assert.match(stderr, new RegExp(`no native addon[^]*${name}`));
});
