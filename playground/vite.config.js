import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the page works from any folder of any static host.
  base: './',
  // For light-dark(), which must reach the browser as it is for the theme switch to work.
  build: { target: ['chrome123', 'firefox120', 'safari17.5'], chunkSizeWarningLimit: 1000 },
  // The console shows the classes of the syntax objects that a macro logs.
  worker: { format: 'es', rolldownOptions: { output: { keepNames: true } } },
});
