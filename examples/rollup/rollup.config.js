import { nodeResolve } from '@rollup/plugin-node-resolve';
import sweet from 'sweet-rs/rollup';

export default {
  input: 'src/main.js',
  output: { dir: 'dist', sourcemap: true },
  plugins: [sweet(), nodeResolve()],
};
