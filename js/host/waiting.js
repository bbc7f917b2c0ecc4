// Code that awaits, in a host whose work is synchronous.
//
// Work that needs something which is not there yet throws a `Suspension`, and is tried again when
// it is. That happens while imports are linked, before the code that wants them has done anything.
// Where the host cannot wait, its caller is told so and may take the request elsewhere.
'use strict';

/** @import { Core } from '../protocol/core.js' */

class Suspension extends Error {
  /** @param {Promise<unknown>} [until] It never rejects. There is none if the host cannot wait. */
  constructor(until) {
    super('it awaits, which compile-time code can do in Node but not in a browser');
    this.until = until;
  }
}

/**
 * Comes before the start of anything that gives a promise.
 * @param {Core} core
 */
function mustWait(core) {
  if (!core.canWait) throw new Suspension();
}

/**
 * @template T
 * @param {() => T | Promise<T>} attempt
 * @returns {Promise<T>}
 */
async function patiently(attempt) {
  for (;;) {
    try {
      return await attempt();
    } catch (thrown) {
      if (!(thrown instanceof Suspension && thrown.until)) throw thrown;
      await thrown.until;
    }
  }
}

/**
 * Calls a macro that is a function, and may be an async one.
 * @template T
 * @param {any} macro
 * @param {unknown[]} inputs
 * @param {Core} core
 * @param {(result: any) => T} finish
 * @returns {T | Promise<T>}
 */
function callMacro(macro, inputs, core, finish) {
  if (macro[Symbol.toStringTag] !== 'AsyncFunction') return finish(macro(...inputs));
  mustWait(core);
  return macro(...inputs).then(finish);
}

/** Results that take time, by key. Each is worked out once, and a failure counts as one. */
class LateResults {
  /** @type {Map<unknown, () => any>} */
  #results = new Map();
  #core;

  /** @param {Core} core */
  constructor(core) {
    this.#core = core;
  }

  /** @param {unknown} key */
  has(key) {
    return this.#results.has(key);
  }

  /** @param {unknown} key */
  get(key) {
    return this.#results.get(key)?.();
  }

  /**
   * @param {unknown} key
   * @param {() => Promise<unknown>} work
   * @returns {never}
   */
  start(key, work) {
    mustWait(this.#core);
    /** @param {unknown} thrown */
    const fail = (thrown) =>
      this.#results.set(key, () => {
        throw thrown;
      });
    const until = work().then(
      (value) => this.#results.set(key, () => value),
      (thrown) => {
        if (!(thrown instanceof Suspension)) return fail(thrown);
        this.#results.delete(key);
        return thrown.until;
      },
    );
    const suspension = new Suspension(until);
    fail(suspension);
    throw suspension;
  }
}

module.exports = { LateResults, Suspension, callMacro, mustWait, patiently };
