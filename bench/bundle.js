// One cold build, as its own process: `node bundle.js rollup|webpack FOLDER [sweet|idle]`. It
// writes FOLDER.cjs. An idle plugin sees every module and changes none, which is the least that any
// plugin costs. Nothing is minified, since a minifier's time would hide the plugin's.
'use strict';

const path = require('node:path');

const [bundler, folder, plugin] = process.argv.slice(2);

const builds = {
  async rollup() {
    const plugins = plugin
      ? [
          plugin === 'sweet'
            ? require('sweet-rs/rollup')()
            : { name: 'idle', transform: () => null },
        ]
      : [];
    const bundle = await require('rollup').rollup({ input: path.join(folder, 'main.js'), plugins });
    await bundle.write({ file: `${folder}.cjs`, format: 'cjs', sourcemap: true });
  },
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
