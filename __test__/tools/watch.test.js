// Editing a macro module, or a file that a macro read, rebuilds its users.
'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { promisify } = require('node:util');
const { rollupConfig, runWebpack, viteConfig, webpackConfig } = require('./bundlers.js');
const { watched } = require('./fixtures.js');
const { Project, env, eventually } = require('./project.js');

/** Watchers start in the background, and drop a second change that comes right after a first. */
const PAUSE_MS = 400;

/** `current` gives what the latest build prints, or its error. */
async function followEdits(project, current) {
  await eventually(current, watched.first);
  for (const [files, expected] of watched.edits) {
    await sleep(PAUSE_MS);
    project.write(files);
    await eventually(current, expected);
  }
}

test('Rollup watch', async (t) => {
  const project = new Project(watched.files);
  const config = rollupConfig(project);
  const watcher = require('rollup').watch(config);
  t.after(() => watcher.close());
  let latest;
  watcher.on('event', ({ code, error, result }) => {
    if (code === 'ERROR') latest = error.message;
    if (code === 'BUNDLE_END') latest = project.node(config.output.file);
    return result?.close();
  });
  await followEdits(project, () => latest);
});

test("Rollup's cache, without a watcher", async () => {
  const project = new Project(watched.files);
  const config = rollupConfig(project);
  let cache;
  await followEdits(project, () => require('rollup').rollup({ ...config, cache }).then(async (bundle) => {
    cache = bundle.cache;
    await bundle.write(config.output);
    return project.node(config.output.file);
  }, (error) => error.message));
});

for (const [name, load] of [['webpack', () => require('webpack')], ['Rspack', async () => (await import('@rspack/core')).rspack]]) {
  test(`${name} watch`, async (t) => {
    const project = new Project(watched.files);
    let latest;
    const watching = (await load())({ ...webpackConfig(project), cache: true }).watch({}, (error, stats) => {
      latest = error?.message ?? (stats.hasErrors() ? stats.toString('errors-only') : project.node('dist/webpack.cjs'));
    });
    t.after(() => promisify(watching.close).call(watching));
    await followEdits(project, () => latest);
  });
}

test("webpack's persistent cache", async () => {
  const project = new Project(watched.files);
  // webpack does not trust a timestamp that is about as new as its build.
  const past = new Date(Date.now() - 60_000);
  for (const file of Object.keys(watched.files)) fs.utimesSync(project.path(file), past, past);
  const build = () => runWebpack(require('webpack'), { ...webpackConfig(project), cache: { type: 'filesystem', cacheDirectory: project.path('cache') } });
  const wasBuilt = ({ modules }) => modules.find(({ name }) => name === './main.js').built;
  assert.equal(wasBuilt(await build()), true);
  assert.equal(wasBuilt(await build()), false);
  await followEdits(project, () => build().then(({ file }) => project.node(file), (error) => error.message));
});

test('esbuild watch', async (t) => {
  const project = new Project(watched.files);
  let latest;
  const setup = (build) => build.onEnd(({ errors }) => {
    latest = errors[0]?.text ?? project.node('out.mjs');
  });
  const plugins = [project.require('sweet-rs/esbuild')(), { name: 'run', setup }];
  const context = await require('esbuild').context({ absWorkingDir: project.root, entryPoints: ['main.js'], bundle: true, outfile: 'out.mjs', logLevel: 'silent', plugins });
  t.after(() => context.dispose());
  await context.watch();
  await followEdits(project, () => latest);
});

test("Vite's dev server", async (t) => {
  const project = new Project({ ...watched.files, 'main.js': watched.files['main.js'].replace('console.log(result);', '') });
  const server = await (await import('vite')).createServer({ ...viteConfig(project), server: { middlewareMode: true, ws: false } });
  t.after(() => server.close());
  await followEdits(project, () => server.ssrLoadModule('/main.js').then(({ result }) => result, (error) => error.message));
});

test('sjs --watch', async (t) => {
  const project = new Project();
  const inSource = (files) => Object.fromEntries(Object.entries(files).map(([file, text]) => [`src/${file}`, text]));
  project.write(inSource(watched.files));
  const child = spawn(process.execPath, [project.sjsPath, 'src', '--out-dir', 'out', '--watch'], { cwd: project.root, env });
  t.after(() => child.kill() && once(child, 'exit'));
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (log += text));
  const lastRound = () => log.split('watching for changes\n').at(-2) ?? '';
  const run = (file) => project.spawn(process.execPath, [file]).stdout.trim();
  await followEdits({ write: (files) => project.write(inSource(files)) }, () => (lastRound().includes(' 0 failing') ? run('out/main.js') : lastRound()));

  project.write({ 'src/new/extra.js': 'import { scale } from "../lib.sjs";\nconsole.log(scale(1));' });
  await eventually(() => run('out/new/extra.js'), '30');
  await eventually(lastRound, /built 1,/);
});
