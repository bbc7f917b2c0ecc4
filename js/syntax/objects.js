// Syntax objects: what procedural macros take and give.
//
// They have the shape that sweet.js 0.7 gave them. Macros change them in place, clone them key by
// key and forge them from plain objects, so all that a token knows is in ordinary fields, and code
// that receives one from a macro counts on nothing but `type` and `value`.
'use strict';

const { defer, unreadOf } = require('./deferred.js');

/** The numbers up to `Delimiter` are fixed: libraries spell them out. */
const Type = Object.freeze({
  BooleanLiteral: 1,
  EOF: 2,
  Identifier: 3,
  Keyword: 4,
  NullLiteral: 5,
  NumericLiteral: 6,
  Punctuator: 7,
  StringLiteral: 8,
  RegularExpression: 9,
  Template: 10,
  Delimiter: 11,
  TemplateText: 12,
  JSXElement: 13,
  JSXText: 14,
  JSXString: 15,
  SyntaxTemplate: 16,
  Unreadable: 17,
});

/** The kinds of a `WireToken`. */
const Kind = Object.freeze({
  Name: 0,
  Reserved: 1,
  Punctuator: 2,
  Number: 3,
  String: 4,
  Regex: 5,
  Template: 6,
  TemplateText: 7,
  Parens: 8,
  Brackets: 9,
  Braces: 10,
  Jsx: 11,
  JsxText: 12,
  JsxString: 13,
  SyntaxTemplate: 14,
  Unreadable: 15,
  Closer: 16,
});

/** @type {Map<unknown, number>} The kind of a delimiter, by its value. */
const DELIMITERS = new Map([
  ['()', Kind.Parens],
  ['[]', Kind.Brackets],
  ['{}', Kind.Braces],
]);

const BREAK = 1;
const SPACE = 2;
const GAP = BREAK | SPACE;
const UNIT = 4;
/** A token that is a whole type, for `toAst`. */
const WHOLE_TYPE = 32;
/** The core reads one byte of flags. Those beyond it are ours. */
const WIRE_FLAGS = 255;
/** The second of the two tokens that `**` or `?.` is shown as. */
const SECOND_HALF = 256;
/** A token that nobody wrote, so that the space before it means nothing. */
const MADE = 512;

const USER_CONTEXT = 0;
/** That of a template's token: it means what it means where the macro is defined. */
const MACRO_CONTEXT = -1;

/** @typedef {{ type: string, value: string, range?: number[] }} Comment */

/**
 * @param {number} start
 * @param {string} text With its delimiters.
 * @returns {Comment}
 */
function commentAt(start, text) {
  const comment = text.startsWith('/*')
    ? { type: 'Block', value: text.slice(2, -2) }
    : { type: 'Line', value: text.slice(2) };
  // Not enumerable, so that comments of one text are equal.
  const range = { value: [start, start + text.length], writable: true, configurable: true };
  return Object.defineProperty(comment, 'range', range);
}

class Token {
  /**
   * @param {number} type
   * @param {any} value
   * @param {number | undefined} lineNumber
   * @param {number[] | undefined} range
   */
  constructor(type, value, lineNumber, range) {
    this.type = type;
    this.value = value;
    /**
     * @type {Syntax[] | undefined} The children of other groups, which old macros would mistake for
     *   delimiters.
     */
    this.parts = undefined;
    this.lineNumber = lineNumber;
    this.sm_lineNumber = lineNumber;
    this.range = range;
    /** @type {number | undefined} Names the token's line; see layout.js. */
    this.lineStart = undefined;
    /** @type {number | undefined} For the first token of a line, the line before. */
    this.previousLine = undefined;
    this.flags = SPACE;
    /** @type {string | undefined} A literal's spelling. */
    this.raw = undefined;
    /**
     * @type {unknown} The value that it was read with. Once a macro changes that, `raw` and `UNIT`
     *   no longer hold.
     */
    this.rawValue = undefined;

    // A token has these only if it needs them, since macros ask `hasOwnProperty`.
    /* oxlint-disable no-unused-expressions */
    /** @type {Syntax[] | undefined} A delimiter's children. */
    this.inner;
    /** @type {Comment[] | undefined} */
    this.leadingComments;
    /** @type {Comment[] | undefined} Those before the closer of a group. */
    this.closingComments;
    /* oxlint-enable no-unused-expressions */
  }

