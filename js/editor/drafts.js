// What to show a checker for a question at a place where the code is unfinished.
//
// A use that lacks a name does not expand. So a marker is put in its place, and taken out of the
// expansion again. If that is not enough, the checker gets the use as it was written.
'use strict';

const { MARKER, wordStart } = require('../analysis/index.js');
const { View } = require('../checking/view.js');
const { moved, usesApartFrom } = require('./forecast.js');
const { Projection } = require('./projection.js');
const { skeletonOf } = require('./skeleton.js');
const { applied, difference, shifted, touches } = require('./spans.js');

/** @import { Expectation } from '../analysis/types.js' */
/** @import { Edit } from './types.js' */
/** @import { Workspace } from './workspace.js' */

/** @typedef {{ projection: Projection, positions: number[] }} Draft */

const MOST_REPAIRS = 3;

/** An edit of only these leaves a name, or a chain of them, what it was to a macro. */
const TYPING = /^[\p{ID_Continue}$.?]*$/u;

/**
 * The use at an offset that has failed, or that a macro has passed on with a group left open.
 * @param {View['analysis']} analysis
 * @param {number} offset
 */
function unfinishedUse({ uses, syntaxErrors }, offset) {
  const unclosed = syntaxErrors.filter(({ message }) => message.includes('never closed'));
  return uses.findLast(
    (use) =>
      touches(use, offset) &&
      (use.result === null || unclosed.some(({ start }) => use.start < start && start < offset)),
  );
}

/**
 * What the unfinished use at an offset lacks: a name where it went wrong, a comma or a closer.
 * @param {View} view
 * @param {number} offset
 * @returns {Edit | undefined}
 */
function repairAt({ source, analysis }, offset) {
  const failed = unfinishedUse(analysis, offset);
  if (!failed) return undefined;
  const errors = [...analysis.diagnostics, ...analysis.syntaxErrors].filter(
    ({ start }) => start >= failed.start && source.slice(failed.end, start).trim() === '',
  );
  for (const { start, message } of errors) {
    const closer = { '(': ')', '[': ']', '{': '}' }[source[start]];
    if (closer && start < offset && message.includes('never closed')) {
      const at = offset + source.slice(offset).search(/[^\p{ID_Continue}$]|$/u);
      return { start: at, end: at, text: closer };
    }
    const at = source.slice(0, start).trimEnd().length;
    if (/[-+*/%&|^<>=!?:.,]/.test(source[at - 1])) return { start: at, end: at, text: MARKER };
    if (offset <= at && message.includes('expected `,`')) return { start: at, end: at, text: ',' };
  }
  return undefined;
}

/**
 * The expansion of the source with some insertions, which are then taken out of both.
 * @param {Workspace} workspace
 * @param {View} view That of the source, or of the source with the marker.
 * @param {number} offset
 */
function repaired(workspace, view, offset) {
  /** @type {Edit[]} */
  const undoing = [];
  let [attempt, at] = [view, offset];
  for (let repairs = 0; ; repairs++) {
    const projection = Projection.of(attempt);
    if (!unfinishedUse(attempt.analysis, at))
      return undoing.reduceRight((result, edit) => result.edited(edit), projection);
    const repair = repairs < MOST_REPAIRS && repairAt(attempt, at);
    if (!repair) return Projection.of(view).withFailedUse(offset) ?? Projection.of(view);
    const source = applied(attempt.source, repair);
    const { analysis } = workspace.inspect(view.file, source);
    if (!analysis) return Projection.of(view);
    undoing.push({ start: repair.start, end: repair.start + repair.text.length, text: '' });
    if (repair.start < at) at = shifted(at, repair);
    attempt = new View(view.file, source, analysis, []);
  }
}

/**
 * For a question about what is at an offset.
 * @param {Workspace} workspace
 * @param {View} view
 * @param {number} offset
 * @returns {Draft}
 */
