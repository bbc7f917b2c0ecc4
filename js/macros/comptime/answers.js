// What each `comptime` of one compile gave. Reading a constant's declaration expands it once more,
// and `comptime(Math.random())` must have the same value there as in the program.
'use strict';

/** What a use that fails gives in a declaration that is being read. It is no data. */
const UNKNOWN = { literal: '(() => {})' };

class Answers {
  /**
   * A use in a template may be expanded many times, so each has a list.
   * @type {Map<string, unknown[]>}
   */
  #answers = new Map();
  /**
   * How many of its list each use has taken, in the program or in the declaration being read.
   * @type {Map<string, number>}
   */
  #taken = new Map();
  #takenInProgram = this.#taken;

  /**
   * @param {string} use
   * @param {() => unknown} compute
   */
  of(use, compute) {
    const answers = this.#answers.get(use) ?? [];
    this.#answers.set(use, answers);
    const turn = this.#taken.get(use) ?? 0;
    try {
      answers[turn] ??= compute();
    } catch (error) {
      // It may need the very statement that is being read, which its neighbours can do without.
      if (this.#taken !== this.#takenInProgram) return UNKNOWN;
      throw error;
    }
    this.#taken.set(use, turn + 1);
    return answers[turn];
  }

  /**
   * @template Result
   * @param {() => Result} read Expands a declaration, apart from the program.
   */
  replaying(read) {
    const outer = this.#taken;
    this.#taken = new Map();
    try {
      return read();
    } finally {
      this.#taken = outer;
    }
  }
}

module.exports = { Answers };
