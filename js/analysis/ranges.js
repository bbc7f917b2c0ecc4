// Between spans of the source and spans of its expansion.
'use strict';

/** @import { Analysis, CodeRange, Span } from './types.js' */

/** @param {Pick<CodeRange, 'kind'>} range */
const isUsers = ({ kind }) => kind === 'verbatim' || kind === 'alias';

/**
 * How many items come before the first of which `isPast` holds.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => boolean} isPast
 */
function countUntil(items, isPast) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The part of one side of a range that goes with a span of the other. Only a copy has parts.
 * @param {CodeRange} range
 * @param {'code' | 'source'} from
 * @param {Span} span
 * @returns {Span}
 */
function across(range, from, { start, end }) {
  const [here, there] = [range[from], range[from === 'code' ? 'source' : 'code']];
  if (range.kind !== 'verbatim') return { ...there };
  /** @param {number} offset */
  const move = (offset) =>
    there.start + Math.min(Math.max(offset, here.start), here.end) - here.start;
  return { start: move(start), end: move(end) };
}

class Ranges {
  #ranges;
  /** @type {CodeRange[] | undefined} */
  #copies;

  /** @param {CodeRange[]} ranges */
  constructor(ranges) {
    this.#ranges = ranges;
  }

  /** @type {Analysis['toSource']} */
  toSource(start, end = start) {
    const ranges = this.#ranges;
    if (ranges.length === 0) return { start: 0, end: 0, kind: 'added' };
    const index = Math.min(
      countUntil(ranges, ({ code }) => code.end > start),
      ranges.length - 1,
    );
    // A cursor just after the user's text belongs to that.
    const trails = start === end && start === ranges[index].code.start && !isUsers(ranges[index]);
    const first = trails && index > 0 && isUsers(ranges[index - 1]) ? index - 1 : index;
    const { kind, template } = ranges[first];
    const span = across(ranges[first], 'code', { start, end });
    for (let next = first + 1; next < ranges.length && ranges[next].code.start < end; next++) {
      const part = across(ranges[next], 'code', { start, end });
      span.start = Math.min(span.start, part.start);
      span.end = Math.max(span.end, part.end);
    }
    return template ? { ...span, kind, template } : { ...span, kind };
  }

  /** @type {Analysis['toCode']} */
  toCode(start, end = start) {
    const copies = (this.#copies ??= this.#ranges.filter(isUsers));
    const isEmpty = start === end;
    /** @type {Span[]} */
    const spans = [];
    /** @type {number | undefined} Where in the code the copy starts that has not ended yet. */
    let open;
    for (const range of copies) {
      const { source } = range;
      const part = () => across(range, 'source', { start, end });
      if (source.start <= start && (start < source.end || (isEmpty && start === source.end)))
        open = part().start;
      if (open === undefined || end > source.end || end < source.start) continue;
      if (end === source.start && !isEmpty) continue;
      if (spans.at(-1)?.start !== open)
        spans.push({ start: open, end: isEmpty ? open : part().end });
      open = undefined;
    }
    return spans;
  }
}

module.exports = { Ranges, isUsers };
