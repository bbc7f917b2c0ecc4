// What a caller may ask of a job. options.js checks it.

import type { Location } from '../protocol/index.js';

/** The result of `loadModule` or `loadNodeModule`. It serves any number of compiles. */
export interface MacroModule {
  readonly __macroModule: never;
}

/** A path, `false` if no macros are there, or nothing to resolve as Node and TypeScript do. */
export type Resolution = string | false | null | undefined;

export interface Options {
  /** Names the source in maps and errors, anchors imports and picks the dialect. Need not exist. */
  filename?: string;
  /** By default, whichever the source is. */
  sourceType?: 'script' | 'module';
  sourceMap?: boolean;
  /** A map that leads to the source, to be chained. */
  inputSourceMap?: string | object;
  /**
   * Macro modules whose exports are in scope everywhere. Their run-time code is not emitted or
   * imported.
   */
  modules?: (string | MacroModule)[];
  /** Report bad input in `diagnostics`, and turn each broken statement into one that throws. */
  tolerant?: boolean;
  /** Stop after that many expansions and print the program as it then stands. */
  maxExpands?: number;
  /** With `maxExpands`, show after each name the expansion that it came from. */
  stepHygiene?: boolean;
  /**
   * Milliseconds that one procedural macro call may run: 10,000 by default, or no limit under a
   * debugger.
   */
  macroTimeout?: number;
  /** Say of a failed use how far each rule got. */
  explain?: boolean;
  /** Give a source that neither defines nor imports a macro back as it is, unparsed. */
  passThrough?: boolean;
  /** Change only what macros change, and copy the rest. `stripTypes` prints all the same. */
  keepLayout?: boolean;
  /** Remove TypeScript's types, so that Node can run the result. */
  stripTypes?: boolean;
  /** Write `.js` for `.sjs` in relative specifiers. */
  rewriteExtensions?: boolean;
  /** Spaces for each level of indentation. */
  indent?: number;
  /** Finds the file of an import. Only `compileAsync` accepts a promise. */
  resolve?: (specifier: string, importer: string) => Resolution | Promise<Resolution>;
  /** Changes what `locationOf` and `useLocation` say of a place in the source. */
  relocate?: (location: Location) => Location;
  /** Accepted for callers of sweet.js 0.7. Names are always readable. */
  readableNames?: boolean;
  /** Accepted for callers of sweet.js 0.7. */
  escodegen?: object;
}
