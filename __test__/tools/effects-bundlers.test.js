// Warnings, assets, metadata and environment variables under the real bundlers.
'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { promisify } = require('node:util');
const { bundlers, rollupConfig, runWebpack, viteConfig, webpackConfig } = require('./bundlers.js');
const { withEffects } = require('./fixtures.js');
const { Project, eventually } = require('./project.js');

const PAGE = { 'index.html': '<script type="module" src="/main.js"></script>' };
const sheetOf = (color, rest = '') => withEffects('main.js', `sheet "a { color: ${color} }"\n${rest}`);

for (const [name, bundle] of Object.entries(bundlers)) {
  it(`${name} bundles a script that is an asset, and hands on metadata`, async () => {
    const project = new Project({
      ...withEffects('src/[id].js', `asset a = "a.js" "import { one } from './one.js'; export default one;"\nasset b = "a.js" "export default 2;"\nconsole.log(a, b, t("hi"), checked);`),
      'src/one.js': 'export const one = 1;',
      'main.js': 'import "./src/[id].js";',
    });
    const heard = [];
    const onMetadata = (metadata, file) => metadata.messages && heard.push([metadata, file]);
    assert.equal(project.node(await bundle(project, { options: { onMetadata } })), '1 2 hi false');
    assert.deepEqual(heard, [[{ messages: ['hi'] }, project.path('src/[id].js')]]);
  });
}

describe('Rollup', () => {
  it('gives a sheet to other plugins, warns once, and sees a variable through its cache', async (t) => {
    t.after(() => delete process.env.SWEET_MODE);
    const project = new Project(withEffects('main.js', 'modeSheet\nconsole.log(mode, old, t("hi"));'));
    const css = { name: 'css', transform: (code, id) => (id.endsWith('.css') ? `console.log(${JSON.stringify(code)});` : null) };
    const config = rollupConfig(project, { plugins: [css] });
    let cache;
    for (const mode of ['a', 'b']) {
      process.env.SWEET_MODE = mode;
      const warnings = [];
      const build = await require('rollup').rollup({ ...config, cache, onwarn: ({ message }) => warnings.push(message) });
      await build.write(config.output);
      ({ cache } = build);
      assert.equal(project.node(config.output.file), `.${mode} { top: 0 }\n${mode} 0 hi`);
      assert.equal(warnings.filter((message) => message.includes('old is going away')).length, 1);
      assert.deepEqual(cache.modules.find(({ id }) => id.endsWith('main.js')).meta['sweet-rs'].metadata, { messages: ['hi'] });
    }
  });
});

describe('esbuild', () => {
  it('bundles a sheet, anew at each build, and warns', async (t) => {
    const project = new Project({ ...sheetOf('red', 'old;'), 'b.css': 'b { top: 0 }' });
    const plugins = [project.require('sweet-rs/esbuild')()];
    const context = await require('esbuild').context({ entryPoints: [project.path('main.js')], bundle: true, outdir: project.path('dist'), logLevel: 'silent', plugins });
    t.after(() => context.dispose());
    assert.deepEqual((await context.rebuild()).warnings.map(({ text, location }) => [text, location.line]), [['old is going away', 3]]);
    assert.match(project.read('dist/main.css'), /color: red/);
    project.write(withEffects('main.js', `sheet "@import './b.css'; a { color: blue }"`));
    await context.rebuild();
    assert.match(project.read('dist/main.css'), /top: 0[^]*color: blue/);
  });
});

