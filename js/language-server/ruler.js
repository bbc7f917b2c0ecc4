// A text, and the way between its offsets and the protocol's positions. One is made for each long
// expansion, so it must be quick to make, which a `TextDocument` is not.
'use strict';

const { Lines } = require('../checking/lines.js');

/** @import { Position, Range } from 'vscode-languageserver' */
/** @import { Span } from '../editor/types.js' */

/** The protocol knows no others. */
const ENDINGS = /\r\n?|\n/g;

class Ruler {
  /** @type {Lines | undefined} */
  #found;

  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }

  get #lines() {
    return (this.#found ??= new Lines(this.text, ENDINGS));
  }

  /**
   * No position is in or past a line's ending.
   * @type {(line: number, character: number) => number}
   */
  #within(line, character) {
    const text = this.#lines.textOf(line);
    const ending = text.endsWith('\r\n') ? 2 : Number(text.endsWith('\n') || text.endsWith('\r'));
    return Math.max(0, Math.min(character, text.length - ending));
  }

  /** @param {Position} position */
  offset({ line, character }) {
    return line < 0 ? 0 : this.#lines.offsetOf(line, this.#within(line, character));
  }

  /** @param {number} offset */
  position(offset) {
    const { line, character } = this.#lines.positionOf(offset);
    return { line, character: this.#within(line, character) };
  }

  /** @param {Range} range */
  span({ start, end }) {
    return { start: this.offset(start), end: this.offset(end) };
  }

  /** @param {Span} span */
  range({ start, end }) {
    return { start: this.position(start), end: this.position(end) };
  }
}

module.exports = { Ruler };
