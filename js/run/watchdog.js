// Stops JavaScript that runs too long. The stop is abrupt: no `catch` or `finally` on its way runs.
'use strict';

const vm = require('node:vm');

/** What a timer of Node's can hold. */
const LONGEST = 2 ** 31 - 1;

/** @type {{ script: vm.Script, context: vm.Context } | undefined} */
let runner;

const halfLoadedModules = () =>
  Object.keys(require.cache).filter((file) => require.cache[file]?.loaded === false);

class Watchdog {
  /** Those that are loading around the job, and will go on after it. */
  #loading = halfLoadedModules();

  /**
   * Each call starts a thread, so it is worth a good amount of work.
   * @param {number} milliseconds
   * @param {() => void} work
   * @returns {boolean} Whether the time ran out.
   */
  run(milliseconds, work) {
    if (milliseconds > LONGEST) {
      work();
      return false;
    }
    runner ??= { script: new vm.Script('work()'), context: vm.createContext({ work }) };
    runner.context.work = work;
    try {
      runner.script.runInContext(runner.context, {
        timeout: Math.ceil(milliseconds),
        displayErrors: false,
      });
      return false;
    } catch (error) {
      if (/** @type {any} */ (error)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // `require` had no chance to forget the modules that were cut short.
      for (const file of halfLoadedModules())
        if (!this.#loading.includes(file)) delete require.cache[file];
      return true;
    } finally {
      runner.context.work = undefined;
    }
  }
}

module.exports = { Watchdog };
