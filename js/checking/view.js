// A file with macros as a type checker reads it, and the way back to its source.
//
// The text is the expansion, with TypeScript's names for `.sjs` files and without the directives
// at uses. After it come the bodies of case macros, and a stamp.
'use strict';

const { createHash } = require('node:crypto');
const { isTypeScript } = require('../files/kinds.js');
const { caseBodies } = require('./bodies.js');
const { directivesAtUses, withoutDirectives } = require('./directives.js');
const { Lines } = require('./lines.js');
const { SUFFIX, placesForSuffix } = require('./names.js');
const { sharedDeclarations } = require('./shared.js');

/** @import { Analysis, CodeRange } from '../analysis/types.js' */

/**
 * A checker skips a file whose text it has seen, but an edit can move a problem or change a helper
 * and leave the expansion alone. So the text ends with a hash, in white space, which nothing emits.
 * @param {string[]} parts
 */
function stampOf(parts) {
  const hash = createHash('sha256').update(parts.join('\0')).digest();
  return `\n${hash.readUIntBE(0, 6).toString(2).replaceAll('0', ' ').replaceAll('1', '\t')}`;
}

/**
 * @param {CodeRange[]} ranges
 * @param {number[]} places
 */
function withSuffixes(ranges, places) {
  /** @param {number} offset */
  const moved = (offset) => offset + SUFFIX.length * places.filter((at) => at < offset).length;
  return ranges.flatMap((range) => {
    const { kind, code, source } = range;
    if (kind !== 'verbatim')
      return [{ ...range, code: { start: moved(code.start), end: moved(code.end) } }];
    /** @type {CodeRange[]} */
    const parts = [];
    let start = code.start;
    let inText = moved(start);
    for (const end of [...places.filter((at) => code.start <= at && at < code.end), code.end]) {
      const [from, to] = [start, end].map((offset) => source.start + offset - code.start);
      const copy = { start: inText, end: moved(end) };
      parts.push({ kind, code: copy, source: { start: from, end: to } });
      if (end === code.end) break;
      [start, inText] = [end, copy.end + SUFFIX.length];
      const suffix = { start: copy.end, end: inText };
      parts.push({ kind: 'added', code: suffix, source: { start: to, end: to } });
    }
    return parts;
  });
}

class View {
  /** Offsets of the expansion. */
  #suffixes;
  #expansionEnd;
  #appended;
  /** @type {View | undefined} What to emit from, if the macros gave the checker something else. */
  toRun;

  /**
   * @param {string} file
   * @param {string} source
   * @param {Analysis} analysis
   * @param {string[]} hashes Those of whatever else it depends on.
   */
  constructor(file, source, analysis, hashes) {
    this.file = file;
    this.source = source;
    this.analysis = analysis;
    this.directives = directivesAtUses(source, file, analysis);
    const code = withoutDirectives(analysis, this.directives);
    this.#suffixes = placesForSuffix(code, file);
    const expansion = [0, ...this.#suffixes]
      .map((start, index) => code.slice(start, this.#suffixes[index]))
      .join(SUFFIX);
    this.#expansionEnd = expansion.length;
    // An unclosed bracket or comment would take in the bodies.
    const hasBodies = isTypeScript(file) && analysis.syntaxErrors.length === 0;
    this.#appended = hasBodies ? caseBodies(source, file, analysis) : [];
    this.#appended.push(...sharedDeclarations(source, file, analysis));
    const stamp = stampOf([
      source,
      ...hashes,
      ...analysis.assets.map(({ text }) => text),
      ...analysis.diagnostics.map(({ message }) => message),
    ]);
    this.text = expansion + this.#appended.map(({ text }) => text).join('') + stamp;
  }

  /**
   * The analysis's ranges as they lie in the text, with those of the bodies. The stamp has none.
   * @returns {CodeRange[]}
   */
  get ranges() {
    const { ranges } = this.analysis;
    const all = this.#suffixes.length === 0 ? [...ranges] : withSuffixes(ranges, this.#suffixes);
    let start = this.#expansionEnd;
    for (const { text, from } of this.#appended) {
      const code = { start, end: (start += text.length) };
      const { length } = this.source;
      if (from === undefined)
        all.push({ kind: 'added', code, source: { start: length, end: length } });
      else all.push({ kind: 'verbatim', code, source: { start: from, end: from + text.length } });
    }
    return all;
  }

  /**
   * Where in the source a place is that a macro had from `locationOf`.
   * @param {number} line
   * @param {number} column
   */
  offsetOfLocation(line, column) {
    return new Lines(this.source).offsetOf(line - 1, column - 1);
  }

  /** @param {number} offset */
  #inExpansion(offset) {
    let at = offset;
    for (const place of this.#suffixes) if (at > place) at = Math.max(place, at - SUFFIX.length);
    return at;
  }

  /**
   * Where a span of the text came from. It is `scaffolding` if it only holds the bodies.
   * @param {number} start
   * @param {number} end
   * @returns {Omit<ReturnType<Analysis['toSource']>, 'kind'> & {
   *   kind: CodeRange['kind'] | 'body' | 'scaffolding' }}
   */
  toSource(start, end) {
    if (start < this.#expansionEnd)
      return this.analysis.toSource(this.#inExpansion(start), this.#inExpansion(end));
    let at = this.#expansionEnd;
    for (const { text, from } of this.#appended) {
      if (start < at + text.length) {
        if (from === undefined) return { start: 0, end: 0, kind: 'scaffolding' };
        const length = Math.min(end - at, text.length);
        return { start: from + start - at, end: from + length, kind: 'body' };
      }
      at += text.length;
    }
    return { start: this.source.length, end: this.source.length, kind: 'verbatim' };
  }
}

module.exports = { View };
