// The paths on which Vite skips a plugin's `transform`.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { viteConfig } = require('./bundlers.js');
const { packages, scale, usesPackages } = require('./fixtures.js');
const { Project } = require('./project.js');

const app = { ...packages, 'main.js': usesPackages, 'index.html': '<script type="module" src="/main.js"></script>' };

async function serve(t, project, config) {
  const server = await (await import('vite')).createServer({ ...viteConfig(project), server: { middlewareMode: true, ws: false, watch: null }, ...config });
  t.after(() => server.close());
  return server;
}

test('the scan reads files with macros, and macro packages are pre-bundled with their helpers', async (t) => {
  const project = new Project(app);
  const { client } = (await serve(t, project)).environments;
  await client.depsOptimizer.scanProcessing;
  const { discovered, optimized } = client.depsOptimizer.metadata;
  assert.deepEqual(Object.keys({ ...discovered, ...optimized }).sort(), ['loud', 'tidy/macros']);

  const { code } = await client.transformRequest('/main.js');
  await Promise.all(Object.values(discovered).map(({ processing }) => processing));
  assert.match(code, /\.vite\/deps\/loud\.js/);
  project.write({ 'served.js': `${code.replaceAll('"/node_modules/', '"./node_modules/')}\nconsole.log(result);` });
  assert.equal(project.node('served.js'), 'A!');
});

const ssrApp = { ...app, 'node_modules/upper/index.js': packages['node_modules/loud/node_modules/upper/index.js'] };

test('SSR in the dev server does not leave macro packages to Node', async (t) => {
  const server = await serve(t, new Project(ssrApp));
  assert.equal((await server.ssrLoadModule('/main.js')).result, 'A!');
});

test('an SSR build does not leave macro packages to Node', async () => {
  const project = new Project({ ...ssrApp, 'main.js': `${usesPackages}\nconsole.log(result);` });
  await (await import('vite')).build({ ...viteConfig(project), build: { ssr: 'main.js' } });
  assert.equal(project.node('dist/main.js'), 'A!');
});

test('a worker is expanded, and a file imported as text is not', async () => {
  const project = new Project({
    'index.html': app['index.html'],
    'lib.sjs': scale(2),
    'worker.js': 'import { scale } from "./lib.sjs";\nconsole.log(scale(21));',
    'main.js': 'import text from "./lib.sjs?raw";\nnew Worker(new URL("./worker.js", import.meta.url), { type: "module", name: text });',
  });
  await (await import('vite')).build(viteConfig(project));
  const asset = (name) => `dist/assets/${fs.readdirSync(project.path('dist/assets')).find((file) => file.startsWith(name))}`;
  assert.equal(project.node(asset('worker')), '42');
  assert.match(project.read(asset('index')), /export macro scale/);
});
