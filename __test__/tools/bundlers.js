// The five bundlers behind one signature. Each bundles a project's `main.js` for Node, with a source
// map, and gives the bundle's path. A failed build throws with what the bundler would print.
'use strict';

const path = require('node:path');
const { promisify } = require('node:util');
const commonjs = require('@rollup/plugin-commonjs');
const { nodeResolve } = require('@rollup/plugin-node-resolve');

const aliasPlugin = (alias) => ({ name: 'alias', resolveId: (id) => alias[id] });

const rollupConfig = (project, { entry = 'main.js', options, alias = {}, plugins = [] } = {}) => ({
  input: project.path(entry),
  external: [/^node:/],
  plugins: [...plugins, project.require('sweet-rs/rollup')(options), aliasPlugin(alias), nodeResolve(), commonjs()],
  output: { file: project.path('dist/rollup.mjs'), sourcemap: true },
});

const viteConfig = (project, { options, alias = {}, plugins = [] } = {}) => ({
  root: project.root,
  configFile: false,
  logLevel: 'silent',
  resolve: { alias },
  plugins: [...plugins, project.require('sweet-rs/vite')(options)],
});

const webpackConfig = (project, { entry = 'main.js', options, alias = {} } = {}) => ({
  context: project.root,
  mode: 'none',
  target: 'node',
  entry: `./${entry}`,
  devtool: 'source-map',
  resolve: { alias },
  output: { path: project.path('dist'), filename: 'webpack.cjs', devtoolModuleFilenameTemplate: '[absolute-resource-path]' },
  module: { rules: [{ test: /\.([cm]?[jt]s|[jt]sx|sjs)$/, enforce: 'pre', loader: 'sweet-rs/loader', options }] },
});

async function runWebpack(webpack, config) {
  const compiler = webpack(config);
  const stats = await promisify(compiler.run).call(compiler);
  const { errors, modules } = stats.toJson({ all: false, errors: true, modules: true, cachedModules: true });
  await promisify(compiler.close).call(compiler);
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join('\n'));
  return { file: path.join(compiler.outputPath, config.output.filename), modules };
}

/** Rollup's errors have their place and frame beside the message. */
const withPlace = (error) => {
  throw new Error([error.loc && `${error.loc.file}:${error.loc.line}:${error.loc.column + 1}`, error.message, error.frame].join('\n'));
};

const bundlers = {
  async rollup(project, settings) {
    const config = rollupConfig(project, settings);
    const bundle = await require('rollup').rollup(config).catch(withPlace);
    await bundle.write(config.output);
    return config.output.file;
  },

  async vite(project, settings) {
    const lib = { entry: settings?.entry ?? 'main.js', formats: ['es'], fileName: () => 'vite.mjs' };
    const { build } = await import('vite');
    await build({ ...viteConfig(project, settings), build: { lib, sourcemap: true, minify: false } }).catch((error) => withPlace(error.errors?.[0] ?? error));
    return project.path('dist/vite.mjs');
  },

  webpack: async (project, settings) => (await runWebpack(require('webpack'), webpackConfig(project, settings))).file,

  rspack: async (project, settings) => (await runWebpack((await import('@rspack/core')).rspack, webpackConfig(project, settings))).file,

  async esbuild(project, { entry = 'main.js', options, alias, plugins = [] } = {}) {
    const outfile = project.path('dist/esbuild.mjs');
    await require('esbuild').build({
      absWorkingDir: project.root,
      entryPoints: [entry],
      bundle: true,
      format: 'esm',
      platform: 'node',
      sourcemap: true,
      logLevel: 'silent',
      outfile,
      alias,
      plugins: [project.require('sweet-rs/esbuild')(options), ...plugins],
    }).catch((error) => {
      const lines = error.errors.map(({ text, location: at }) => `${at?.file}:${at?.line}:${at?.column + 1}: ${text}`);
      throw Object.assign(new Error(lines.join('\n')), { errors: error.errors });
    });
    return outfile;
  },
};

module.exports = { bundlers, rollupConfig, runWebpack, viteConfig, webpackConfig };
