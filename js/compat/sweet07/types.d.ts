// Bare tokens and readtables, as callers of the API see them.

import type { Token } from '../../syntax/types.js';

export interface BareToken extends Token<BareToken> {}

/** Gives the tokens that it has read, or nothing to leave the text to the ordinary reader. */
export type ReadtableEntry = (
  character: string,
  reader: Reader,
) => BareToken | BareToken[] | null | undefined | void;

export interface Readtable {
  /** A new table with more entries. Only those for punctuation characters ever run. */
  extend(entries: Record<string, ReadtableEntry>): Readtable;
}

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
