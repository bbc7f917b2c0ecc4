// The names of the classes and functions written for one grammar. Hygiene keeps them apart from
// the user's names; this keeps them apart from each other.
'use strict';

class Names {
  /** @type {Set<string>} */
  #taken = new Set();
  /** @type {Map<string, number>} */
  #lastSuffix = new Map();

  /** @param {string[]} reserved */
  constructor(reserved) {
    for (const name of reserved) this.#taken.add(name);
  }

  /** @param {string} stem */
  fresh(stem) {
    let name = stem;
    let suffix = this.#lastSuffix.get(stem) ?? 1;
    while (this.#taken.has(name)) name = `${stem}${++suffix}`;
    this.#lastSuffix.set(stem, suffix);
    this.#taken.add(name);
    return name;
  }
}

/** @param {string} name */
const capitalized = (name) => name.replace(/^[a-z]/, (letter) => letter.toUpperCase());

module.exports = { Names, capitalized };
