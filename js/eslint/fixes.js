// Takes a fix of the expansion to the source, or refuses it.
//
// A fix may change only copied text, and must carry whatever lies between the copies along as it
// is. So it never writes what a macro wrote into the file, nor removes a use, a definition or a
// macro's import. Near a use it must also give the expansion that the rule asked for: parentheses
// that are needless in `f(a) * 2` are not in `(a |> f) * 2`.
'use strict';

const { analyzeAnyModule } = require('../checking/shared.js');
const { DEFUSED } = require('./directives.js');

/** @import { Span } from '../analysis/types.js' */
/** @import { Expansion } from './expansion.js' */
/** @typedef {import('eslint').Rule.Fix} Fix */
/** @typedef {Span & { text: string }} Edit */

/**
 * Rules often replace a whole node to change one word. This is the part that differs.
 * @param {string} code
 * @param {Fix} fix
 * @returns {Edit}
 */
function narrowed(code, { range: [start, end], text: defused }) {
  const text = defused.replaceAll(DEFUSED, 'eslint-');
  let [from, to] = [0, text.length];
  while (start < end && from < to && code[start] === text[from])
    [start, from] = [start + 1, from + 1];
  while (start < end && from < to && code[end - 1] === text[to - 1]) [end, to] = [end - 1, to - 1];
  return { start, end, text: text.slice(from, to) };
}

/**
 * Whether a fix changes only what a macro wrote. Then the problem is the macro's.
 * @param {Expansion} expansion
 * @param {Fix} fix
 */
function mendsTemplate({ analysis }, fix) {
  const { start, end } = narrowed(analysis.code, fix);
  const touched = analysis.ranges.filter((range) =>
    start === end
      ? range.code.start <= start && start <= range.code.end
      : range.code.start < end && start < range.code.end,
  );
  return touched.length > 0 && touched.every(({ kind }) => kind === 'template');
}

/**
 * @param {string} text
 * @param {Edit} edit
 */
const applied = (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end);

/**
 * @param {Expansion} expansion
 * @param {Edit} edit Of the code.
 * @returns {Edit | undefined} Of the source.
 */
function editInSource({ source, analysis }, { start, end, text }) {
  const copies = analysis.ranges.filter(({ kind }) => kind === 'verbatim');
  const whole = copies.filter(({ code }) => code.start <= start && end <= code.end);
  const places = new Set(whole.map((range) => range.source.start + start - range.code.start));
  // An insertion between two copies could go to either side of what has left the source there.
  if (places.size > 1) return undefined;
  for (const place of places) return { start: place, end: place + end - start, text };

  const first = copies.find(({ code }) => code.start <= start && start <= code.end);
  const last = copies.findLast(({ code }) => code.start <= end && end <= code.end);
  if (!first || !last || first.source.end > last.source.start) return undefined;
  const between = analysis.code.slice(first.code.end, last.code.start);
  const around = text.split(between);
  if (between.trim() === '' || around.length !== 2) return undefined;
  return {
    start: first.source.start + start - first.code.start,
    end: last.source.start + end - last.code.start,
    text: around.join(source.slice(first.source.end, last.source.start)),
  };
}

/**
 * Whether an edit of the source makes just these edits of the code.
 * @param {Expansion} expansion
 * @param {Edit} edit
 * @param {Edit[]} wanted
 */
function gives({ source, filename, analysis }, edit, wanted) {
  const { code, uses, diagnostics } = analyzeAnyModule(applied(source, edit), {
    filename,
  }).analysis;
  const expected = wanted.toSorted((a, b) => b.start - a.start).reduce(applied, analysis.code);
  return (
    withoutLayout(code) === withoutLayout(expected) &&
    uses.length === analysis.uses.length &&
    uses.every(({ rule }, index) => rule === analysis.uses[index].rule) &&
    diagnostics.every(({ severity }) => severity !== 'error')
  );
}

/**
 * Whether a copy goes on past a semicolon on each side of an edit. Then no macro's name has left its
 * statement, as one does an import, and the edit is not worth another expansion.
 * @param {Expansion} expansion
 * @param {Edit} edit
 */
function isAmidPlainCode({ source, analysis }, { start, end }) {
  const before = Math.max(source.lastIndexOf(';', start - 1), 0);
  const after = source.includes(';', end) ? source.indexOf(';', end) + 1 : source.length;
  return analysis.ranges.some(
    (range) =>
      range.kind === 'verbatim' && range.source.start <= before && after <= range.source.end,
  );
}

/** A helper's name has a hash of its module's text. @param {string} code */
const withoutLayout = (code) => code.replace(/\s+|\$[0-9a-f]{8}\b/g, '');

/**
 * @param {Expansion} expansion
 * @param {Fix[]} fixes What each report of one problem offers. A macro may have repeated the code.
 * @returns {Fix | undefined}
 */
function fixInSource(expansion, fixes) {
  const { source, analysis, masked } = expansion;
  const wanted = fixes.map((fix) => narrowed(analysis.code, fix));
  const edit = wanted[0] && editInSource(expansion, wanted[0]);
  if (!edit || Object.keys(analysis.names).some((name) => edit.text.includes(name)))
    return undefined;
  if (masked.some(({ start, end }) => edit.start < end && start < edit.end)) return undefined;
  const near = analysis.uses.filter(
    (use) => (source.slice(use.end, edit.start) + source.slice(edit.end, use.start)).trim() === '',
  );
  const isPlain = near.length === 0 && masked.length === 0 && isAmidPlainCode(expansion, edit);
  if (!isPlain && !gives(expansion, edit, wanted)) return undefined;

  // ESLint makes no two fixes at once whose ranges meet. So the range covers what the rule relied
  // on, and for a change of grouping the uses too, since that was checked without any other.
  const regroups = /[()]/.test(edit.text + source.slice(edit.start, edit.end));
  const claimed = [edit, analysis.toSource(...fixes[0].range), ...(regroups ? near : [])];
  const start = Math.min(...claimed.map((span) => span.start));
  const end = Math.max(...claimed.map((span) => span.end));
  const text = source.slice(start, edit.start) + edit.text + source.slice(edit.end, end);
  return { range: [start, end], text };
}

module.exports = { fixInSource, mendsTemplate };
