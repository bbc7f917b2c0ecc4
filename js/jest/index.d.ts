import type { Options as CompileOptions } from '../index.js';

export interface Options extends Pick<CompileOptions, 'macroTimeout' | 'sourceType' | 'explain'> {
  /** Macro modules that are in scope in every file of the project. Paths are from `rootDir`. */
  modules?: string[];
  /** The transformer that gets the expansion, types and all, as `transform` would name it. */
  transformer?: string | [name: string, options?: unknown];
}

/** Jest calls this with the options that `transform` gives. */
export function createTransformer(options?: Options): {
  canInstrument: boolean;
  getCacheKey(source: string, file: string, options: any): string;
  process(source: string, file: string, options: any): { code: string; map?: any };
};
