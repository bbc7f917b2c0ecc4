export default {
  mode: 'development',
  entry: './demo/banner.js',
  // With a source map, an edit of a sheet would change its module too, and load the page anew.
  devtool: 'eval',
  experiments: { css: true },
  devServer: { static: { directory: 'demo', watch: false }, open: 'banner.html' },
  module: {
    rules: [{ test: /\.([cm]?[jt]s|[jt]sx|sjs)$/, enforce: 'pre', loader: 'sweet-rs/loader' }],
  },
};
