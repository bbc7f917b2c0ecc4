import type { Effects, Options } from '../index.js';

/** Globs, from the working directory, or regular expressions. */
export type Patterns = string | RegExp | readonly (string | RegExp)[];

export interface PluginOptions extends Pick<
  Options,
  'modules' | 'macroTimeout' | 'sourceType' | 'explain' | 'sourceMap'
> {
  /**
   * The files to expand. By default, JavaScript and TypeScript outside node_modules. Macro modules
   * are always expanded.
   */
  include?: Patterns;
  /** Files to leave alone, unless they are macro modules. */
  exclude?: Patterns;
  /** Called each time that a file with macros is expanded, with what they gave `addMetadata`. */
  onMetadata?: (metadata: Effects['metadata'], file: string) => void;
}
