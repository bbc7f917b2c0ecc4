// The visitor's own programs. Each has a key to itself, so tabs never write over one another's.
// Drafts outlive the page that stored them: a new format takes a new number, and the old ones are
// taken over.

import { isProgram, isSameProgram } from './program.js';
import { forget, keysStartingWith, recall, remember } from './storage.js';

/** @import { Draft, Program } from './types.js' */

/** Format 1 has a single `Program`, under this key. */
const FORMAT_1_KEY = 'program';
/** Format 2 has a `Program` with its `editedAt` under each key that starts so. */
const FORMAT_2_PREFIX = 'drafts.v2.';

const newKey = () => FORMAT_2_PREFIX + crypto.getRandomValues(new Uint32Array(2)).join('-');

export class Drafts {
  /** @type {Map<string, Draft>} What storage refused, which lasts as long as the page. */
  #unsaved = new Map();

  constructor() {
    const old = recall(FORMAT_1_KEY);
    if (!isProgram(old)) return;
    if (!this.all().some((draft) => isSameProgram(draft, old))) this.save(old);
    if (!this.hasUnsaved) forget(FORMAT_1_KEY);
  }

  /** The one edited last comes first. */
  all() {
    const keys = new Set([...keysStartingWith(FORMAT_2_PREFIX), ...this.#unsaved.keys()]);
    return [...keys]
      .flatMap((key) => this.#read(key) ?? [])
      .sort((one, other) => other.editedAt - one.editedAt);
  }

  get hasUnsaved() {
    return this.#unsaved.size > 0;
  }

  /**
   * @param {Program} program
   * @param {Draft} [earlier] What it is an edit of. That is replaced, unless another tab has edited
   *   it too, and then both are kept.
   * @returns {Draft}
   */
  save({ source, language }, earlier) {
    const key = earlier && !this.#hasChanged(earlier) ? earlier.key : newKey();
    const stored = { source, language, editedAt: Date.now() };
    const draft = { key, ...stored };
    if (source === '') this.delete(key);
    else if (remember(key, stored)) this.#unsaved.delete(key);
    else this.#unsaved.set(key, draft);
    return draft;
  }

  /** @param {string} key */
  delete(key) {
    this.#unsaved.delete(key);
    forget(key);
  }

  /** @param {Draft} draft */
  #hasChanged(draft) {
    const latest = this.#read(draft.key);
    return latest !== null && !isSameProgram(latest, draft);
  }

  /**
   * @param {string} key
   * @returns {Draft | null}
   */
  #read(key) {
    const stored = this.#unsaved.get(key) ?? /** @type {Draft} */ (recall(key));
    return isProgram(stored)
      ? { ...stored, key, editedAt: new Date(stored.editedAt).getTime() || 0 }
      : null;
  }
}
