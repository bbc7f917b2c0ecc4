// All that a job needs once it has a macro to run. Most have none, and never load this.
'use strict';

const { COMPAT } = require('../compat/index.js');
const { Host } = require('../host/index.js');
const { whileCalling } = require('./calls.js');
const { NodePlatform } = require('./platform.js');
const { takeTurn, takeTurnNow } = require('./turns.js');
const { defaultTimeout, runsOutOfTime } = require('./watchdog.js');

class Hosting {
  #lineage;
  takeTurn = takeTurn;
  takeTurnNow = takeTurnNow;

  /** @param {import('./run.js').Run} run */
  constructor(run) {
    this.#lineage = run.lineage;
    this.platform = new NodePlatform(run);
    this.host = new Host(this.platform, COMPAT);
    /** Of each call, in milliseconds. */
    this.timeout = run.options.macroTimeout ?? defaultTimeout();
  }

  /** @param {() => unknown} work Calls one macro. */
  runsOutOfTime(work) {
    return whileCalling(this.#lineage, () => runsOutOfTime(this.timeout, work));
  }
}

module.exports = { Hosting };
