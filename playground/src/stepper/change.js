// Where a step changed the output.
//
// The programs before and after are compared by their tokens, without what the printer of a
// finished program alters: spaces, parentheses, commas, semicolons and the numbers of renamed
// names. Each token is written as one character, so that strings can be compared and searched.

import { Change, diff } from '@codemirror/merge';

/** @import { Range } from '../editor/highlights.js' */

const TOKEN = /[\p{ID_Continue}$]+|\/[/*]|[^\s(),;]/gu;
/** Characters from here on come in pairs. */
const FIRST_SURROGATE = 0xd800;
/** Beyond so many changed tokens, a rougher comparison keeps the page responsive. */
const SCAN_LIMIT = 2000;

/** @param {string[]} texts */
function encode(texts) {
  /** @type {Map<string, string>} */
  const characters = new Map();
  return texts.map((text) =>
    Array.from(text.matchAll(TOKEN), ([token]) => {
      const name = token.replace(/(\$\d+)+$/, '');
      if (!characters.has(name))
        characters.set(name, String.fromCharCode(characters.size % FIRST_SURROGATE));
      return characters.get(name);
    }).join(''),
  );
}

/**
 * For a step that changed nothing but punctuation.
 * @param {string} before
 * @param {string} after
 */
function firstDifference(before, after) {
  if (before === after) return [];
  let same = 0;
  while (before[same] === after[same]) same++;
  const tokens = after.slice(0, same).match(TOKEN)?.length ?? 0;
  return [new Change(tokens, tokens, tokens, tokens)];
}

/**
 * The copy of a result that has the most to do with the changes. They alone would leave out the
 * tokens that the use had too.
 * @param {string} result
 * @param {string} program
 * @param {readonly Change[]} changes
 */
function findResult(result, program, changes) {
  let best = null;
  let bestScore = 0;
  for (let from = program.indexOf(result); from >= 0; from = program.indexOf(result, from + 1)) {
    const to = from + result.length;
    // A removal just beside it counts for one.
    const shares = changes.map(({ fromB, toB }) => Math.min(to, toB) - Math.max(from, fromB) + 1);
    const score = shares.reduce((sum, share) => sum + Math.max(share, 0), 0);
    if (score > bestScore) [best, bestScore] = [{ from, to }, score];
  }
  return best;
}

/**
 * From the first new token to the last, or else the gap that a use left. Definitions vanish from
 * the program too, and are longer than their uses.
 * @param {readonly Change[]} changes
 */
function findNew(changes) {
  const added = changes.filter(({ fromB, toB }) => fromB < toB);
  if (added.length > 0) return { from: added[0].fromB, to: added[added.length - 1].toB };
  const [shortest] = changes.toSorted((a, b) => a.toA - a.fromA - (b.toA - b.fromA));
  return shortest ? { from: shortest.fromB, to: shortest.toB } : null;
}

/**
 * Takes in the parentheses at its ends that belong to it.
 * @param {string} text
 * @param {Range} range
 */
function balanced(text, { from, to }) {
  let unopened = 0;
  let unclosed = 0;
  for (const character of text.slice(from, to)) {
    if (character === '(') unclosed++;
    else if (character === ')' && unclosed > 0) unclosed--;
    else if (character === ')') unopened++;
  }
  for (; unopened > 0 && text[from - 1] === '('; unopened--) from--;
  for (; text[to] === '(' || (unclosed > 0 && text[to] === ')'); to++) {
    if (text[to] === '(' && text[to + 1] !== ')') break;
    unclosed += text[to] === '(' ? 1 : -1;
  }
  return { from, to };
}

/**
 * @param {string} before
 * @param {string} after
 * @param {string} result What the step gave, or nothing if that is not known.
 * @returns {Range | null} In `after`. It is empty where a use gave nothing.
 */
export function changedRange(before, after, result) {
  const [old, current, given] = encode([before, after, result]);
  const changes =
    old === current
      ? firstDifference(before, after)
      : diff(old, current, { scanLimit: SCAN_LIMIT });
  const found = (given && findResult(given, current, changes)) || findNew(changes);
  if (!found) return null;

  const tokens = [...after.matchAll(TOKEN)];
  const last = tokens[found.to - 1];
  const to = last ? last.index + last[0].length : 0;
  return found.from === found.to
    ? { from: to, to }
    : balanced(after, { from: tokens[found.from].index, to });
}
