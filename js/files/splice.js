// Puts a text together from pieces of others, and its source map from theirs.
'use strict';

const { decode, encode } = require('@jridgewell/sourcemap-codec');

/** @import { SourceMap } from './maps.js' */
/** @typedef {import('@jridgewell/sourcemap-codec').SourceMapSegment} Segment */

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/**
 * The line and column, from 0, at which a text ends.
 * @param {string} text
 */
function endOf(text) {
  const lines = text.split(LINE_BREAK);
  return { line: lines.length - 1, column: lines[lines.length - 1].length };
}

/**
 * The map of a text that is its own source, word by word.
 * @param {string} text
 * @param {string} source
 * @returns {SourceMap}
 */
function identityMap(text, source) {
  const lines = text
    .split(LINE_BREAK)
    .map((content, line) =>
      Array.from(
        content.matchAll(/^|[\w$]+|\S/g),
        ({ index }) => /** @type {Segment} */ ([index, 0, line, index]),
      ),
    );
  return {
    version: 3,
    file: source,
    sources: [source],
    sourcesContent: [text],
    names: [],
    mappings: encode(lines),
  };
}

class Splice {
  code = '';
  /** @type {Segment[][]} */
  #lines = [[]];
  #column = 0;
  /** @type {Map<string, string>} With their content. The first to give one wins. */
  #sources = new Map();
  /** @type {string[]} */
  #names = [];

  /**
   * Gives a function that appends a stretch of `code`, or other text in its place.
   * @param {string} code
   * @param {SourceMap} [map]
   * @returns {(start: number, end: number, replacement?: string) => void}
   */
  from(code, map) {
    const lines = decode(map?.mappings ?? '');
    const sources = (map?.sources ?? []).map((source, index) => {
      if (!this.#sources.has(source)) this.#sources.set(source, map?.sourcesContent?.[index] ?? '');
      return [...this.#sources.keys()].indexOf(source);
    });
    const firstName = this.#names.length;
    this.#names = this.#names.concat(map?.names ?? []);

    return (start, end, replacement) => {
      const from = endOf(code.slice(0, start));
      const text = replacement ?? code.slice(start, end);
      text.split(LINE_BREAK).forEach(({ length }, index) => {
        if (index > 0) {
          this.#lines.push([]);
          this.#column = 0;
        }
        const left = index === 0 ? from.column : 0;
        const right = left + (replacement === undefined ? length : Math.min(length, 1));
        for (const [column, ...origin] of lines[from.line + index] ?? []) {
          if (column < left || column >= right) continue;
          const segment = [column - left + this.#column, ...origin];
          if (origin.length > 0) segment[1] = sources[segment[1]];
          if (origin.length > 3) segment[4] += firstName;
          this.#lines[this.#lines.length - 1].push(/** @type {Segment} */ (segment));
        }
        this.#column += length;
      });
      this.code += text;
    };
  }

  /** @returns {Omit<SourceMap, 'file'>} */
  map() {
    return {
      version: 3,
      sources: [...this.#sources.keys()],
      sourcesContent: [...this.#sources.values()],
      names: this.#names,
      mappings: encode(this.#lines),
    };
  }
}

module.exports = { Splice, endOf, identityMap };
