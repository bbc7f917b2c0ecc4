// The shape of a file with macros, where its expansion does not show it.
'use strict';

const { isUsers } = require('../analysis/ranges.js');
const { flatten } = require('../checking/bodies.js');
const { ownDefinitions } = require('./mentions.js');
const { encloses } = require('./spans.js');
const { Tokens } = require('./tokens.js');

/** @import { Analysis, Use } from '../analysis/types.js' */
/** @import { View } from '../checking/view.js' */
/** @import { Projection } from './projection.js' */
/** @import { Span } from './types.js' */

/**
 * The groups of several lines in uses and definitions, with their delimiters.
 * @param {View} view
 * @returns {Span[]}
 */
function foldsOf(view) {
  const { file, source, analysis } = view;
  const macros = [...analysis.uses, ...ownDefinitions(view)];
  return flatten(Tokens.of(file, source).trees).filter(
    (tree) =>
      tree.children &&
      source.slice(tree.start, tree.end).includes('\n') &&
      macros.some((span) => encloses(span, tree)),
  );
}

/**
 * What an item of the outline covers. A variable that a macro declares, such as one that a pattern
 * binds, would cover all of the use, and so be taken for the place of every cursor in it.
 * @param {View} view
 * @param {{ span: Span, name: Span, isPlainVariable: boolean }} item In the source.
 */
function extentOf({ analysis }, { span, name, isPlainVariable }) {
  const use = isPlainVariable && analysis.useAt(name.start);
  return !encloses(span, name) || (use && encloses(span, use)) ? name : span;
}

/**
 * Where an inlay hint goes, if it is about the user's code: a type after a name, or a parameter's
 * name in a call that the user wrote.
 * @type {(projection: Projection, position: number) => number | undefined}
 */
function hintOffset(projection, position) {
  const before = projection.toSource({ start: Math.max(0, position - 1), end: position });
  return isUsers(before) ? before.end : undefined;
}

/**
 * All that a use has become. Its parts may lie apart, and code between them is left out.
 * @param {Analysis} analysis
 * @param {Use} use
 */
function expansionOf({ code, ranges }, use) {
  /** @type {Span[]} */
  const parts = [];
  for (const range of ranges) {
    const { source } = range;
    const [start, end] = [Math.max(source.start, use.start), Math.min(source.end, use.end)];
    if (start >= end || (!isUsers(range) && !encloses(use, source))) continue;
    const shift = range.code.start - source.start;
    const part =
      range.kind === 'verbatim' ? { start: start + shift, end: end + shift } : range.code;
    const last = parts.at(-1);
    const isNear = last && !/\S.*\n.*\S/s.test(code.slice(last.end, part.start));
    if (isNear) last.end = part.end;
    else parts.push({ ...part });
  }
  return balanced(parts.map((part) => unindented(code, part)).join('\n// ...\n'));
}

/**
 * The closers of a use around it follow a use's code in the same range.
 * @param {string} code
 */
function balanced(code) {
  const bare = code.replace(/(["'`])(?:\\.|(?!\1).)*\1/g, '');
  const count = (/** @type {RegExp} */ pattern) => bare.match(pattern)?.length ?? 0;
  const excess = count(/[)\]}]/g) - count(/[([{]/g);
  return excess > 0 ? code.replace(new RegExp(`(?:\\s*[)\\]}][,;]?){${excess}}$`), '') : code;
}

/** @type {(code: string, span: Span) => string} */
function unindented(code, { start, end }) {
  const line = code.slice(code.lastIndexOf('\n', start) + 1, start + 1);
  const indent = /^[ \t]*/.exec(line)?.[0] ?? '';
  return code.slice(start, end).trim().replaceAll(`\n${indent}`, '\n');
}

module.exports = { expansionOf, extentOf, foldsOf, hintOffset };
