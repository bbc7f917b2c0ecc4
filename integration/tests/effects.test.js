// Warnings, assets, metadata and environment variables in Jest, Bun and Vue.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { withEffects, withJsonAssets } = require('../../__test__/tools/fixtures.js');
const { env, projectWith, tool } = require('../project.js');

const ASSETS = `sheet "a { color: red }"
asset a = "a.js" "export { one as default } from './one.js';"
asset b = "b.json" "[2]"
asset c = "c.txt" "three"\n`;
const ONE = { 'one.js': 'export const one = 1;' };
const bun = fs.readdirSync(tool('@oven')).map((name) => tool(`@oven/${name}/bin/bun`)).find(fs.existsSync);
const withMode = (mode) => ({ env: { ...env, SWEET_MODE: mode, DO_NOT_TRACK: '1', FORCE_COLOR: '0' } });

for (const type of ['commonjs', 'module']) {
  test(`Jest loads assets, warns, and sees a variable through its cache: ${type}`, () => {
    const jest = { transform: { '\\.s?js$': 'sweet-rs/jest' }, moduleNameMapper: { '\\.scss$': '<rootDir>/mapped.json' }, cacheDirectory: '<rootDir>/.cache' };
    const check = 'test("all", () => expect([a, b, c, d, mode, old]).toEqual([1, [2], "three", "mapped", process.env.SWEET_MODE, 0]));';
    const project = projectWith([], {
      ...ONE,
      ...withEffects('a.test.js', `${ASSETS}asset d = "d.scss" ""\n${check}`),
      'mapped.json': '"mapped"',
      'package.json': { type, jest: type === 'module' ? { ...jest, extensionsToTreatAsEsm: ['.sjs'] } : jest },
    });
    for (const mode of ['first', 'second']) {
      const { status, stderr } = project.spawn(process.execPath, ['--experimental-vm-modules', tool('jest/bin/jest.js'), '-i'], withMode(mode));
      assert.equal(status, 0, stderr);
      assert.equal(stderr.split('warning: old is going away').length, 2, stderr);
    }
  });
}

test('Jest takes a script asset for a module although its cache is outside the package', () => {
  const jest = { transform: { '\\.s?js$': 'sweet-rs/jest' }, extensionsToTreatAsEsm: ['.sjs'], cacheDirectory: '<rootDir>/outside/cache' };
  const project = projectWith([], {
    ...withEffects('a.test.js', 'asset a = "a.js" "export default 42;"\ntest("a", () => expect(a).toBe(42));'),
    'outside/package.json': {},
    'package.json': { type: 'module', jest },
  });
  const { status, stderr } = project.spawn(process.execPath, ['--experimental-vm-modules', tool('jest/bin/jest.js'), '-i']);
  assert.equal(status, 0, stderr);
});

test('Jest imports JSON assets into a module without a complaint', () => {
  const jest = { transform: { '\\.s?js$': 'sweet-rs/jest' }, transformIgnorePatterns: [], extensionsToTreatAsEsm: ['.sjs'], cacheDirectory: '<rootDir>/.cache' };
  const project = projectWith([], {
    ...withJsonAssets('a.js'),
    'a.test.js': 'const logged = new Promise((resolve) => (console.log = (...all) => resolve(all.join(" "))));\nawait import("./src/a.js");\ntest("a", () => expect(logged).resolves.toBe("1 2 3 4 5"));',
    'package.json': { type: 'module', jest },
  });
  const { status, stderr } = project.spawn(process.execPath, ['--experimental-vm-modules', tool('jest/bin/jest.js'), '-i']);
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /import attribute/);
});

for (const coverageProvider of ['babel', 'v8']) {
  test(`Jest leaves assets out of the coverage from ${coverageProvider}`, () => {
    const jest = { transform: { '\\.[cs]?js$': 'sweet-rs/jest' }, coverageProvider, cacheDirectory: '<rootDir>/.cache' };
    const project = projectWith([], {
      ...ONE,
      ...withEffects('lib.js', `${ASSETS}export const all = [a, b, c];`),
      'a.test.js': 'test("a", () => expect(require("./lib.js").all).toEqual([1, [2], "three"]));',
      'package.json': { jest },
    });
    project.node(tool('jest/bin/jest.js'), '-i', '--coverage', '--coverageReporters=json');
    const covered = Object.keys(JSON.parse(project.read('coverage/coverage-final.json')));
    assert.deepEqual(covered.filter((file) => !file.endsWith('.sjs')).sort(), [project.path('lib.js'), project.path('one.js')]);
  });
}

test('CommonJS gets the default export of an asset in Node, Jest and Bun', () => {
  const source = `macro data { case { _ $name $text } => {
      return #{ \${ addImport(emitAsset(unwrapSyntax(#{ $name }), unwrapSyntax(#{ $text })), "default") } };
    } }
    module.exports = JSON.stringify([data "d.js" "export default 42", data "d.json" "[1]", data "d.txt" "hi"]);`;
  const project = projectWith([], {
    'a.cjs': source,
    'main.cjs': 'console.log(require("./a.cjs"));',
    'a.test.js': `test("a", () => expect(require("./a.cjs")).toBe('[42,[1],"hi"]'));`,
    'package.json': { jest: { transform: { '\\.c?js$': 'sweet-rs/jest' }, cacheDirectory: '<rootDir>/.cache' } },
  });
  assert.equal(project.run(process.execPath, ['--import', 'sweet-rs/register', 'main.cjs']), '[42,[1],"hi"]');
  assert.equal(project.run(bun, ['--preload', 'sweet-rs/bun/register', 'main.cjs']), '[42,[1],"hi"]');
  project.run(process.execPath, [tool('jest/bin/jest.js'), '-i']);
});

test('Bun runs and bundles assets, warns, and hands on metadata', () => {
  const project = projectWith([], {
    ...ONE,
    ...withEffects('main.js', `${ASSETS}console.log(a, b[0], c, mode, t("hi"), old);`),
    'build.js': `import sweet from "sweet-rs/bun";
      const onMetadata = ({ messages }) => messages && console.log(messages.join());
      await Bun.build({ entrypoints: ["main.js"], outdir: "dist", plugins: [sweet({ onMetadata })] });`,
  });
  const { stdout, stderr } = project.spawn(bun, ['--preload', 'sweet-rs/bun/register', 'main.js'], withMode('on'));
  assert.equal(stdout, '1 2 three on hi 0\n', stderr);
  assert.match(stderr, /main\.js:6:\d+: warning: old is going away/);
  assert.equal(project.run(bun, ['build.js'], withMode('built')), 'hi');
  assert.equal(project.node('dist/main.js'), '1 2 three built hi 0');
  assert.match(project.read('dist/main.css'), /color: red/);
});

test('a Vue component has assets', () => {
  const script = withEffects('App.vue', 'sheet "p { top: 12px }"');
  const project = projectWith(['vite', 'vue', '@vitejs/plugin-vue'], {
    ...script,
    'App.vue': `<script setup lang="ts">${script['App.vue']}</script><template><p /></template>`,
    'index.html': '<script type="module">import App from "./App.vue"; console.log(App);</script>',
    'vite.config.js': 'import vue from "@vitejs/plugin-vue";\nimport sweet from "sweet-rs/vite";\nexport default { plugins: [sweet(), vue()] };',
  });
  project.node(tool('vite/bin/vite.js'), 'build');
  const sheet = fs.readdirSync(project.path('dist/assets')).find((name) => name.endsWith('.css'));
  assert.match(project.read(`dist/assets/${sheet}`), /top:12px/);
});
