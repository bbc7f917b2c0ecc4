// The texts of source files, and whether each has macros.
'use strict';

const { decode, readIfPresent } = require('../files/decode.js');
const { isInstalled, offersMacros } = require('../files/kinds.js');
const { screenAhead, usesMacros } = require('../files/screening.js');
const { hasTemplates } = require('./shared.js');

/** @import { Decoded } from '../files/decode.js' */
/** @import { Origin } from '../files/screening.js' */

/** @typedef {Decoded & { hasMacros: () => boolean }} Candidate */

/**
 * Whether a text has macros, if that shows without a look at its definitions and imports.
 * @param {string} text
 * @param {string} file
 */
function verdictAtAGlance(text, file) {
  if (offersMacros(file, text)) return true;
  if (isInstalled(file)) return false;
  return /\.sjs['"]/.test(text) || hasTemplates(file, text) || undefined;
}

/**
 * @param {string} file
 * @param {(text: string) => () => boolean} screen
 * @returns {Candidate | undefined}
 */
function candidateOf(file, screen) {
  const bytes = readIfPresent(file);
  if (!bytes) return undefined;
  const decoded = decode(bytes, file);
  let verdict = verdictAtAGlance(decoded.text, file);
  const screened = verdict === undefined ? screen(decoded.text) : undefined;
  return { ...decoded, hasMacros: () => (verdict ??= Boolean(screened?.())) };
}

class Candidates {
  /** @type {Map<string, Candidate | undefined>} */
  #expected = new Map();

  /**
   * Has another thread look at a file that will be taken soon.
   * @param {Origin} origin
   * @param {(text: string, file: string) => boolean} needsResolver Which only this thread has.
   */
  expect(origin, needsResolver) {
    const file = origin.filename;
    /** @param {string} text */
    const screen = (text) =>
      needsResolver(text, file) ? () => usesMacros(text, origin) : screenAhead(text, file);
    this.#candidateAt(origin, screen);
  }

  /**
   * @param {Origin} origin
   * @param {(text: string) => () => boolean} [screen]
   */
  #candidateAt(origin, screen = (text) => () => usesMacros(text, origin)) {
    const file = origin.filename;
    if (!this.#expected.has(file)) this.#expected.set(file, candidateOf(file, screen));
    return this.#expected.get(file);
  }

  /** @param {Origin} origin */
  hasMacros(origin) {
    return this.#candidateAt(origin)?.hasMacros() ?? false;
  }

  /**
   * The text of a file, if it has macros.
   * @param {Origin} origin
   * @returns {Decoded | undefined}
   */
  take(origin) {
    const candidate = this.#candidateAt(origin);
    this.#expected.delete(origin.filename);
    return candidate?.hasMacros() ? candidate : undefined;
  }
}

module.exports = { Candidates };
