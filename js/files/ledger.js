// The variables and files that macros have read, for a tool whose cache knows nothing of them.
//
// Such a cache has one key for all its entries, which is needed before any macro has run. So the
// ledger keeps the first state in which it saw each input, and the key names those that differ now.
// It only grows, a line at a time, which lets threads and processes share it.
'use strict';

const { createHash, randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { readIfPresent } = require('./decode.js');

/** @typedef {{ env?: Record<string, string | null>, dependencies: string[] }} Inputs */
/** @typedef {['env' | 'file' | 'origin', string]} Input */

const FILE_NAME = 'sweet-rs-inputs.v1.jsonl';

/**
 * A variable may be a secret, so no value is stored.
 * @param {string | Buffer | null | undefined} value
 */
const digestOf = (value) =>
  value == null ? null : createHash('sha256').update(value).digest('hex').slice(0, 32);

/** @param {Input} input */
const stateOf = ([kind, name]) =>
  kind === 'origin' ? null : digestOf(kind === 'env' ? process.env[name] : readIfPresent(name));

class Ledger {
  #file;

  /** @param {string} folder */
  constructor(folder) {
    this.#file = path.join(folder, FILE_NAME);
  }

  /** @returns {Map<string, string | null>} The first state of each input, by its JSON. */
  #read() {
    const lines = String(readIfPresent(this.#file) ?? '').matchAll(/^(\[.*\])\t(\w*)$/gm);
    return new Map(
      Array.from(
        lines,
        ([, input, state]) => /** @type {const} */ ([input, state || null]),
      ).reverse(),
    );
  }

  /** @param {[Input, string | null][]} entries */
  #add(entries) {
    if (entries.length === 0) return;
    const lines = entries.map(([input, state]) => `${JSON.stringify(input)}\t${state ?? ''}\n`);
    try {
      fs.mkdirSync(path.dirname(this.#file), { recursive: true });
      fs.appendFileSync(this.#file, lines.join(''));
    } catch {
      // Where nothing can be written there is no origin either, and `key` is new each time.
    }
  }

  /** @param {Inputs} result */
  note({ env = {}, dependencies }) {
    /** @type {Input[]} */
    const inputs = [
      ...Object.keys(env).map((name) => /** @type {Input} */ (['env', name])),
      ...dependencies.map((file) => /** @type {Input} */ (['file', file])),
    ];
    if (inputs.length === 0) return;
    const known = this.#read();
    const added = inputs.filter((input) => !known.has(JSON.stringify(input)));
    this.#add(added.map((input) => [input, stateOf(input)]));
  }

  /** What has changed since it was first noted, as a digest. Empty if nothing has. */
  changes() {
    const states = [...this.#read()].map(([json, first]) => [
      json,
      first,
      stateOf(JSON.parse(json)),
    ]);
    const changed = states.filter(([, first, now]) => first !== now).sort();
    return changed.length > 0 ? String(digestOf(JSON.stringify(changed))) : '';
  }

  /** For a cache that may outlive the ledger: a new ledger gives a new key. */
  key() {
    const origin = () => [...this.#read().keys()].findLast((json) => json.startsWith('["origin"'));
    if (!origin()) this.#add([[['origin', randomUUID()], null]]);
    return String(digestOf((origin() ?? randomUUID()) + this.changes()));
  }
}

module.exports = { Ledger };
