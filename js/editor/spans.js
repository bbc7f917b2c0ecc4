// Small sums on spans and edits.
'use strict';

/** @import { Edit, Span } from './types.js' */

/**
 * Its ends count, since a cursor stands between characters.
 * @type {(span: Span, offset: number) => boolean}
 */
const touches = ({ start, end }, offset) => start <= offset && offset <= end;

/** @type {(a: Span, b: Span) => boolean} */
const meet = (a, b) => a.start <= b.end && b.start <= a.end;

/** @type {(outer: Span, inner: Span) => boolean} */
const encloses = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;

/** @type {(text: string, edit: Edit) => string} */
const applied = (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end);

/**
 * With an operand of the same length and lines in place of a span.
 * @type {(text: string, span: Span) => string}
 */
const blanked = (text, { start, end }) =>
  applied(text, { start, end, text: `0${text.slice(start + 1, end).replace(/[^\r\n]/g, ' ')}` });

/**
 * Where an offset is after an edit. One inside the edit comes to its start.
 * @type {(offset: number, edit: Edit) => number}
 */
const shifted = (offset, { start, end, text }) =>
  offset >= end ? offset + text.length - (end - start) : Math.min(offset, start);

/** Strings are compared much faster than their characters one by one. */
const STRIDES = [4096, 64, 1];

/**
 * The one edit that makes a text into another.
 * @type {(before: string, after: string) => Edit}
 */
function difference(before, after) {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  /** @type {(text: string, step: number) => string} */
  const nextOfHead = (text, step) => text.slice(head, head + step);
  for (const step of STRIDES)
    while (head + step <= most && nextOfHead(before, step) === nextOfHead(after, step))
      head += step;
  /** @type {(text: string, step: number) => string} */
  const nextOfTail = (text, step) => text.slice(text.length - tail - step, text.length - tail);
  for (const step of STRIDES)
    while (head + tail + step <= most && nextOfTail(before, step) === nextOfTail(after, step))
      tail += step;
  // A position can be neither inside a character nor inside a line's ending.
  if (/[\r\uD800-\uDBFF]/.test(before.charAt(head - 1))) head--;
  if (tail > 0 && /[\n\uDC00-\uDFFF]/.test(before[before.length - tail])) tail--;
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => unknown} [keyOf] Those whose keys give the same JSON are one.
 */
function distinct(items, keyOf = (item) => item) {
  const seen = new Set();
  return items.filter((item) => seen.size < seen.add(JSON.stringify(keyOf(item))).size);
}

module.exports = { applied, blanked, difference, distinct, encloses, meet, shifted, touches };
