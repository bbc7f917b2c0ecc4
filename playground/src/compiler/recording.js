// What procedural macros said in one compile, to be said again in the compiles that show its steps.
// So a step shows the values of the output, even from a macro that rolls dice or reads the clock.

/** @import { Query, Reply } from '../../../js/protocol/index.js' */
/** @import { Handler } from './core.js' */

export class Recording {
  /** @type {{ request: string, queries: Query[], reply?: Reply }[]} In the order that they began. */
  #calls = [];

  /**
   * @param {Handler} live
   * @returns {Handler}
   */
  record(live) {
    return (request, ask) => {
      /** @type {Query[]} */
      const queries = [];
      const index = this.#calls.push({ request: JSON.stringify(request), queries }) - 1;
      const reply = live(request, (query) => {
        queries.push(structuredClone(query));
        return ask(query);
      });
      this.#calls[index].reply = reply;
      return reply;
    };
  }

  /**
   * Runs a compile that asks what the recorded one did, or a first part of that.
   * @template Result
   * @param {(handler: Handler) => Result} compile
   * @returns {Result | null} Null if it asked anything else.
   */
  replay(compile) {
    let next = 0;
    let hasStrayed = false;
    const result = compile((request, ask) => {
      const call = this.#calls[next++];
      if (!call?.reply || call.request !== JSON.stringify(request)) {
        hasStrayed = true;
        return { type: 'error', message: 'this call was not recorded', fatal: true };
      }
      // A query may change the compile's state, and may lead to further calls.
      for (const query of call.queries) ask(query);
      return call.reply;
    });
    return hasStrayed ? null : result;
  }
}
