// The uses of one file that never ended or ran out of time. They are followed through edits and
// left out of later analyses, so that each costs its time limit once.
'use strict';

const { Lines } = require('../checking/lines.js');
const { blanked, difference, meet, shifted, touches } = require('./spans.js');

/** @import { Analysis, LocatedDiagnostic } from '../analysis/types.js' */
/** @import { Span } from './types.js' */

/** @typedef {Span & { name: string, diagnostic: LocatedDiagnostic }} Runaway From its name on. */

class Runaways {
  #source;
  #uses;
  #definitions;

  /**
   * @param {string} [source]
   * @param {Runaway[]} [uses]
   * @param {Span[]} [definitions] The file's own.
   */
  constructor(source = '', uses = [], definitions = []) {
    this.#source = source;
    this.#uses = uses;
    this.#definitions = definitions;
  }

  get isEmpty() {
    return this.#uses.length === 0;
  }

  /**
   * Where they are in a later text.
   * @param {string} source
   */
  in(source) {
    if (this.isEmpty) return [];
    const edit = difference(this.#source, source);
    return this.#uses
      .map((use) => ({ ...use, start: shifted(use.start, edit), end: shifted(use.end, edit) }))
      .filter(({ start, end, name }) => start < end && source.startsWith(name, start));
  }

  /**
   * A later text in which they are harmless, for the files that import it.
   * @param {string} source
   */
  removedFrom(source) {
    return this.in(source).reduce(blanked, source);
  }

  /**
   * Whether a later text may have mended one.
   * @param {string} source
   */
  areAffectedBy(source) {
    if (this.isEmpty || source === this.#source) return false;
    const edit = difference(this.#source, source);
    return [...this.#uses, ...this.#definitions].some((span) => meet(span, edit));
  }

  /**
   * Those to leave out next time. It adds the errors of those that were left out to the analysis.
   * @param {string} file
   * @param {string} source
   * @param {Analysis} analysis
   * @param {Span[]} found Those that this analysis ran into.
   */
  after(file, source, analysis, found) {
    const kept = this.in(source);
    if (kept.length + found.length === 0) return new Runaways();
    const lines = new Lines(source);
    for (const { start, end, diagnostic } of kept) {
      const { line, character } = lines.positionOf(start);
      const [row, column] = [line + 1, character + 1];
      const place = { file, line: row, column, endLine: row, endColumn: column, start, end };
      analysis.diagnostics.push({ ...diagnostic, ...place, notes: [] });
    }
    const added = found.flatMap((span) => {
      const use = analysis.uses.find(({ name }) => name.start === span.start);
      const diagnostic = use && analysis.diagnostics.find(({ start }) => touches(use, start));
      if (!diagnostic) return [];
      return [
        {
          start: span.start,
          end: use.end,
          name: source.slice(use.name.start, use.name.end),
          diagnostic,
        },
      ];
    });
    const definitions = analysis.definitions.filter((each) => each.file === file);
    return new Runaways(source, [...kept, ...added], definitions);
  }
}

module.exports = { Runaways };