describe('Vite', () => {
  async function serve(t, project) {
    const server = await (await import('vite')).createServer({ ...viteConfig(project), server: { middlewareMode: true, ws: false, watch: null } });
    t.after(() => server.close());
    const { client } = server.environments;
    const sent = [];
    client.hot.send = (payload) => sent.push(payload);
    /** Gives what the browser is told. */
    async function edit(files) {
      sent.length = 0;
      project.write({ 'main.js': files['main.js'] });
      server.watcher.emit('change', project.path('main.js'));
      await eventually(() => sent.some(({ type }) => type !== 'custom'), true);
      return sent.flatMap(({ type, updates }) => updates?.map(({ path }) => path) ?? type);
    }
    return { server, edit, get: async (url) => (await client.transformRequest(url)).code };
  }

  it('builds a sheet, JSON and an image', async () => {
    const project = new Project({ ...PAGE, ...sheetOf('red', 'asset a = "a.json" "[7654]"\nasset b = "b.svg" "<svg/>"\nconsole.log(a, b);') });
    const { output } = await (await import('vite')).build({ ...viteConfig(project), build: { write: false } });
    assert.match(output.find(({ fileName }) => fileName.endsWith('.css')).source, /color:red/);
    assert.match(output[0].code, /7654[^]*data:image\/svg\+xml;base64,PHN2Zy8\+/);
  });

  it('keeps apart the sheets of two scripts in a page', async () => {
    const page = ['a', 'b'].map((tag, top) => `<script type="module">import { sheet } from "./effects.sjs"; sheet "${tag} { top: ${top}em }"</script>`);
    const project = new Project({ ...sheetOf('red'), 'index.html': page.join('') });
    const { output } = await (await import('vite')).build({ ...viteConfig(project), build: { write: false } });
    assert.match(output.find(({ fileName }) => fileName.endsWith('.css')).source, /a{top:0.*b{top:1em/);
  });

  it("serves a sheet with a query to a page's script", async () => {
    const macro = 'macro text { case { _ } => { return #{ import x from ${ emitAsset("s.css", "p { top: 3em }") + "?inline" }; console.log(x); }; } }';
    const project = new Project({ 'index.html': `<script type="module">${macro}\ntext</script>` });
    const { output } = await (await import('vite')).build({ ...viteConfig(project), build: { write: false } });
    assert.match(output[0].code, /p{top:3em}/);
  });

  it('scans a module that has a sheet, and keeps that of a pre-bundled package for the next run', async (t) => {
    const lib = withEffects('node_modules/lib/index.sjs', 'sheet "b { top: 0 }"\nexport const b = 1;');
    const project = new Project({ ...PAGE, ...lib, ...sheetOf('red', 'import "lib";'), 'node_modules/lib/package.json': '{ "type": "module", "exports": "./index.sjs" }' });
    for (const run of ['first', 'second']) {
      const { server, get } = await serve(t, project);
      const { depsOptimizer } = server.environments.client;
      await depsOptimizer.scanProcessing;
      assert.ok(depsOptimizer.metadata.discovered.lib ?? depsOptimizer.metadata.optimized.lib, run);
      const bundled = await get(/"([^"]*deps\/lib\.js[^"]*)"/.exec(await get('/main.js'))[1]);
      assert.match(await get(/import "([^"]*\.css)"/.exec(bundled)[1]), /top: 0/);
      await eventually(() => project.has('node_modules/.vite/deps/_metadata.json'), true);
      await server.close();
    }
  });

  it('pre-bundles a package again when a variable that it read has changed, and only then', async (t) => {
    const lib = withEffects('node_modules/lib/index.sjs', 'export const b = mode;');
    const project = new Project({ ...PAGE, ...lib, 'main.js': 'import "lib";', 'node_modules/lib/package.json': '{ "type": "module", "exports": "./index.sjs" }' });
    t.after(() => delete process.env.SWEET_MODE);
    const cached = [];
    for (const mode of ['first', 'first', 'second', 'second', 'first']) {
      process.env.SWEET_MODE = mode;
      const { server, get } = await serve(t, project);
      cached.push(project.has('node_modules/.vite/deps/_metadata.json'));
      await server.environments.client.depsOptimizer.scanProcessing;
      assert.match(await get(/"([^"]*deps\/lib\.js[^"]*)"/.exec(await get('/main.js'))[1]), new RegExp(`"${mode}"`));
      await eventually(() => project.has('node_modules/.vite/deps/_metadata.json'), true);
      await server.close();
    }
    assert.deepEqual(cached, [false, true, false, true, false]);
  });

  it('updates a sheet without its module, unless that has changed too', async (t) => {
    const { edit, get } = await serve(t, new Project({ ...PAGE, ...sheetOf('red') }));
    assert.match(await get('/main.js'), /import "\/main\.js\.style\.css"/);
    assert.match(await get('/main.js.style.css'), /color: red/);
    assert.deepEqual(await edit(sheetOf('blue')), ['/main.js.style.css']);
    assert.match(await get('/main.js.style.css'), /color: blue/);
    assert.deepEqual(await edit(sheetOf('green', 'console.log(1);')), ['full-reload']);
    assert.match(await get('/main.js'), /console\.log\(1\)/);
    assert.match(await get('/main.js.style.css'), /color: green/);
  });

  it('gives the browser the sheet of a module that only the server has loaded', async (t) => {
    const { server, edit, get } = await serve(t, new Project(sheetOf('red')));
    await server.ssrLoadModule('/main.js');
    assert.match(await get('/main.js.style.css?direct'), /^a { color: red/);
    assert.ok((await edit(sheetOf('blue'))).includes('/main.js.style.css?direct'));
    assert.match(await get('/main.js.style.css?direct'), /color: blue/);
  });
});

for (const name of ['webpack', 'rspack']) {
  const load = async () => (name === 'webpack' ? require('webpack') : (await import('@rspack/core')).rspack);
  function withCss(project, options) {
    const config = webpackConfig(project, { options });
    config.module.rules.push({ test: /\.css$/, type: 'css' });
    return { ...config, target: 'web', experiments: { css: true }, output: { ...config.output, cssFilename: 'main.css' } };
  }

  describe(name, () => {
    it('warns once, and hot-updates a sheet without its module', async (t) => {
      const project = new Project(sheetOf('red', 'old;'));
      const webpack = await load();
      const compiler = webpack({ ...withCss(project), mode: 'development', devtool: false, plugins: [new webpack.HotModuleReplacementPlugin()] });
      const builds = [];
      const watching = compiler.watch({}, (error, stats) => builds.push(error ?? stats.toJson({ all: false, errors: true, warnings: true, assets: true, cachedAssets: true })));
      t.after(() => promisify(watching.close).call(watching));
      await eventually(() => builds.length > 0, true);
      assert.deepEqual([builds[0].errors, builds[0].warnings.length], [[], 1]);
      assert.match(builds[0].warnings[0].message, /main\.js:3:1: warning: old is going away/);
      assert.match(project.read('dist/main.css'), /color: red/);

      project.write({ 'main.js': sheetOf('blue', 'old;')['main.js'] });
      await eventually(() => project.read('dist/main.css'), /color: blue/);
      const updates = () => builds.flatMap(({ assets }) => assets).filter((asset) => asset.name.endsWith('.hot-update.js'));
      await eventually(() => updates().length > 0, true);
      for (const update of updates()) assert.doesNotMatch(project.read(`dist/${update.name}`), /^(\/\*+\/ )?"\.\/main\.js"/m);
    });

    it('has a cache on disk that misses no variable and no metadata', async (t) => {
      t.after(() => delete process.env.SWEET_MODE);
      const project = new Project({ ...withEffects('main.js', 'import "./words.js";\nmodeSheet\nconsole.log(mode);'), ...withEffects('words.js', 't("hi");') });
      const cache = name === 'webpack'
        ? { type: 'filesystem', cacheDirectory: project.path('.cache') }
        : { type: 'persistent', storage: { type: 'filesystem', directory: project.path('.cache') } };
      for (const mode of ['first', 'second']) {
        process.env.SWEET_MODE = mode;
        const messages = [];
        await runWebpack(await load(), { ...withCss(project, { onMetadata: (metadata) => messages.push(...(metadata.messages ?? [])) }), cache });
        assert.match(project.read('dist/webpack.cjs'), new RegExp(`log\\("${mode}"`));
        assert.match(project.read('dist/main.css'), new RegExp(`\\.${mode} `));
        assert.deepEqual(messages, ['hi']);
      }
    });
  });
}
