// Readtables: for each punctuation character, a function that may read the text that starts with
// it.
'use strict';

const { createRequire } = require('node:module');
const path = require('node:path');

/** @import { Readtable } from './types.js' */

/** Entries for other characters are kept, but never run. */
const TRIGGERS = '!#%&*+,-./:;<=>?@\\^|~';

/** @type {Readtable} */
const EMPTY = Object.freeze({
  /** @param {object} entries */
  extend(entries) {
    if (typeof entries !== 'object' || entries === null)
      throw new TypeError('A readtable is extended with an object of functions.');
    for (const [character, entry] of Object.entries(entries)) {
      if ([...character].length !== 1)
        throw new TypeError(
          `A readtable has entries for single characters, not for "${character}".`,
        );
      if (typeof entry !== 'function')
        throw new TypeError(`The readtable's entry for "${character}" must be a function.`);
    }
    return { ...this, ...entries };
  },
});

/**
 * @param {any} table
 * @param {string} character
 * @returns {Function | undefined}
 */
function entryFor(table, character) {
  return character && TRIGGERS.includes(character) && typeof table[character] === 'function'
    ? table[character]
    : undefined;
}

/** @param {Readtable} table */
function triggersOf(table) {
  return [...TRIGGERS].filter((character) => entryFor(table, character)).join('') || undefined;
}

/**
 * @param {any} given A readtable, or the specifier of a module that exports one.
 * @returns {Readtable}
 */
function readtableOf(given) {
  const exported =
    typeof given === 'string' ? createRequire(path.resolve('source.js'))(given) : given;
  const table = exported?.default ?? exported;
  if (typeof table?.extend === 'function') return table;
  throw new TypeError(
    `${typeof given === 'string' ? `The export of "${given}"` : 'This'} is not a readtable. Make one with currentReadtable().extend().`,
  );
}

module.exports = { EMPTY, entryFor, triggersOf, readtableOf };
