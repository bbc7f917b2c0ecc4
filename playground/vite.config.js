import path from 'node:path';
import { build } from 'esbuild';
import { defineConfig } from 'vite';

/** @type {import('vite').Plugin} Gives `module.js?script` as the text of one classic script. */
const classicScripts = {
  name: 'classic-scripts',
  async load(id) {
    const [file, query] = id.split('?');
    if (query !== 'script') return null;
    const { outputFiles, metafile } = await build({
      entryPoints: [file],
      bundle: true,
      format: 'iife',
      minifyWhitespace: true,
      metafile: true,
      write: false,
    });
    for (const input of Object.keys(metafile.inputs)) this.addWatchFile(path.resolve(input));
    return `export default ${JSON.stringify(outputFiles[0].text)};`;
  },
};

export default defineConfig({
  // Relative, so that the page works from any folder of any static host.
  base: './',
  plugins: [classicScripts],
  // For light-dark(), which must reach the browser as it is for the theme switch to work.
  build: { target: ['chrome123', 'firefox120', 'safari17.5'], chunkSizeWarningLimit: 1000 },
  // The console shows the classes of the syntax objects that a macro logs.
  worker: { format: 'es', rolldownOptions: { output: { keepNames: true } } },
});
