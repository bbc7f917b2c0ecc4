// One cold build, as its own process: `node bundle.js rollup|webpack FOLDER [sweet]`. It writes FOLDER.cjs.
// Nothing is minified, since a minifier's time would hide the plugin's.
'use strict';

const path = require('node:path');

const [bundler, folder, withSweet] = process.argv.slice(2);

const builds = {
  async rollup() {
    const plugins = withSweet ? [require('sweet-rs/rollup')()] : [];
    const bundle = await require('rollup').rollup({ input: path.join(folder, 'main.js'), plugins });
    await bundle.write({ file: `${folder}.cjs`, format: 'cjs', sourcemap: true });
  },
  webpack() {
    require('webpack')({
      context: folder,
      mode: 'production',
      entry: './main.js',
      devtool: 'source-map',
      optimization: { minimize: false },
      performance: false,
      output: { path: path.dirname(folder), filename: `${path.basename(folder)}.cjs`, compareBeforeEmit: false },
      module: { rules: withSweet ? [{ test: /\.s?js$/, loader: require.resolve('sweet-rs/loader') }] : [] },
    }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
    });
  },
};

builds[bundler]();
