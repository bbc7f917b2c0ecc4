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

const PAGE = (code) => `<!doctype html>\n<p>é</p>\n<script type="module">import { scale } from "./lib.sjs";\n${code}</script>`;

test('the module scripts of a page are expanded in a build, the scan and the dev server', async (t) => {
  const project = new Project({ ...packages, 'lib.sjs': scale(2), 'index.html': PAGE('import { tidy } from "tidy/macros"; console.log(tidy(" a"), scale(21));') });
  await (await import('vite')).build({ ...viteConfig(project), build: { modulePreload: false } });
  assert.equal(project.node(`dist/assets/${fs.readdirSync(project.path('dist/assets'))[0]}`), 'a 42');

  const server = await serve(t, project);
  const { client } = server.environments;
  await client.depsOptimizer.scanProcessing;
  const { discovered, optimized } = client.depsOptimizer.metadata;
  assert.deepEqual(Object.keys({ ...discovered, ...optimized }), ['tidy/macros']);
  await server.transformIndexHtml('/index.html', project.read('index.html'));
  assert.match((await client.transformRequest('/index.html?html-proxy&index=0.js')).code, /21 \* 2/);
});

test('an error in a page has its line there', async () => {
  const project = new Project({ 'lib.sjs': scale(2), 'index.html': PAGE('scale();') });
  await assert.rejects((await import('vite')).build(viteConfig(project)), /index\.html\S*:4:6/);
});

test('JSX in a .sjs file is compiled as Vite is set, and a .sjs worker is served expanded', async (t) => {
  const project = new Project({
    'box.sjs': `const h = (tag, _, child) => tag + child;\n${scale(2)}export const box = <b>{scale(2)}</b>;`,
    'main.js': 'import { box } from "./box.sjs";\nconsole.log(box);',
    'page.js': 'new Worker(new URL("./box.sjs", import.meta.url), { type: "module" });',
  });
  const oxc = { jsx: { runtime: 'classic', pragma: 'h', development: false } };
  await (await import('vite')).build({ ...viteConfig(project), oxc, build: { ssr: 'main.js' } });
  assert.equal(project.node('dist/main.js'), 'b4');

  const server = await serve(t, project, { oxc, server: { host: '127.0.0.1', port: 0, ws: false, watch: null } });
  await server.listen();
  const [url] = /\/box\.sjs\?[^"']*/.exec((await server.environments.client.transformRequest('/page.js')).code);
  const response = await fetch(new URL(url, server.resolvedUrls.local[0]), { headers: { 'sec-fetch-dest': 'worker' } });
  assert.match(response.headers.get('content-type'), /javascript/);
  assert.match(await response.text(), /h\("b", null, 2 \* 2\)/);
});

test('an import that is pointed at another file leaves the map true for the rest of its line', async () => {
  const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
  const source = 'import { tidy } from "tidy/macros"; console.log(tidy(" a"), Math.PI);';
  const project = new Project({ ...packages, 'main.js': source });
  await (await import('vite')).build({ ...viteConfig(project), build: { ssr: 'main.js', sourcemap: true } });
  const lines = project.read('dist/main.js').split('\n');
  const line = lines.findIndex((text) => text.includes('Math'));
  const { column } = originalPositionFor(new TraceMap(project.read('dist/main.js.map')), { line: line + 1, column: lines[line].indexOf('Math') });
  assert.equal(column, source.indexOf('Math'));
});
