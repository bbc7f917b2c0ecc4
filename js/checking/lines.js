// Between offsets and lines, as TypeScript counts them: all from 0.
'use strict';

const ENDINGS = /\r\n|[\n\r\u2028\u2029]/g;

class Lines {
  #text;
  #starts = [0];

  /**
   * @param {string} text
   * @param {RegExp} [endings] With the flag `g`.
   */
  constructor(text, endings = ENDINGS) {
    this.#text = text;
    while (endings.test(text)) this.#starts.push(endings.lastIndex);
  }

  get count() {
    return this.#starts.length;
  }

  /**
   * @param {number} line
   * @param {number} [character]
   */
  offsetOf(line, character = 0) {
    return Math.min((this.#starts[line] ?? Infinity) + character, this.#text.length);
  }

  /** @param {number} offset */
  positionOf(offset) {
    let [line, past] = [0, this.#starts.length];
    while (past - line > 1) {
      const middle = (line + past) >>> 1;
      if (this.#starts[middle] > offset) past = middle;
      else line = middle;
    }
    return { line, character: offset - this.#starts[line] };
  }

  /** @param {number} line */
  textOf(line) {
    return this.#text.slice(this.offsetOf(line), this.offsetOf(line + 1));
  }
}

module.exports = { Lines };
