// Between offsets and ESLint's lines and columns, which count from 1.
'use strict';

class Lines {
  #starts;

  /** @param {string} text */
  constructor(text) {
    this.text = text;
    const breaks = text.matchAll(/\r\n|[\r\n\u2028\u2029]/g);
    this.#starts = [0, ...Array.from(breaks, (found) => found.index + found[0].length)];
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  offsetAt(line, column) {
    const start = this.#starts[Math.max(line, 1) - 1] ?? this.text.length;
    return Math.min(start + Math.max(column, 1) - 1, this.text.length);
  }

  /** @param {number} offset */
  placeAt(offset) {
    const index = this.#starts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - this.#starts[index] + 1 };
  }

  /** @param {import('../analysis/types.js').Span} span */
  placeOf({ start, end }) {
    const { line: endLine, column: endColumn } = this.placeAt(end);
    return { ...this.placeAt(start), endLine, endColumn };
  }
}

module.exports = { Lines };
