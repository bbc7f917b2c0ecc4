export default {
  mode: 'development',
  entry: './demo/banner.js',
  experiments: { css: true },
  devServer: { static: { directory: 'demo', watch: false }, open: 'banner.html' },
  module: {
    rules: [{ test: /\.([cm]?[jt]s|[jt]sx|sjs)$/, enforce: 'pre', loader: 'sweet-rs/loader' }],
  },
};
