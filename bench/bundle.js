// One cold build, as its own process: `node bundle.js BUNDLER FOLDER [sweet|idle]`. It
// writes FOLDER.cjs. An idle plugin sees every module and changes none, which is the least that any
// plugin costs. Nothing is minified, since a minifier's time would hide the plugin's.
'use strict';

const path = require('node:path');

const [bundler, folder, plugin] = process.argv.slice(2);

const input = path.join(folder, 'main.js');

const pluginsOr = (idle) =>
  plugin ? [plugin === 'sweet' ? require(`sweet-rs/${bundler}`)() : { name: 'idle', ...idle }] : [];

const builds = {
  async rollup() {
    const plugins = pluginsOr({ transform: () => null });
    const bundle = await require('rollup').rollup({ input, plugins });
    await bundle.write({ file: `${folder}.cjs`, format: 'cjs', sourcemap: true });
  },
  async vite() {
    const { build } = await import('vite');
    await build({
      root: folder,
      configFile: false,
      logLevel: 'error',
      plugins: pluginsOr({ transform: () => null }),
      build: {
        lib: { entry: input, formats: ['cjs'], fileName: () => `${path.basename(folder)}.cjs` },
        outDir: path.dirname(folder),
        emptyOutDir: false,
        minify: false,
        sourcemap: true,
      },
    });
  },
  esbuild: () =>
    require('esbuild').build({
      entryPoints: [input],
      outfile: `${folder}.cjs`,
      bundle: true,
      platform: 'node',
      loader: { '.sjs': 'js' },
      sourcemap: true,
      plugins: pluginsOr({ setup: (build) => build.onLoad({ filter: /js$/ }, () => null) }),
    }),
  webpack() {
    require('webpack')(
      {
        context: folder,
        mode: 'production',
        entry: './main.js',
        devtool: 'source-map',
        optimization: { minimize: false },
        performance: false,
        output: {
          path: path.dirname(folder),
          filename: `${path.basename(folder)}.cjs`,
          compareBeforeEmit: false,
        },
        module: {
          rules: plugin
            ? [
                {
                  test: /\.s?js$/,
                  loader: require.resolve(
                    plugin === 'sweet' ? 'sweet-rs/loader' : './idle-loader.js',
                  ),
                },
              ]
            : [],
        },
      },
      (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
      },
    );
  },
};

builds[bundler]();
