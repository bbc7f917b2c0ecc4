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
  /**
   * With the `explain` option, for a use that no rule matched: each rule, where it stopped and what
   * it had bound.
   */
  rules?: {
    rule: string;
    place: Place;
    stoppedAt: Place;
    message: string;
    bindings: Record<string, string>;
  }[];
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
  kind:
    | 'identifier'
    | 'keyword'
    | 'punctuator'
    | 'number'
    | 'string'
    | 'regex'
    | 'template'
    | 'templateText'
    | 'parens'
    | 'brackets'
    | 'braces'
    | 'jsx'
    | 'jsxText'
    | 'jsxString'
    | 'syntaxTemplate'
    | 'error';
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
/**
 * The same, off the main thread, unless it is a source of up to 256 kB whose macros run JavaScript.
 */
export function compileAsync(source: string, options?: Options): Promise<Result>;
/** Token trees for any text. Never throws on bad input. */
export function read(
  source: string,
  options?: Pick<Options, 'filename' | 'sourceType'>,
): ReadResult;
/** The expansion, step by step. */
export function trace(source: string, options?: Options): Trace;
/** The ESTree of the expanded program. TypeScript and JSX have the nodes of TS-ESTree. */
export function parse(source: string, options?: Options): Program;
export function parse(source: string, modules: Options['modules'], options?: Options): Program;

export interface Node {
  type: string;
  [field: string]: any;
}

export interface Program extends Node {
  type: 'Program';
  body: Node[];
  /** These two are not enumerable. */
  readonly diagnostics: Diagnostic[];
  readonly dependencies: string[];
}

/** A token as procedural macros see it. `Child` is what a delimiter holds. */
export interface Token<Child = SyntaxObject> {
  /** One of `Reader['Token']`. */
  type: number;
  value: any;
  inner?: Child[];
  lineNumber?: number;
  range?: number[];
  leadingComments?: { type: string; value: string }[];
}

export interface SyntaxObject {
  token: Token;
  context: number;
}

export interface BareToken extends Token<BareToken> {}

/**
 * The tokens of the expanded program as one flat list, with brackets as punctuators and an
 * end-of-file token.
 */
export function expand(source: string, options?: Options): SyntaxObject[];
export function expand(
  source: string,
  modules: Options['modules'],
  options?: Options,
): SyntaxObject[];
/** Expands the macros in token trees. */
export function expandSyntax<Tree extends SyntaxObject | BareToken>(
  syntax: Tree[],
  modules?: Options['modules'],
  options?: Options,
): Tree[];

/** Loads the macros that a source exports, for the `modules` option. */
export function loadModule(source: string, options?: Options): MacroModule;
export function loadModule(
  source: string,
  modules: Options['modules'],
  options?: Options,
): MacroModule;
/** The same for the file that `specifier` names from the folder `root`. */
export function loadNodeModule(root: string, specifier: string, options?: Options): MacroModule;
/** Puts a module's macros in scope for every .sjs file that is required from now on. */
export function loadMacro(specifier: string): void;

/** Gives the tokens that it has read, or nothing to leave the text to the ordinary reader. */
export type ReadtableEntry = (
  character: string,
  reader: Reader,
) => BareToken | BareToken[] | null | undefined | void;

export interface Readtable {
  /** A new table with more entries. Only those for punctuation characters ever run. */
  extend(entries: Record<string, ReadtableEntry>): Readtable;
}

export function currentReadtable(): Readtable;
/**
 * Sets the readtable of all later calls on this thread: a table, or the specifier of a module that
 * exports one.
 */
export function setReadtable(table: Readtable | string): void;

type MakeToken<Value> = (value: Value, options?: { start?: number }) => BareToken;

export interface Reader {
  readonly source: string;
  readonly length: number;
  index: number;
  lineNumber: number;
  lineStart: number;
  readonly Token: Record<
    | 'BooleanLiteral'
    | 'EOF'
    | 'Identifier'
    | 'Keyword'
    | 'NullLiteral'
    | 'NumericLiteral'
    | 'Punctuator'
    | 'StringLiteral'
    | 'RegularExpression'
    | 'Template'
    | 'Delimiter',
    number
  >;
  readToken(): BareToken;
  readIdentifier(): BareToken;
  readPunctuator(): BareToken;
  readStringLiteral(): BareToken;
  readNumericLiteral(): BareToken;
  readRegExp(): BareToken;
  readDelimiter(): BareToken;
  skipComment(): void;
  suppressReadError(read: () => BareToken): BareToken | null;
  peekQueued(offset?: number): BareToken | null;
  getQueued(): BareToken | null;
  makeIdentifier: MakeToken<string>;
  makePunctuator: MakeToken<string>;
  makeStringLiteral: MakeToken<string>;
  makeNumericLiteral: MakeToken<number>;
  makeRegExp: MakeToken<RegExp>;
  makeDelimiter(value: '()' | '[]' | '{}', inner: BareToken[]): BareToken;
  isIdentifierStart(code: number): boolean;
  isIdentifierPart(code: number): boolean;
  isLineTerminator(code: number): boolean;
  throwSyntaxError(name: string, message: string, token?: BareToken): never;
}
