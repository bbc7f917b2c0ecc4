import type { List } from 'immutable';

/**
 * A token or a delimiter, as a `syntax` macro gets it from its context or from a syntax template.
 */
export type Item = TokenItem | DelimiterItem;

export interface TokenItem {
  readonly type: 'RawSyntax';
  /** A name, the value of a number or string, or else the spelling. */
  val(): string | number | bigint;
  lineNumber(): number | undefined;
}

export interface DelimiterItem {
  readonly type: 'RawDelimiter';
  readonly kind: 'parens' | 'brackets' | 'braces' | 'syntaxTemplate';
  /** With the two brackets. */
  readonly inner: List<Item>;
  lineNumber(): number | undefined;
}

/** An expanded expression or statement. It stays in one piece wherever it is put. */
export interface Term {
  /** The name of its production, such as `BinaryExpression`. */
  readonly type: string;
}

export interface Marker {
  readonly __marker: never;
}

export type Next<Value> = { done: false; value: Value } | { done: true; value: null };

/** The argument of a `syntax` macro. */
export interface Context extends Iterable<Item> {
  name(): TokenItem;
  next(): Next<Item>;
  /** Throws if what follows is not of that production. */
  expand(production: 'expr' | 'stmt' | 'type' | (string & {})): Next<Term>;
  mark(): Marker;
  /** Goes back to the marker, or to the start. */
  reset(marker?: Marker): void;
  contextify(delimiter: DelimiterItem): Context;
}

/**
 * The value of a token, or the items of a delimiter or a template literal. Anything else has no
 * `value`.
 */
export function unwrap(item: unknown): { value?: string | number | bigint | List<Item> };

export function isIdentifier(item: unknown): item is TokenItem;
export function isKeyword(item: unknown): item is TokenItem;
export function isPunctuator(item: unknown): item is TokenItem;
export function isNumericLiteral(item: unknown): item is TokenItem;
export function isStringLiteral(item: unknown): item is TokenItem;
export function isTemplate(item: unknown): item is TokenItem;
export function isTemplateElement(item: unknown): item is TokenItem;
export function isRegExp(item: unknown): item is TokenItem;
export function isDelimiter(item: unknown): item is DelimiterItem;
export function isParens(item: unknown): item is DelimiterItem;
export function isBrackets(item: unknown): item is DelimiterItem;
export function isBraces(item: unknown): item is DelimiterItem;
export function isSyntaxTemplate(item: unknown): item is DelimiterItem;

// Each of these makes an item with the hygiene of `context`.
export function fromIdentifier(context: Item, name: string): TokenItem;
export function fromKeyword(context: Item, word: string): TokenItem;
export function fromPunctuator(context: Item, spelling: string): TokenItem;
/** A negative number is a delimiter. */
export function fromNumericLiteral(context: Item, value: number): Item;
export function fromStringLiteral(context: Item, value: string): TokenItem;
export function fromParens(context: Item, inner: Iterable<Item | Term>): DelimiterItem;
export function fromBrackets(context: Item, inner: Iterable<Item | Term>): DelimiterItem;
export function fromBraces(context: Item, inner: Iterable<Item | Term>): DelimiterItem;
