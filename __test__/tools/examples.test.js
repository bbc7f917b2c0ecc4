// Each example, built from its own configuration.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { runWebpack } = require('./bundlers.js');
const { Project, ROOT } = require('./project.js');

function example(name, packages) {
  const project = new Project();
  project.copyExample(name);
  project.copyExample('macro-package', 'node_modules/example-macros');
  for (const dependency of packages) project.link(dependency);
  return project;
}

test('hello.js', () => {
  assert.equal(new Project().node('--import', 'sweet-rs/register', path.join(ROOT, 'examples/hello.js')), 'hello, world');
});

test('rollup', () => {
  const project = example('rollup', ['rollup', '@rollup/plugin-node-resolve']);
  project.node(require.resolve('rollup/dist/bin/rollup'), '--config');
  assert.equal(project.node('dist/main.js'), 'fibonacci(70) = 190392490709135\nthat is odd');
});

test('webpack', async () => {
  const project = example('webpack', []);
  const { default: config } = await import(pathToFileURL(project.path('webpack.config.js')));
  const { file } = await runWebpack(require('webpack'), { ...config, context: project.root, output: { ...config.output, path: project.path('dist') } });
  assert.match(project.node(file), /^list \[n \* n .* = \[1,9,25\]$/);
});

test('tsc --strict accepts the expansion of vite-react, and checks the types that macros wrote', () => {
  const project = example('vite-react', ['react', 'react-dom', '@types/react', '@types/react-dom']);
  const check = () => {
    project.node(project.sjsPath, 'src', '--out-dir', '.expanded');
    return project.spawn(process.execPath, [require.resolve('typescript/bin/tsc'), '--strict']);
  };
  const { status, stdout } = check();
  assert.equal(status, 0, stdout);
  project.write({ 'src/App.tsx': project.read('src/App.tsx').replace("Filter = 'all'", "Filter = 'any'") });
  assert.match(check().stdout, /App\.tsx.*'"any"' is not assignable/);
});

test('sweet-tsc accepts vite-react, and checks the types that macros wrote', () => {
  const project = example('vite-react', ['react', 'react-dom', '@types/react', '@types/react-dom', 'typescript']);
  const check = () => project.spawn(process.execPath, [project.path('node_modules/sweet-rs/js/tsc/sweet-tsc.js'), '-p', 'src']);
  const { status, stdout } = check();
  assert.equal(status, 0, stdout);
  project.write({ 'src/App.tsx': project.read('src/App.tsx').replace("Filter = 'all'", "Filter = 'any'") });
  assert.match(check().stdout, /App\.tsx.*'"any"' is not assignable/);
});
