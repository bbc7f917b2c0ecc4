// What the macros of a job have read besides files. The modules that it imports for syntax add to
// the same.
'use strict';

/** @import { KnownFacts as Known } from '../protocol/index.js' */

class Facts {
  /** @type {Map<string, string | null>} */
  #env = new Map();
  #isChecking;
  wasAskedIfChecking = false;

  /** @param {boolean} isChecking */
  constructor(isChecking) {
    this.#isChecking = isChecking;
  }

  /** @param {string} name */
  readEnv(name) {
    if (!this.#env.has(name)) this.#env.set(name, variable(name));
    return this.#env.get(name) ?? undefined;
  }

  isChecking() {
    this.wasAskedIfChecking = true;
    return this.#isChecking;
  }

  get env() {
    return Object.fromEntries([...this.#env].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  /**
   * For the core to keep with a macro module.
   * @returns {Known | undefined}
   */
  known() {
    if (this.wasAskedIfChecking) return { env: this.env, isChecking: this.#isChecking };
    return this.#env.size > 0 ? { env: this.env } : undefined;
  }

  /**
   * Whether those of an earlier job hold. If so, this job depends on them too.
   * @param {Known} known
   */
  adopt({ env, isChecking }) {
    if (!isCurrent(env) || (isChecking ?? this.#isChecking) !== this.#isChecking) return false;
    for (const name of Object.keys(env)) this.readEnv(name);
    this.wasAskedIfChecking ||= isChecking !== undefined;
    return true;
  }
}

/** @param {string} name */
const variable = (name) => (Object.hasOwn(process.env, name) ? String(process.env[name]) : null);

/**
 * Whether the variables have these values now.
 * @param {Known['env']} env
 */
const isCurrent = (env) => Object.entries(env).every(([name, value]) => variable(name) === value);

module.exports = { Facts, isCurrent };
