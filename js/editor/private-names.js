// The names that only macros have written. A checker finds them in scope, but they are not the user's.
'use strict';

const { isUsers } = require('../analysis/ranges.js');
const { WORD } = require('../checking/words.js');

/** @import { Analysis } from '../analysis/types.js' */
/** @import { Projection } from './projection.js' */

/** What the text has around the bodies of case macros. */
const SCAFFOLDING = ['__CaseBodies', '__letstx', '__template'];

const NAME_PART = /[\p{ID_Continue}$]/u;
const STRING_OR_COMMENT = /(["'])(?:\\.|(?!\1)[^\\])*\1|\/\*.*?\*\//g;
/** An open string or comment, or the dot before a member. */
const BEFORE_NO_VARIABLE = /["']|\/[/*]|^\s*\*\s|(?<!\.)\.$/;

/** @type {WeakMap<object, Set<string>>} By the `names` of an expansion, which its forecasts share. */
const known = new WeakMap();

/** @param {Analysis} analysis */
function wordsOfMacros({ code, ranges, names }) {
  let words = known.get(names);
  if (!words) {
    const pieces = new Set();
    for (const range of ranges)
      if (!isUsers(range)) pieces.add(code.slice(range.code.start, range.code.end));
    known.set(names, (words = new Set([...pieces].join(' ').match(WORD))));
  }
  return words;
}

/**
 * It goes by the line alone, since reading a long file takes as long as the checker's answer.
 * @type {(text: string, start: number, end: number) => boolean}
 */
function mayBeVariable(text, start, end) {
  if (NAME_PART.test(text.charAt(start - 1) + text.charAt(end))) return false;
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return !BEFORE_NO_VARIABLE.test(before.replace(STRING_OR_COMMENT, ' '));
}

/**
 * @param {string} name
 * @param {Projection} projection
 * @param {Analysis} analysis The one that it was made from.
 */
function isPrivate(name, projection, analysis) {
  if (!wordsOfMacros(analysis).has(name) && !SCAFFOLDING.includes(name)) return false;
  const { text, source, names } = projection;
  const isInSource = source.includes(names.get(name) ?? name);
  let isTheirs = false;
  for (let start = text.indexOf(name); start >= 0; start = text.indexOf(name, start + 1)) {
    const end = start + name.length;
    if (!isUsers(projection.toSource({ start, end }))) isTheirs ||= mayBeVariable(text, start, end);
    else if (mayBeVariable(text, start, end)) return false;
    if (isTheirs && !isInSource) break;
  }
  return isTheirs;
}

module.exports = { isPrivate };
