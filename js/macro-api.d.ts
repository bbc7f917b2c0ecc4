// The names that are in scope in the body of a case macro. docs/procedural.md describes each.

export interface Token {
  /** One of `parser.Token`. */
  type: number;
  /** Its type depends on the token's. */
  value: any;
  /** What a delimiter holds. */
  inner: Syntax[];
  /** What a template literal or a JSX element holds. */
  parts?: Syntax[];
  lineNumber: number;
  /** Where it was written, in numbers that mean something only to the same compile. */
  range?: number[];
  leadingComments?: { type: string; value: string }[];
}

export interface Syntax {
  token: Token;
  context: unknown;
  addLineComment(text: string): Syntax;
}

/** One syntax object, or any nesting of arrays of them. */
export type Tokens = Syntax | readonly Tokens[];

/** Where a made name has its meaning. `null` stands for the macro's templates. */
export type Context = Tokens | null;

export type CaseResult = Tokens;

export interface Prefix {
  success: boolean;
  result: Syntax[];
  rest: Syntax[];
}

/** Lines and columns count from 1. */
export interface Location {
  file: string | null;
  line: number;
  column: number;
}

export interface Declaration {
  /** An ESTree node. */
  readonly node: any;
  /** The other declarations of the name in its scope: overloads, or interfaces that merge. */
  readonly merged: any[];
  readonly file: string | null;
  /** Such as `"class"` or `"const enum"`. Parameters have none. */
  readonly keyword: string | null;
}

export declare function makeValue(value: unknown, context?: Context): Syntax;
export declare function makeIdent(text: string, context?: Context): Syntax;
export declare function makeKeyword(text: string, context?: Context): Syntax;
export declare function makePunc(text: string, context?: Context): Syntax;
export declare function makeRegex(pattern: string, flags: string, context?: Context): Syntax;
export declare function makeDelim(
  kind: '()' | '[]' | '{}',
  inner: readonly Tokens[],
  context?: Context,
): Syntax;
export declare function readSyntax(text: string, context?: Context): Syntax[];
export declare function unwrapSyntax(syntax: Tokens): any;
export declare function sourceText(syntax: Tokens): string;
/** An ESTree node, or an array of them. */
export declare function toAst(syntax: Tokens): any;
export declare function localExpand(syntax: Tokens): Syntax[];
export declare function getExpr(syntax: Tokens): Prefix;
export declare function getIdent(syntax: Tokens): Prefix;
export declare function getLit(syntax: Tokens): Prefix;
export declare function syntaxValue(name: Tokens): any;
export declare function throwSyntaxError(
  name: string,
  message: string,
  syntax?: Tokens,
  part?: { offset: number; length?: number },
): never;
export declare function throwSyntaxCaseError(message?: string): never;
export declare function readFile(path: string): string;
export declare function addDependency(path: string): void;
export declare function useFile(): string | null;
export declare function useLocation(): Location;
export declare function locationOf(syntax: Tokens): Location;
export declare function warn(
  message: string,
  syntax?: Tokens,
  part?: { offset: number; length?: number },
): void;
export declare function isChecking(): boolean;
export declare function readEnv(name: string): string | undefined;
/** Gives a specifier that imports the text. */
export declare function emitAsset(name: string, text: string): string;
export declare function addMetadata(key: string, value: unknown): void;
export declare function lift(value: Tokens | object, key?: string): Syntax;
/** `name` is an export, `"default"` or `"*"`. Without one, the module is imported for its effects. */
export declare function addImport(specifier: string, name?: string): Syntax;
export declare function declarationOf(
  name: Tokens | { type: string },
  options?: { meaning?: 'type' | 'value'; follow?: boolean },
): Declaration | null;
export declare const require: { (specifier: string): any; resolve(specifier: string): string };

// Those of sweet.js 0.7.
export declare const parser: { Token: Record<string, number> };
export declare const match: { patternEnv: Record<string, { level: number; match: any[] }> };
export declare function matchPatterns(
  syntax: Tokens,
  ...rest: (boolean | Tokens)[]
): Prefix & typeof match;
export declare function __fresh(): number;
export declare const _: any;
