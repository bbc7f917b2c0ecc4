// As much of Jest's interface as the transformer uses.

import type { SourceMap } from '../files/maps.js';

export interface Config {
  rootDir: string;
  cacheDirectory: string;
  transform: [pattern: string, transformer: string, options: unknown][];
  moduleNameMapper: [pattern: string, targets: string | string[]][];
  modulePaths?: string[];
  moduleDirectories: string[];
  testEnvironmentOptions: { customExportConditions?: string[] };
}

export interface Context {
  config: Config;
  configString: string;
  instrument: boolean;
  supportsDynamicImport: boolean;
  supportsStaticESM: boolean;
}

export interface Output {
  code: string;
  map?: SourceMap;
}

export interface Transformer {
  canInstrument: boolean;
  getCacheKey(source: string, file: string, context: Context): string;
  process(source: string, file: string, context: Context): Output;
}

/** What takes a file from its expansion to what Jest runs. */
export interface Next {
  getCacheKey(expansion: Output, file: string, context: Context): string | undefined;
  process(expansion: Output, file: string, context: Context): Output;
}
