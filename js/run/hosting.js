// All that a job needs once it has a macro to run. Most have none, and never load this.
'use strict';

const { COMPAT } = require('../compat/index.js');
const { Host } = require('../host/index.js');
const { whileCalling } = require('./calls.js');
const { NodePlatform } = require('./platform.js');
const { defaultTimeout, runsOutOfTime } = require('./watchdog.js');

class Hosting {
  #lineage;

  /** @param {import('./run.js').Run} run */
  constructor(run) {
    this.#lineage = run.lineage;
    this.platform = new NodePlatform(run);
    this.host = new Host(this.platform, COMPAT);
    /** Of each call, in milliseconds. */
    this.timeout = run.options.macroTimeout ?? defaultTimeout();
  }

  /**
   * @param {number} spare How many milliseconds it may take beyond those of one call.
   * @param {() => unknown} work Calls macros.
   */
  runsOutOfTime(spare, work) {
    return whileCalling(this.#lineage, () => runsOutOfTime(this.timeout + spare, work));
  }
}

module.exports = { Hosting };