function draftAt(workspace, view, offset) {
  const projection = repaired(workspace, view, offset);
  return { projection, positions: projection.positionsOf(offset) };
}

/**
 * For a question about what may come at an offset. It also says what patterns expect there, which
 * may take an expansion unless the use has failed.
 * @param {Workspace} workspace
 * @param {string} file
 * @param {number} offset
 * @returns {(Draft & { view: View, expected: () => Expectation[], hasFailed: boolean }) | undefined}
 *   Nothing if the file has no macros. The view may be of a slightly different text.
 */
function draftToComplete(workspace, file, offset) {
  const source = workspace.sourceOf(file);
  const start = wordStart(source, offset);
  const last = workspace.lastViewOf(file) ?? workspace.viewOf(file);
  if (!last) return undefined;
  const marker = { start: offset, end: offset + MARKER.length, text: '' };
  const marked = applied(source, { start: offset, end: offset, text: MARKER });
  const quick = withoutExpanding(last, source, start, offset);
  if (quick) {
    const expected = () => expectedAt(workspace, last, marked, start);
    return { ...quick, view: last, expected, hasFailed: false };
  }

  const { analysis, expected } = workspace.inspect(file, marked, { probe: start });
  if (!analysis) return undefined;
  const view = new View(file, marked, analysis, []);
  let projection = repaired(workspace, view, offset);
  const isInMacro = [...analysis.uses, ...analysis.definitions.filter((d) => d.file === file)].some(
    (span) => touches(span, offset),
  );
  // Such as a name after `export`, which sweet.js 0.7 took for a macro's.
  if (projection.copiesOf(marker).length === 0 && !isInMacro) projection = skeletonOf(view);
  const positions = projection.copiesOf(marker).map((copy) => copy.start);
  const hasFailed = analysis.useAt(start)?.result === null;
  return {
    projection: projection.edited(marker),
    positions,
    view,
    expected: () => expected,
    hasFailed,
  };
}

/**
 * What patterns expect where a name starts. It expands only the uses around that.
 * @param {Workspace} workspace
 * @param {View} view Of a text that differs from the marked one only there.
 * @param {string} marked
 * @param {number} start
 */
function expectedAt(workspace, view, marked, start) {
  const { file, source, analysis } = view;
  if (marked[start - 1] === '.' && marked[start - 2] !== '.') return [];
  const before = { start: source.slice(0, start).trimEnd().length, end: start };
  const apart = usesApartFrom(analysis, before);
  if (apart.length === analysis.uses.length) return [];
  const edit = difference(source, marked);
  const skipped = apart.map((span) => moved(span, edit));
  return workspace.inspect(file, marked, { probe: start, skipped }).expected;
}

/**
 * Most completions follow a key that has only added to a name in text that macros pass on.
 * @param {View} view
 * @param {string} source
 * @param {number} start Of the name that is being typed.
 * @param {number} offset
 * @returns {Draft | undefined}
 */
function withoutExpanding(view, source, start, offset) {
  const edit = difference(view.source, source);
  const isEdited = view.source !== source;
  if (!TYPING.test(edit.text + view.source.slice(edit.start, edit.end))) return undefined;
  if (isEdited && !touches({ start: start - 2, end: offset }, edit.start)) return undefined;
  const isMember = source[start - 1] === '.';
  const isAfterFailure = view.analysis.uses.some(
    ({ result, end, name }) =>
      result === null && name.start <= start && source.slice(end, start).trim() === '',
  );
  if (isAfterFailure || (start === offset && !isMember)) return undefined;
  const projection = isEdited ? Projection.of(view).edited(edit) : Projection.of(view);
  const typed = { start: isMember ? start - 1 : start, end: offset };
  const [copy] = projection.copiesOf(typed);
  const isCopied =
    copy && projection.text.slice(copy.start, copy.end) === source.slice(typed.start, offset);
  return isCopied ? { projection, positions: [copy.end] } : undefined;
}

module.exports = { draftAt, draftToComplete };
