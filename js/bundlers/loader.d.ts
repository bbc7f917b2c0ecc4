import type { PluginOptions } from './options.js';

/** The loader for webpack, Rspack and Turbopack. A rule names it, and gives it `loader.Options`. */
declare function loader(content: Uint8Array, sourceMap?: any, meta?: any): void;

declare namespace loader {
  const raw: true;
  type Options = PluginOptions;
}

export = loader;
