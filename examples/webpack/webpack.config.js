export default {
  mode: 'production',
  target: 'node',
  entry: './src/main.js',
  output: { filename: 'main.cjs' },
  devtool: 'source-map',
  module: {
    // No `exclude`: under node_modules the loader takes macro modules, and only those.
    rules: [{ test: /\.([cm]?[jt]s|[jt]sx|sjs)$/, enforce: 'pre', loader: 'sweet-rs/loader' }],
  },
};