  get startLineNumber() {
    return this.lineNumber;
  }

  get startLineStart() {
    return this.lineStart;
  }

  get startRange() {
    return this.range && [this.range[0], this.range[0] + 1];
  }

  get endRange() {
    return this.range && [this.range[1] - 1, this.range[1]];
  }
}

class Syntax {
  /**
   * @param {Token} token
   * @param {number} context
   */
  constructor(token, context) {
    this.token = token;
    this.context = context;
    this.deferredContext = null;
  }

  expose() {
    return this;
  }

  clone() {
    return deepCopy(this);
  }

  /** @param {string} text */
  addLineComment(text) {
    const commented = deepCopy(this);
    (commented.token.leadingComments ??= []).push(commentAt(0, `//${String(text)}`));
    return commented;
  }

  toString() {
    const { type, value } = this.token;
    return String(type === Type.Template ? value.raw : value);
  }
}

/**
 * @param {any} value
 * @returns {value is Syntax}
 */
function isSyntax(value) {
  return typeof value?.token?.type === 'number';
}

/**
 * A forged delimiter has the places of its two ends instead.
 * @param {Token} token
 */
function rangeOf(token) {
  if (token.range) return token.range;
  const { startRange, endRange } = token;
  return startRange && [startRange[0], (endRange ?? startRange)[1]];
}

/** @param {Token} token */
function lineOf(token) {
  return token.lineStart ?? token.startLineStart;
}

/**
 * A copy without a delimiter's children.
 * @param {Syntax} syntax
 */
function bareCopy({ token, context }) {
  const copy = new Token(
    token.type,
    token.value,
    token.lineNumber ?? token.startLineNumber,
    rangeOf(token),
  );
  copy.parts = token.parts;
  if (token.leadingComments) copy.leadingComments = token.leadingComments.slice();
  if (token.closingComments) copy.closingComments = token.closingComments.slice();
  copy.lineStart = lineOf(token);
  copy.previousLine = token.previousLine;
  copy.flags = token.flags ?? SPACE;
  copy.raw = token.raw;
  copy.rawValue = token.rawValue;
  return new Syntax(copy, context);
}

/**
 * A copy that shares its children.
 * @param {Syntax} syntax
 */
function shallowCopy(syntax) {
  const copy = bareCopy(syntax);
  if (syntax.token.inner) copy.token.inner = syntax.token.inner;
  return copy;
}

/**
 * @param {Syntax} syntax
 * @returns {Syntax}
 */
function deepCopy(syntax) {
  // Junk among a delimiter's children is left for the encoder to report.
  if (!isSyntax(syntax)) return syntax;
  const copy = bareCopy(syntax);
  const { token } = copy;
  const unread = token.type === Type.Delimiter && unreadOf(syntax.token);
  const inner = unread ? undefined : syntax.token.inner;
  if (unread) defer(token, unread);
  if (inner) token.inner = Array.isArray(inner) ? inner.map(deepCopy) : inner;
  if (token.type === Type.Template) token.value = { ...token.value };
  return copy;
}

module.exports = {
  Type,
  Kind,
  DELIMITERS,
  BREAK,
  SPACE,
  GAP,
  UNIT,
  WHOLE_TYPE,
  WIRE_FLAGS,
  SECOND_HALF,
  MADE,
  USER_CONTEXT,
  MACRO_CONTEXT,
  Token,
  Syntax,
  commentAt,
  isSyntax,
  rangeOf,
  lineOf,
  shallowCopy,
  deepCopy,
};
