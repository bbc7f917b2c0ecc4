// Takes a fix of the expansion to the source, or refuses it.
//
// A fix may change only text that is a copy of one unbroken stretch of the source. So it never
// writes what a macro wrote into the file, nor removes a use, a definition or a macro's import.
'use strict';

const { analyze } = require('../index.js');
const { DEFUSED } = require('./directives.js');

/** @import { Analysis, Span } from '../analysis/types.js' */
/** @import { Expansion } from './expansion.js' */
/** @typedef {import('eslint').Rule.Fix} Fix */
/** @typedef {Span & { text: string }} Edit */

/**
 * Rules often replace a whole node to change one word. This is the part that differs.
 * @param {string} code
 * @param {Fix} fix
 * @returns {Edit}
 */
function narrowed(code, { range: [start, end], text }) {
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
function mendsTemplate({ code, analysis }, fix) {
  const { start, end } = narrowed(code, fix);
  const touched = analysis.ranges.filter((range) =>
    start === end
      ? range.code.start <= start && start <= range.code.end
      : range.code.start < end && start < range.code.end,
  );
  return touched.length > 0 && touched.every(({ kind }) => kind === 'template');
}

/**
 * @param {Expansion} expansion
 * @param {Fix} fix
 * @returns {Edit | undefined}
 */
function editOf({ source, code, analysis }, fix) {
  const { start, end, text } = narrowed(code, fix);
  const places = analysis.ranges
    .filter((range) => range.kind === 'verbatim')
    .filter((range) => range.code.start <= start && end <= range.code.end)
    .map((range) => range.source.start + start - range.code.start);
  // An insertion between two copies could go to either side of what has left the source there.
  if (new Set(places).size !== 1) return undefined;
  const edit = { start: places[0], end: places[0] + end - start, text };
  if (source.slice(edit.start, edit.end) !== code.slice(start, end)) return undefined;
  const foreign = [DEFUSED, ...Object.keys(analysis.names)];
  return foreign.some((word) => text.includes(word)) ? undefined : edit;
}

/** @param {Analysis} analysis */
const outlineOf = ({ uses, diagnostics, syntaxErrors }) =>
  JSON.stringify([
    uses.map(({ definition, rule }) => [definition.macro, rule]),
    diagnostics.some(({ severity }) => severity === 'error'),
    syntaxErrors.length,
  ]);

/**
 * Whether every use still takes the same rule after an edit in it or next to it.
 * @param {Expansion} expansion
 * @param {Edit} edit
 */
function keepsUses({ source, filename, analysis }, { start, end, text }) {
  const isNear = analysis.uses.some(
    (use) => source.slice(use.end, start).trim() + source.slice(end, use.start).trim() === '',
  );
  if (!isNear) return true;
  const edited = source.slice(0, start) + text + source.slice(end);
  return outlineOf(analyze(edited, { filename })) === outlineOf(analysis);
}

/**
 * @param {Expansion} expansion
 * @param {Fix[]} fixes What each report of one problem offers. A macro may have repeated the code.
 * @returns {Fix | undefined}
 */
function fixInSource(expansion, fixes) {
  const { source, analysis } = expansion;
  const [edit, ...others] = fixes.map((fix) => editOf(expansion, fix));
  if (!edit || others.some((other) => JSON.stringify(other) !== JSON.stringify(edit)))
    return undefined;
  // What is right for one copy may be wrong for another, of which the rule said nothing.
  if (analysis.toCode(edit.start, edit.end).length > fixes.length) return undefined;
  if (!keepsUses(expansion, edit)) return undefined;
  // The whole range keeps other fixes away from the code that this one relies on.
  const whole = analysis.toSource(...fixes[0].range);
  const [start, end] = [Math.min(whole.start, edit.start), Math.max(whole.end, edit.end)];
  const text = source.slice(start, edit.start) + edit.text + source.slice(edit.end, end);
  return { range: [start, end], text };
}

module.exports = { fixInSource, mendsTemplate };
