// Line breaks between syntax objects, which decide where semicolons are inserted.
//
// The core flags a token that follows a break, but a flag goes wrong as soon as a macro puts
// another token in front. So each line of each list gets a name of its own, kept in `lineStart`.
// Neighbours with one name have no break between them, and the first token of a line knows the line
// before. Any other pair is a seam of the macro's making, and gets a break only where one can do
// nothing but end a statement.
'use strict';

const { Type, BREAK, SPACE, GAP, MADE, lineOf } = require('./objects.js');

/** @import { Token } from './objects.js' */

/**
 * Names are only ever compared. They are negative, since a readtable names lines by their offsets.
 */
let lastLine = 0;

/** Names the lines of one list, from left to right. */
class Layout {
  line = --lastLine;

  /**
   * @param {Token} token
   * @param {number} gap What comes before it.
   */
  place(token, gap) {
    token.flags = (token.flags & ~GAP) | gap;
    token.previousLine = gap & BREAK ? this.line : undefined;
    if (gap & BREAK) this.line = --lastLine;
    token.lineStart = this.line;
  }
}

/** @param {string} list */
const words = (list) => new Set(list.split(' '));

const JUMPS = words('return throw yield break continue');
const STATEMENT_STARTS = words(
  'var let const if for while do switch try return throw break continue debugger case default else',
);
const DEFINERS = words('macro macroclass operator syntax syntaxrec literalset conventions');
const MODIFIERS = words(
  'async await using let type interface namespace module declare abstract accessor asserts ' +
    'static readonly override public private protected get set',
);
const CONTINUATIONS = words('as satisfies is extends');

/** @param {Token | undefined} token */
const wordOf = (token) =>
  token?.type === Type.Identifier || token?.type === Type.Keyword ? token.value : '';

/**
 * @param {Token | undefined} earlier The token before `previous`.
 * @param {Token} previous
 * @param {Token} token
 */
function mayEndStatement(earlier, previous, token) {
  if (token.type === Type.Punctuator || token.type === Type.Template) return false;
  if (token.type === Type.Delimiter && token.value !== '{}') return false;
  const followsOperator = previous.type === Type.Punctuator;
  if (followsOperator && previous.value !== '++' && previous.value !== '--') return false;
  if (CONTINUATIONS.has(wordOf(token))) return false;
  if (followsOperator) return true;
  if (earlier?.type === Type.Punctuator && earlier.value === '.') return true;
  const word = wordOf(previous);
  if (JUMPS.has(word)) return STATEMENT_STARTS.has(wordOf(token));
  return !MODIFIERS.has(word) && !DEFINERS.has(word) && !DEFINERS.has(wordOf(earlier));
}

/**
 * The `BREAK` and `SPACE` flags of a token that follows `previous`.
 * @param {Token | undefined} earlier The token before `previous`.
 * @param {Token} previous
 * @param {Token} token
 */
function gapBetween(earlier, previous, token) {
  const line = lineOf(previous);
  const isPrivateName =
    previous.value === '#' && previous.type === Type.Punctuator && wordOf(token) !== '';
  if (isPrivateName && (token.flags & MADE || line !== lineOf(token))) return 0;
  if (line === lineOf(token)) return (token.flags ?? SPACE) & GAP ? SPACE : 0;
  if (line !== undefined && line === token.previousLine) return GAP;
  return mayEndStatement(earlier, previous, token) ? GAP : SPACE;
}

module.exports = { Layout, gapBetween };
