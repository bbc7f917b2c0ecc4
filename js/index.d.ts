/** A place in a file. Lines and columns count from 1, columns in UTF-16 units. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Note extends Place {
  message: string;
}

export interface Diagnostic extends Place {
  severity: 'error' | 'warning';
  message: string;
  /** The rule that came closest, the macro uses that led here, and the like. */
  notes: Note[];
  /** The source line with the place underlined. */
  frame: string;
  /** With the `explain` option, for a use that no rule matched: each rule, where it stopped and what it had bound. */
  rules?: { rule: string; place: Place; stoppedAt: Place; message: string; bindings: Record<string, string> }[];
}

/** What bad input throws. */
export interface CompileError extends SyntaxError {
  diagnostics: Diagnostic[];
  /** The files read so far, so that a watcher can retry when one changes. */
  dependencies: string[];
}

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
  /** Macro modules whose exports are in scope everywhere. Their run-time code is not emitted or imported. */
  modules?: (string | MacroModule)[];
  /** Report bad input in `diagnostics`, and turn each broken statement into one that throws. */
  tolerant?: boolean;
  /** Stop after that many expansions and print the program as it then stands. */
  maxExpands?: number;
  /** With `maxExpands`, show after each name the expansion that it came from. */
  stepHygiene?: boolean;
  /** Milliseconds that one procedural macro call may run. */
  macroTimeout?: number;
  /** Say of a failed use how far each rule got. */
  explain?: boolean;
  /** Give a source that neither defines nor imports a macro back as it is, unparsed. */
  passThrough?: boolean;
  /** Remove TypeScript's types, so that Node can run the result. */
  stripTypes?: boolean;
  /** Write `.js` for `.sjs` in relative specifiers. */
  rewriteExtensions?: boolean;
  /** Spaces for each level of indentation. */
  indent?: number;
  /** Finds the file of an import. Only `compileAsync` accepts a promise. */
  resolve?: (specifier: string, importer: string) => Resolution | Promise<Resolution>;
  /** Accepted for callers of sweet.js 0.7. Names are always readable. */
  readableNames?: boolean;
  /** Accepted for callers of sweet.js 0.7. */
  escodegen?: object;
}

export interface Result {
  code: string;
  /** JSON text, with `sourcesContent`. */
  sourceMap?: string;
  /** Every other file that the result depends on. */
  dependencies: string[];
  diagnostics: Diagnostic[];
  /** True if `passThrough` left the source alone. There is then no map. */
  untouched?: boolean;
}

/** Offsets count UTF-16 units from 0. */
export interface TokenTree {
  kind: 'identifier' | 'keyword' | 'punctuator' | 'number' | 'string' | 'regex' | 'template' | 'templateText'
    | 'parens' | 'brackets' | 'braces' | 'jsx' | 'jsxText' | 'jsxString' | 'syntaxTemplate' | 'error';
  start: number;
  end: number;
  line: number;
  column: number;
  /** The spelling of a token without children. */
  text?: string;
  /** The spelling of a group's two ends. `close` is empty if the reader had to guess the end. */
  open?: string;
  close?: string;
  children?: TokenTree[];
}

/** Only white space lies between the tokens and the comments. */
export interface ReadResult {
  tokens: TokenTree[];
  comments: { text: string; start: number; end: number }[];
  diagnostics: Diagnostic[];
}

export interface TraceStep {
  macro: string;
  /** The pattern that matched and where it is written. A `syntax` macro has only a place. */
  rule: { pattern: string; place: Place };
  use: Place;
  bindings: Record<string, string>;
  result: string;
}

export interface Trace extends Result {
  steps: TraceStep[];
}

/** Expands the macros in a source. Throws a `CompileError` on bad input. */
export function compile(source: string, options?: Options): Result;
/** The same, off the main thread. */
export function compileAsync(source: string, options?: Options): Promise<Result>;
/** Token trees for any text. Never throws on bad input. */
export function read(source: string, options?: Pick<Options, 'filename' | 'sourceType'>): ReadResult;
/** The expansion, step by step. */
export function trace(source: string, options?: Options): Trace;
