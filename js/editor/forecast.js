// The view of a file with many uses after a small edit, without expanding them all again.
//
// Most edits are to text that macros only pass on. To see that this one is, the uses around it are
// expanded alone, before and after. What the other uses make of it is not seen, such as a name that
// now clashes with one of theirs. So a forecast only serves until the typing pauses.
'use strict';

const { Ranges } = require('../analysis/ranges.js');
const { View } = require('../checking/view.js');
const { Projection } = require('./projection.js');
const { applied, difference, encloses, meet, shifted } = require('./spans.js');

/** @import { Analysis, Definition } from '../analysis/types.js' */
/** @import { Edit, Span } from './types.js' */

/** @typedef {(source: string, skipped: Span[]) => Analysis | undefined} Analyze */

/** With fewer, expanding them all is quick enough. */
const MANY_USES = 20;

/** @type {WeakMap<View, { skipped: string, analysis?: Analysis }>} */
const partials = new WeakMap();

/**
 * @template {Span} Some
 * @param {Some} span
 * @param {Edit} edit
 * @returns {Some}
 */
const moved = (span, edit) =>
  span.end < edit.start
    ? span
    : { ...span, start: shifted(span.start, edit), end: shifted(span.end, edit) };

/**
 * The uses that have nothing to do with a span, in the form in which they are skipped.
 * @type {(analysis: Analysis, span: Span) => Span[]}
 */
function usesApartFrom({ uses }, span) {
  const around = uses.filter((use) => meet(use, span));
  const apart = uses.filter((use) => !around.some((outer) => encloses(outer, use)));
  return apart.map(({ name, end }) => ({ start: name.start, end }));
}

/** @type {(source: string, analysis: Analysis, edit: Edit) => Projection} */
const passedOn = (source, { code, ranges }, edit) =>
  new Projection(source, code, ranges).edited(edit);

/** The places that macros have written into its code are those before the edit. */
class Forecast extends View {
  #before;
  #edit;

  /**
   * @param {View} before
   * @param {Edit} edit
   * @param {Analysis} analysis
   */
  constructor(before, edit, analysis) {
    super(before.file, applied(before.source, edit), analysis, []);
    this.#before = before;
    this.#edit = edit;
  }

  /** @type {View['offsetOfLocation']} */
  offsetOfLocation(line, column) {
    return shifted(this.#before.offsetOfLocation(line, column), this.#edit);
  }
}

/** @type {(view: View, edit: Edit, syntaxErrors: Analysis['syntaxErrors']) => View} */
function edited(view, edit, syntaxErrors) {
  const { file, source, analysis } = view;
  const projection = passedOn(source, analysis, edit);
  /** @param {Definition} each */
  const definitionOf = (each) =>
    each.file === file ? { ...moved(each, edit), name: moved(each.name, edit) } : each;
  const all = projection.ranges.map((range) =>
    range.template?.file === file ? { ...range, template: moved(range.template, edit) } : range,
  );
  const uses = analysis.uses.map((use) => ({
    ...moved(use, edit),
    name: moved(use.name, edit),
    definition: definitionOf(use.definition),
  }));
  const ranges = new Ranges(all);
  /** @type {Analysis} */
  const after = {
    ...analysis,
    code: projection.text,
    ranges: all,
    uses,
    definitions: analysis.definitions.map(definitionOf),
    exports: analysis.exports.map((each) => ({
      ...each,
      definition: definitionOf(each.definition),
    })),
    syntaxErrors,
    toSource: (start, end) => ranges.toSource(start, end),
    toCode: (start, end) => ranges.toCode(start, end),
    useAt: (offset) => uses.findLast(({ start, end }) => start <= offset && offset <= end),
  };
  return new Forecast(view, edit, after);
}

/**
 * Nothing if the file must be expanded.
 * @param {View} view The last that was no forecast.
 * @param {string} source
 * @param {Analyze} analyze
 */
function forecast(view, source, analyze) {
  const { analysis } = view;
  if (analysis.uses.length < MANY_USES || analysis.diagnostics.length > 0) return undefined;
  if (source === view.source) return view;
  const edit = difference(view.source, source);
  const isInCopy = analysis.ranges.some(
    (range) =>
      range.kind === 'verbatim' && range.source.start < edit.start && encloses(range.source, edit),
  );
  if (!isInCopy) return undefined;
  // A use would fail for the missing name. The checker says as much, and goes on giving types.
  const end = edit.start + edit.text.length;
  if (/^[\w$)\]?]\.[\s,;)\]}]/.test(source.slice(end - 2, end + 1))) return edited(view, edit, []);

  const skipped = usesApartFrom(analysis, edit);
  let partial = partials.get(view);
  if (partial?.skipped !== JSON.stringify(skipped)) {
    partial = { skipped: JSON.stringify(skipped), analysis: analyze(view.source, skipped) };
    partials.set(view, partial);
  }
  const after = analyze(
    source,
    skipped.map((span) => moved(span, edit)),
  );
  if (!partial.analysis || !after || after.diagnostics.length > 0) return undefined;
  const isPassedOn = passedOn(view.source, partial.analysis, edit).text === after.code;
  return isPassedOn ? edited(view, edit, after.syntaxErrors) : undefined;
}

module.exports = { forecast, moved, usesApartFrom };
