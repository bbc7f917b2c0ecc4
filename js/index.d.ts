import type { Analysis, AnalysisOptions } from './analysis/types.js';
import type { BareToken, Reader, Readtable, ReadtableEntry } from './compat/sweet07/types.js';
import type { Diagnostic, Note, Place } from './protocol/diagnostics.js';
import type { Asset, Effects, Location } from './protocol/index.js';
import type { MacroModule, Options, Resolution } from './run/types.js';
import type { SyntaxObject, Token } from './syntax/types.js';

export type * from './analysis/types.js';
export type { BareToken, Reader, Readtable, ReadtableEntry };
export type { Diagnostic, Note, Place };
export type { Asset, Effects, Location };
export type { MacroModule, Options, Resolution };
export type { SyntaxObject, Token };

/** What bad input throws. */
export interface CompileError extends SyntaxError {
  diagnostics: Diagnostic[];
  /** The files read so far, so that a watcher can retry when one changes. */
  dependencies: string[];
}

export interface Result extends Partial<Effects> {
  code: string;
  /** JSON text, with `sourcesContent`. */
  sourceMap?: string;
  /** Every other file that the result depends on. */
  dependencies: string[];
  diagnostics: Diagnostic[];
  /** True if `passThrough` left the source alone. There is then no map, and no `Effects`. */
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
  /** The index of the step whose result had this use, or `null` if the source had it. */
  parent: number | null;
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
/** The expansion as a checker or an editor should see it. Never throws on bad input. */
export function analyze(source: string, options?: AnalysisOptions): Analysis;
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

export function currentReadtable(): Readtable;
/**
 * Sets the readtable of all later calls on this thread: a table, or the specifier of a module that
 * exports one.
 */
export function setReadtable(table: Readtable | string): void;
