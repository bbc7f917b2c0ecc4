// The reader that a readtable's entries are given. It moves through the source by itself, and has
// the core read anything longer than a punctuator. Its tokens are bare, and their ranges index the
// source.
'use strict';

const { SyntaxFault, errorReply } = require('../../protocol/errors.js');
const { decode, typeOfWord } = require('../../syntax/decode.js');
const { encode, placeOf } = require('../../syntax/encode.js');
const { Type, SPACE, Token } = require('../../syntax/objects.js');
const { entryFor } = require('./readtable.js');
const { splitHyphens, unwrap, wrap } = require('./tokens.js');

/** @import { Ask, Reply } from '../../protocol/index.js' */
/** @import { Readtable } from './types.js' */

const PUNCTUATOR =
  /\.\.\.|>>>=?|[=!]==|<<=|>>=|=>|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=?|[()[\]{}.;,:?~#@]/y;
const TRIVIA = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const LINE_END = /\r\n|[\n\r\u2028\u2029]/g;
const WORDS = [Type.Identifier, Type.Keyword, Type.BooleanLiteral, Type.NullLiteral];

/** What the `read` functions throw, and `suppressReadError` catches. */
class ReadError extends SyntaxFault {}

/**
 * @type {{ source: string, index: number, lineNumber: number, lineStart: number }} Entries come in
 *   order, so lines are counted once.
 */
let counted = { source: '', index: 0, lineNumber: 1, lineStart: 0 };

/**
 * Moves a place forward to an index.
 * @param {{ source: string, index: number, lineNumber: number, lineStart: number }} place
 * @param {number} index
 */
function advance(place, index) {
  for (const end of place.source.slice(place.index, index).matchAll(LINE_END)) {
    place.lineNumber++;
    place.lineStart = place.index + end.index + end[0].length;
  }
  place.index = index;
}

/** Its functions are passed around without it, so they are all bound. */
class Reader {
  Token = Type;
  extra = {};
  #table;
  #query;
  #base;
  /** @type {Token[]} The rest of what an inner entry gave. */
  #queue = [];
  /** @type {Token | undefined} */
  #last;

  /**
   * @param {Readtable} table
   * @param {Ask} query
   * @param {number} base
   * @param {typeof counted} place
   */
  constructor(table, query, base, { source, index, lineNumber, lineStart }) {
    this.#table = table;
    this.#query = query;
    this.#base = base;
    this.source = source;
    this.length = source.length;
    this.index = index;
    this.lineNumber = lineNumber;
    this.lineStart = lineStart;
  }

  skipComment = () => {
    for (TRIVIA.lastIndex = this.index; TRIVIA.test(this.source);) advance(this, TRIVIA.lastIndex);
  };

  readPunctuator = () => {
    const start = (PUNCTUATOR.lastIndex = this.index);
    const [text] = PUNCTUATOR.exec(this.source) ?? this.#refuse('a punctuator');
    this.index += text.length;
    return (this.#last = this.makePunctuator(text, { start }));
  };

  readIdentifier = () => this.#readOnly(WORDS, 'a name');
  readStringLiteral = () => this.#readOnly([Type.StringLiteral], 'a string');
  readNumericLiteral = () => this.#readOnly([Type.NumericLiteral], 'a number');
  readDelimiter = () => this.#readOnly([Type.Delimiter], 'a delimiter');

  readRegExp = () => {
    const token = this.#readOnly([Type.RegularExpression], 'a regular expression');
    return token.value instanceof RegExp ? token : this.#refuse('a valid regular expression');
  };

  readToken = () => {
    while (this.#queue.length === 0) {
      this.skipComment();
      const tokens = this.runEntry();
      if (!tokens)
        return (
          this.#readTree(this.#expectsOperand()) ??
          this.#refuse('a token before the end of the source')
        );
      this.#queue.push(...tokens);
    }
    return (this.#last = this.#queue.shift());
  };

  peekQueued = (offset = 0) => this.#queue[offset] ?? null;
  getQueued = () => this.#queue.shift() ?? null;

  /** @param {() => Token} read */
  suppressReadError = (read) => {
    const { index, lineNumber, lineStart } = this;
    try {
      return read.call(this);
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      Object.assign(this, { index, lineNumber, lineStart });
      return null;
    }
  };

  /**
   * @param {string} name
   * @param {string} message
   * @param {Token} [token]
   */
  throwSyntaxError = (name, message, token) => {
    throw new SyntaxFault(`${name}: ${message}`, this.#placeOf(token?.range));
  };

  /** @typedef {(value: any, options?: { start?: number }) => Token} Maker */
  /** @type {Maker} */
  makeIdentifier = (value, options) => this.#make(typeOfWord(value), value, options?.start);
  /** @type {Maker} */
  makePunctuator = (value, options) => this.#make(Type.Punctuator, value, options?.start);
  /** @type {Maker} */
  makeStringLiteral = (value, options) => this.#make(Type.StringLiteral, value, options?.start);
  /** @type {Maker} */
  makeNumericLiteral = (value, options) => this.#make(Type.NumericLiteral, value, options?.start);
  /** @type {Maker} */
  makeRegExp = (value, options) => this.#make(Type.RegularExpression, value, options?.start);

  /**
   * @param {string} value
   * @param {any[]} inner
   */
  makeDelimiter = (value, inner) =>
    Object.assign(this.#make(Type.Delimiter, value, inner[0]?.range?.[0]), { inner });

  /** @param {number} code */
  isIdentifierStart = (code) => /[\p{ID_Start}$_\\]/u.test(String.fromCodePoint(code || 0));
  /** @param {number} code */
  isIdentifierPart = (code) =>
    /[\p{ID_Continue}$\\]|\u200c|\u200d/u.test(String.fromCodePoint(code || 0));
  /** @param {number} code */
  isLineTerminator = (code) => code === 0x0a || code === 0x0d || code === 0x2028 || code === 0x2029;

  /**
   * Runs the entry for the next character, if there is one.
   * @returns {Token[] | undefined} Nothing if the text is not the entry's, and then the reader has
   *   not moved.
   */
  runEntry() {
    const { index, lineNumber, lineStart } = this;
    const character = this.source[index];
    const queued = [...this.#queue];
    const result = entryFor(this.#table, character)?.call(this.#table, character, this);
    if (!result) {
      Object.assign(this, { index, lineNumber, lineStart });
      this.#queue = queued;
      return undefined;
    }
    if (!Number.isInteger(this.index) || this.index <= index || this.index > this.length) {
      throw new SyntaxFault(
        `the entry for "${character}" gave tokens, but did not read past that character`,
        this.#placeOf([index, index + 1]),
      );
    }
    return [result, this.#queue.splice(0)].flat();
  }

  /**
   * @param {number} type
   * @param {unknown} value
   * @param {number} [start]
   */
  #make(type, value, start = this.index) {
    const token = new Token(type, value, this.lineNumber, [start, this.index]);
    token.lineStart = this.lineStart;
    return token;
  }

  #expectsOperand() {
    const { type, value } = this.#last ?? { type: Type.Punctuator, value: '' };
    return type === Type.Punctuator
      ? !/^(\+\+|--|[)\]}])$/.test(value)
      : type === Type.Keyword && value !== 'this' && value !== 'super';
  }

  /** @param {boolean} regex Whether a slash starts a regular expression. */
  #readTree(regex) {
    const { value: found, failure } = this.#query({ type: 'token', index: this.index, regex });
    if (failure != null) throw new ReadError(failure, this.#placeOf(undefined));
    if (!found) return undefined;
    const [token] = unwrap(decode([found.token], false), (range) =>
      range?.map((position) => position - this.#base),
    );
    if (token.type === Type.Unreadable) this.#refuse('a token');
    const previous = this.#last;
    token.flags = previous?.range?.[1] === this.index ? 0 : SPACE;
    token.lineNumber = token.sm_lineNumber = this.lineNumber;
    token.lineStart = this.lineStart;
    token.previousLine = previous?.lineStart;
    advance(this, found.index);
    return (this.#last = token);
  }

  /**
   * @param {number[]} types
   * @param {string} wanted
   */
  #readOnly(types, wanted) {
    const { index, lineNumber, lineStart } = this;
    const token = /\s/.test(this.source[index]) ? undefined : this.#readTree(true);
    if (token && types.includes(token.type)) return token;
    Object.assign(this, { index, lineNumber, lineStart });
    return this.#refuse(wanted);
  }

  /**
   * @param {string} wanted
   * @returns {never}
   */
  #refuse(wanted) {
    throw new ReadError(`expected ${wanted}`, this.#placeOf(undefined));
  }

  /** @param {number[] | undefined} range */
  #placeOf(range = [this.index, Math.min(this.index + 1, this.length)]) {
    return placeOf(
      wrap([this.#make(Type.Identifier, '')], () => range.map((index) => index + this.#base))[0],
      0,
    );
  }
}

/**
 * @param {Readtable} table
 * @param {string} source
 * @param {{ index: number, base: number }} request
 * @param {Ask} query
 * @returns {Reply}
 */
function readEntry(table, source, { index, base }, query) {
  if (counted.source !== source || counted.index > index)
    counted = { source, index: 0, lineNumber: 1, lineStart: 0 };
  advance(counted, index);
  const reader = new Reader(table, query, base, counted);
  try {
    const tokens = reader.runEntry();
    if (!tokens) return { type: 'value', value: null };
    const list = wrap(tokens, (range = [index, reader.index]) => range.map((each) => each + base));
    return { type: 'tokens', tokens: encode(splitHyphens(list)), cursor: reader.index };
  } catch (thrown) {
    return errorReply(thrown);
  }
}

module.exports = { readEntry };
