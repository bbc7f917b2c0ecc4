// The job, as compile-time code reaches it.
//
// A `syntax` value outlives the request that made it, so what belongs to a request is looked up
// here at the time of use and is never captured.
'use strict';

const { QueryFailure } = require('./errors.js');

/** @import { Ask, Query } from './index.js' */

class Core {
  /** @type {Ask | undefined} Of the innermost open request. */
  query = undefined;
  /** @type {string | null} The file of the use that is being expanded. */
  file = null;
  /** Whether the reply to that request may come later. */
  canWait = false;
  /** Whether the running code is not run again if the use that first needs it is given up. */
  runsOnce = false;

  /**
   * @template T
   * @param {() => T} work
   */
  once(work) {
    const outer = this.runsOnce;
    this.runsOnce = true;
    try {
      return work();
    } finally {
      this.runsOnce = outer;
    }
  }

  /** @param {() => Promise<unknown>} work No macro runs until it ends. */
  async onceAsync(work) {
    this.runsOnce = true;
    try {
      return await work();
    } finally {
      this.runsOnce = false;
    }
  }

  /**
   * @param {Query} query
   * @returns {any}
   */
  ask(query) {
    if (!this.query) throw new Error('the macro has already returned');
    const { value, failure } = this.query(query);
    if (failure != null) throw new QueryFailure(failure);
    return value;
  }
}

module.exports = { Core };
