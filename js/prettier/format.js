// Formats a file with macros, and checks the result.
//
// A macro can make anything of its tokens, so no layout is safe by itself. Each is expanded again,
// and taken only if it means what the source does. The uses that spoil it are copied as they are,
// and if that does not help, the whole file is.
'use strict';

const { printer } = require('prettier').doc;
const { layOut } = require('./layout.js');
const { meaningOf } = require('./meaning.js');
const { verbatim } = require('./print.js');
const { Source, outermost } = require('./source.js');

/** @import { Doc, ParserOptions } from 'prettier' */
/** @import { Island } from './source.js' */
/** @typedef {{ doc: Doc, source: Source }} Result */

/** Each costs a formatting and an expansion of the file. Uses that are not cleared by then stay. */
const MOST_TRIALS = 32;
/** A layout depends on the line breaks that it is given, so it may take a few to settle. */
const MOST_PASSES = 4;

/**
 * @param {Source} source
 * @param {ParserOptions} options
 * @param {() => string | undefined} meaning
 * @returns {Promise<Result | undefined>}
 */
async function pass(source, options, meaning) {
  /** @param {Island[]} frozen */
  async function attempt(frozen) {
    const doc = await layOut(source, options, new Set(frozen));
    if (doc === undefined) return undefined;
    const settings = { ...options, endOfLine: 'lf' };
    const { formatted } = printer.printDocToString(doc, settings);
    if (formatted === source.text) return { doc, source };
    const result = new Source(formatted, source.filename);
    const kept = meaning() !== undefined && meaningOf(result) === meaning();
    return kept ? { doc, source: result } : undefined;
  }

  let best = await attempt([]);
  if (best) return best;
  let frozen = outermost(source.islands);
  best = await attempt(frozen);
  const suspects = halves(frozen);
  for (let trial = 0; best && trial < Math.min(suspects.length, MOST_TRIALS); trial++) {
    const rest = frozen.filter((island) => !suspects[trial].includes(island));
    const result = await attempt(rest);
    if (result) [best, frozen] = [result, rest];
    else suspects.push(...halves(suspects[trial]));
  }
  return best;
}

/** @param {Island[]} islands */
function halves(islands) {
  const middle = islands.length >> 1;
  return middle === 0 ? [] : [islands.slice(0, middle), islands.slice(middle)];
}

/**
 * @param {Source} original
 * @param {ParserOptions} options
 * @returns {Promise<Doc>}
 */
async function formatWithMacros(original, options) {
  /** @type {string | undefined} */
  let known;
  const meaning = () => (known ??= meaningOf(original));
  let source = original;
  for (let passes = 0; passes < MOST_PASSES; passes++) {
    const result = await pass(source, options, meaning);
    if (!result) return verbatim(source.text);
    if (result.source === source) return result.doc;
    source = result.source;
  }
  return verbatim(original.text);
}

module.exports = { formatWithMacros };
