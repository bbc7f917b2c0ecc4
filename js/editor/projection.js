// A text that a type checker is shown in place of a file, with the ways between the two.
//
// It is usually the expansion. For one question it may be a draft or the skeleton.
'use strict';

const { wordStart } = require('../analysis/index.js');
const { Ranges, isUsers } = require('../analysis/ranges.js');
const { asWritten } = require('../checking/words.js');
const { applied, encloses, shifted } = require('./spans.js');

/** @import { CodeRange } from '../analysis/types.js' */
/** @import { View } from '../checking/view.js' */
/** @import { Edit, Span } from './types.js' */

/** @type {WeakMap<View, Projection>} */
const ofViews = new WeakMap();

class Projection {
  isSkeleton = false;
  #ranges;

  /**
   * @param {string} source
   * @param {string} text
   * @param {CodeRange[]} ranges They cover the text.
   * @param {Map<string, string>} [names] The written name for each that only the text has.
   */
  constructor(source, text, ranges, names = new Map()) {
    this.source = source;
    this.text = text;
    this.ranges = ranges;
    this.names = names;
    this.#ranges = new Ranges(ranges);
  }

  /** @param {View} view */
  static of(view) {
    let projection = ofViews.get(view);
    if (!projection) {
      const { source, ranges, analysis } = view;
      const text = view.text.slice(0, ranges.at(-1)?.code.end ?? 0);
      projection = new Projection(source, text, ranges, new Map(Object.entries(analysis.names)));
      ofViews.set(view, projection);
    }
    return projection;
  }

  /** @param {Span} span */
  toSource({ start, end }) {
    return this.#ranges.toSource(start, end);
  }

  /**
   * The same, but only for what the user wrote in one piece.
   * @param {Span} span
   * @returns {Span | undefined}
   */
  toWritten(span) {
    const { start, end, kind } = this.toSource(span);
    if (!isUsers({ kind })) return undefined;
    const [shown, written] = [this.text.slice(span.start, span.end), this.source.slice(start, end)];
    return shown === written || this.reword(shown) === written ? { start, end } : undefined;
  }

  /** @param {Span} span */
  copiesOf({ start, end }) {
    return this.#ranges.toCode(start, end);
  }

  /**
   * Where a cursor in the source is in the text. It goes with the character after it if it can.
   * A name that has become both a variable and a key stands for the variable.
   * @param {number} offset
   */
  positionsOf(offset) {
    const copies = this.copiesOf({ start: offset, end: offset + 1 });
    const found = copies.length > 0 ? copies : this.copiesOf({ start: offset, end: offset });
    const positions = found.map(({ start }) => start);
    const variables = positions.filter((position) => !this.isKey(position));
    return variables.length > 0 ? variables : positions;
  }

  /**
   * Whether the name at a position of the text is that of a property.
   * @param {number} position
   */
  isKey(position) {
    const start = wordStart(this.text, position);
    const before = this.text.slice(Math.max(0, start - 80), start);
    if (/(?<!\.)\.$/.test(before)) return true;
    return /[{,]\s*$/.test(before) && /^[\w$]+\??:/.test(this.text.slice(start, start + 80));
  }

  /**
   * Whether a macro wrote the innermost parenthesis that is open at a position of the text.
   * @param {number} position
   */
  isInCallOfMacro(position) {
    for (let at = position - 1, depth = 0; at >= 0; at--) {
      if (this.text[at] === ')') depth++;
      else if (this.text[at] === '(' && depth-- === 0)
        return !isUsers(this.toSource({ start: at, end: at + 1 }));
    }
    return false;
  }

  /**
   * The least span of the text that has every copy from a span of the source.
   * @param {Span} span
   * @returns {Span}
   */
  cover(span) {
    let [start, end] = [this.text.length, 0];
    for (const range of this.ranges) {
      const { kind, code, source } = range;
      if (!isUsers(range) || source.end < span.start || span.end < source.start) continue;
      const isCopy = kind === 'verbatim';
      start = Math.min(start, code.start + (isCopy ? Math.max(0, span.start - source.start) : 0));
      end = Math.max(end, code.end - (isCopy ? Math.max(0, source.end - span.end) : 0));
    }
    return { start: Math.min(start, end), end };
  }

  /** @param {string} text Something that the checker says. */
  reword(text) {
    return asWritten(text, this.names, () => this.source);
  }

  /**
   * As if the source had been edited, and each macro had passed the edit on. It runs none.
   * @param {Edit} edit
   */
  edited(edit) {
    const growth = edit.text.length - (edit.end - edit.start);
    let [text, moved] = [this.text, 0];
    const ranges = this.ranges.map((range) => {
      const { kind, code, source } = range;
      if (moved === 0 && source.end < edit.start) return range;
      // An insertion continues what is before it.
      const isInside =
        encloses(source, edit) && (source.start < edit.start || edit.start < edit.end);
      const start = code.start + moved;
      if (isInside && kind === 'verbatim') {
        const at = start - source.start;
        text = applied(text, { start: at + edit.start, end: at + edit.end, text: edit.text });
        moved += growth;
      }
      const from = isInside ? source.start : shifted(source.start, edit);
      const to = shifted(source.end, edit);
      return {
        kind,
        code: { start, end: code.end + moved },
        source: { start: from, end: to },
        template: range.template,
      };
    });
    return new Projection(applied(this.source, edit), text, ranges, this.names);
  }

  /**
   * With the failed use at an offset as it was written. A checker makes some sense of most.
   * @param {number} offset
   */
  withFailedUse(offset) {
    const index = this.ranges.findLastIndex(
      ({ kind, source }) => kind === 'placeholder' && source.start <= offset,
    );
    if (index < 0) return undefined;
    const { code, source } = this.ranges[index];
    if (offset > source.end) return undefined;
    const written = this.source.slice(source.start, source.end);
    const edit = { ...code, text: written };
    const ranges = this.ranges.map((range, at) => ({
      ...range,
      kind: at === index ? /** @type {const} */ ('verbatim') : range.kind,
      code: { start: shifted(range.code.start, edit), end: shifted(range.code.end, edit) },
    }));
    return new Projection(this.source, applied(this.text, edit), ranges, this.names);
  }
}

module.exports = { Projection };
