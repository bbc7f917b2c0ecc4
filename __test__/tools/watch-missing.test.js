// A watcher recovers when a missing macro module, a file that a macro reads, or its folder, comes back.
'use strict';

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { createInterface } = require('node:readline');
const { describe, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { promisify } = require('node:util');
const { rollupConfig, viteConfig, webpackConfig } = require('./bundlers.js');
const { Project, env, eventually } = require('./project.js');

/** Watchers start in the background, and drop a second change that comes right after a first. */
const PAUSE_MS = 400;
const FAILED = 'failed';
const ENTRY = 'src/main.js';

const scale = (factor) => `"lang sweet.js";\nexport macro scale { rule { $e:expr } => { $e * ${factor} } }`;

function run(project, file) {
  const { status, stdout } = project.spawn(process.execPath, [file]);
  return status === 0 ? stdout.trim() : FAILED;
}

function followEvents(t, project, watcher, output) {
  t.after(() => watcher.close());
  let latest;
  watcher.on('event', ({ code, result }) => {
    if (code === 'ERROR') latest = FAILED;
    if (code === 'BUNDLE_END') latest = run(project, output);
    return result?.close();
  });
  return () => latest;
}

function followWebpack(t, project, webpack, options) {
  let latest;
  const watching = webpack({ ...webpackConfig(project, { entry: ENTRY, options }), cache: true }).watch({}, (error, stats) => {
    latest = error || stats.hasErrors() ? FAILED : run(project, 'dist/webpack.cjs');
  });
  t.after(() => promisify(watching.close).call(watching));
  return () => latest;
}

/** Each starts a watcher, and gives a function that tells the result of its latest build. */
const watchers = {
  Rollup(t, project, options) {
    const config = rollupConfig(project, { entry: ENTRY, options });
    return followEvents(t, project, require('rollup').watch({ ...config, onwarn() {} }), config.output.file);
  },

  async 'vite build'(t, project, options) {
    const lib = { entry: ENTRY, formats: ['es'], fileName: () => 'vite.mjs' };
    const watcher = await (await import('vite')).build({ ...viteConfig(project, { options }), build: { lib, watch: {} } });
    return followEvents(t, project, watcher, 'dist/vite.mjs');
  },

  async "Vite's dev server"(t, project, options) {
    project.write({ [ENTRY]: project.read(ENTRY).replace('console.log(result);', '') });
    const config = { ...viteConfig(project, { options }), root: project.path('src'), server: { middlewareMode: true, ws: false } };
    const server = await (await import('vite')).createServer(config);
    t.after(() => server.close());
    return () => server.ssrLoadModule('/main.js').then(({ result }) => String(result), () => FAILED);
  },

  webpack: (t, project, options) => followWebpack(t, project, require('webpack'), options),

  Rspack: async (t, project, options) => followWebpack(t, project, (await import('@rspack/core')).rspack, options),

  async esbuild(t, project, options) {
    let latest;
    const setup = (build) => build.onEnd(({ errors }) => {
      latest = errors.length > 0 ? FAILED : run(project, 'out.mjs');
    });
    const plugins = [project.require('sweet-rs/esbuild')(options), { name: 'run', setup }];
    const context = await require('esbuild').context({ absWorkingDir: project.root, entryPoints: [ENTRY], bundle: true, outfile: 'out.mjs', logLevel: 'silent', plugins });
    t.after(() => context.dispose());
    await context.watch();
    return () => latest;
  },

  sjs(t, project, { modules = [] } = {}) {
    const child = spawn(process.execPath, [project.sjsPath, ENTRY, '-o', 'out/main.js', '--watch', ...modules.flatMap((module) => ['-m', module])], { cwd: project.root, env });
    t.after(() => child.kill() && once(child, 'exit'));
    let latest;
    createInterface(child.stderr).on('line', (line) => {
      if (line.endsWith('watching for changes')) latest = line.includes(' 0 failing') ? run(project, 'out/main.js') : FAILED;
    });
    return () => latest;
  },
};

/** The import, the module's file, what is removed, and a use. */
const cases = {
  'a file': ['./lib.sjs', 'src/lib.sjs', 'src/lib.sjs', 'scale(5)'],
  'a folder': ['../macros/deep/lib.sjs', 'macros/deep/lib.sjs', 'macros', 'scale(5)'],
  'a file with the directive, whose use is JavaScript': ['./lib.js', 'src/lib.js', 'src/lib.js', 'scale(5)'],
  'a folder with the directive, whose use is no JavaScript': ['./macros/lib', 'src/macros/lib.js', 'src/macros', 'scale 5'],
};

for (const [tool, start] of Object.entries(watchers)) {
  describe(tool, { concurrency: true }, () => {
    for (const [name, [specifier, file, removed, use]] of Object.entries(cases)) {
      test(`${tool}: ${name}`, async (t) => {
        const project = new Project({ [ENTRY]: `import { scale } from '${specifier}';\nexport const result = ${use};\nconsole.log(result);` });
        const current = await start(t, project);
        // It is missing from the start, and then goes twice.
        for (const factor of [2, 3, 4]) {
          fs.rmSync(project.path(removed), { recursive: true, force: true });
          await eventually(current, FAILED);
          await sleep(PAUSE_MS);
          project.write({ [file]: scale(factor) });
          await eventually(current, String(5 * factor));
          await sleep(PAUSE_MS);
        }
        project.write({ [file]: scale(5) });
        await eventually(current, '25');
      });
    }

    test(`${tool}: the folder of a file that a macro reads`, async (t) => {
      const macro = 'macro text { case { _ } => { return #{ ${ readFile("./made/n.txt") } }; } }';
      const project = new Project({ [ENTRY]: `${macro}\nexport const result = text;\nconsole.log(result);` });
      const current = await start(t, project);
      for (const text of ['one', 'two']) {
        fs.rmSync(project.path('src/made'), { recursive: true, force: true });
        await eventually(current, FAILED);
        await sleep(PAUSE_MS);
        project.write({ 'src/made/n.txt': text });
        await eventually(current, text);
        await sleep(PAUSE_MS);
      }
    });

    for (const [file, text] of [['k.sjs', 'export macro k { rule {} => { 7 } }'], ['k.js', 'export const k = 7;']]) {
      test(`${tool}: ${file}, which a module for syntax imports`, async (t) => {
        const macro = 'import { value } from "./code/h.ts" for syntax;\nmacro m { case { _ } => { return #{ ${ value } }; } }';
        const project = new Project({
          [ENTRY]: `${macro}\nexport const result = m;\nconsole.log(result);`,
          'src/code/h.ts': `import { k } from "./${file}";\nexport const value = k;`,
        });
        const current = await start(t, project);
        await eventually(current, FAILED);
        await sleep(PAUSE_MS);
        project.write({ [`src/code/${file}`]: text });
        await eventually(current, '7');
      });
    }

    test(`${tool}: one of the option's modules`, async (t) => {
      const project = new Project({ [ENTRY]: 'export const result = scale(5);\nconsole.log(result);' });
      const current = await start(t, project, { modules: [project.path('macros/lib.sjs')] });
      await eventually(current, FAILED);
      await sleep(PAUSE_MS);
      project.write({ 'macros/lib.sjs': scale(2) });
      await eventually(current, '10');
    });

    test(`${tool}: a package's file`, async (t) => {
      const project = new Project({
        [ENTRY]: "import { scale } from 'lib/lib.sjs';\nexport const result = scale(5);\nconsole.log(result);",
        'lib/package.json': '{ "name": "lib", "type": "module" }',
        'lib/lib.sjs': scale(2),
      });
      project.link('lib', project.path('lib'));
      const current = await start(t, project);
      await eventually(current, '10');
      await sleep(PAUSE_MS);
      fs.rmSync(project.path('lib/lib.sjs'));
      await eventually(current, FAILED);
      await sleep(PAUSE_MS);
      project.write({ 'lib/lib.sjs': scale(3) });
      await eventually(current, '15');
    });
  });
}
