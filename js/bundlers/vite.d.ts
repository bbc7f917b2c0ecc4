import type { Plugin } from 'vite';
import type { PluginOptions } from './options.js';

/** A plugin that expands macros before anything else reads a file. */
declare function sweet(options?: PluginOptions): Plugin;

declare namespace sweet {
  type Options = PluginOptions;
}

export = sweet;
