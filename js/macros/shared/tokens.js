// Questions about syntax objects, which need no help from the compiler.
'use strict';

/** @import { Syntax } from '../../macro-api.js' */

/** The numbers of `parser.Token`. */
const Type = {
  Boolean: 1,
  Identifier: 3,
  Keyword: 4,
  Null: 5,
  Number: 6,
  Punctuator: 7,
  String: 8,
  Template: 10,
};

/**
 * Whether it is that word, punctuator or kind of group, and not a string that holds the text.
 * @param {Syntax | undefined} syntax
 * @param {string} spelling
 */
const is = (syntax, spelling) =>
  syntax?.token.value === spelling && syntax.token.type !== Type.String;

/** @param {Syntax | undefined} syntax */
const isName = (syntax) => syntax?.token.type === Type.Identifier;

/**
 * Whether it may follow a dot.
 * @param {Syntax | undefined} syntax
 */
function isWord(syntax) {
  const type = syntax?.token.type;
  return isName(syntax) || type === Type.Keyword || type === Type.Boolean || type === Type.Null;
}

/** @param {Syntax | undefined} syntax */
const isStringOrNumber = (syntax) =>
  syntax?.token.type === Type.String || syntax?.token.type === Type.Number;

/**
 * What is inside a group, a template literal or an element.
 * @param {Syntax} syntax
 * @returns {Syntax[] | undefined}
 */
const childrenOf = ({ token }) => token.inner ?? token.parts;

/**
 * An expression without the parentheses around it.
 * @param {Syntax[]} list
 * @returns {Syntax[]}
 */
const unwrapped = (list) =>
  list.length === 1 && is(list[0], '()') ? unwrapped(list[0].token.inner) : list;

/**
 * Where a path such as `this.#codes["gone"]?.[0]` ends, or `start` if none starts there.
 * @param {Syntax[]} list
 * @param {number} start
 */
function endOfPath(list, start) {
  const root = list[start];
  if (!(isName(root) || is(root, 'this')) || is(root, 'yield') || is(root, 'await')) return start;
  for (let end = start + 1; ;) {
    let at = end;
    if (is(list[at], '?') && is(list[at + 1], '.')) at++;
    const hasDot = is(list[at], '.');
    if (hasDot) at += is(list[at + 1], '#') ? 2 : 1;
    const index = is(list[at], '[]') ? list[at].token.inner : [];
    const isIndex = index.length === 1 && isStringOrNumber(index[0]);
    if (!isIndex && !(hasDot && isWord(list[at]))) return end;
    end = at + 1;
  }
}

/** @param {Syntax[]} list */
const isPath = (list) => list.length > 0 && endOfPath(list, 0) === list.length;

/**
 * A path of nothing but names and dots.
 * @param {Syntax[]} list
 */
const isDotted = (list) =>
  isPath(list) && list.every((syntax) => isWord(syntax) || is(syntax, '.'));

/** @param {Syntax[]} dotted */
const spellingOf = (dotted) => dotted.map(({ token }) => token.value).join('');

/**
 * The source of a word, a string or a number, if its spelling fills its place there.
 * @param {Syntax & { token: { raw?: string } }} syntax
 * @returns {string | undefined}
 */
function asWritten(syntax) {
  const { value, raw = value, range } = syntax.token;
  const isPlain = isWord(syntax) || isStringOrNumber(syntax);
  return isPlain && range && range[1] - range[0] === raw.length ? raw : undefined;
}

/**
 * Whether the code has the word other than after a dot, in groups no deeper than that.
 * @param {Syntax[]} code
 * @param {string} word
 * @param {number} depth
 * @returns {boolean}
 */
function mentions(code, word, depth) {
  if (code.some((syntax, at) => is(syntax, word) && !is(code[at - 1], '.'))) return true;
  return depth > 0 && code.some((syntax) => mentions(childrenOf(syntax) ?? [], word, depth - 1));
}

module.exports = {
  Type,
  asWritten,
  childrenOf,
  endOfPath,
  is,
  isDotted,
  isName,
  isPath,
  isStringOrNumber,
  isWord,
  mentions,
  spellingOf,
  unwrapped,
};
