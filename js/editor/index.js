// What an editor shows for macros, whichever type checker it has.
//
// An adapter shows its checker a projection in place of each file with macros, asks it at the
// positions that this service gives, and takes the answers back through a `Mapper`. What is about
// macros themselves is answered here. Nothing here knows a protocol, and nothing waits.
'use strict';

const { Category, Translator } = require('../checking/problems.js');
const { Catalogue } = require('./catalogue.js');
const { Completion } = require('./completion.js');
const { draftAt } = require('./drafts.js');
const { mentionAt, ownDefinitions } = require('./mentions.js');
const { Projection } = require('./projection.js');
const { skeletonOf } = require('./skeleton.js');
const { touches } = require('./spans.js');
const { expansionOf } = require('./structure.js');

const { Workspace } = require('./workspace.js');

/** @import { Problem } from '../checking/types.js' */
/** @import { View } from '../checking/view.js' */

class Service {
  workspace = new Workspace();
  #catalogue = new Catalogue(this.workspace);

  /**
   * Nothing for a file without macros.
   * @param {string} file
   */
  projectionOf(file) {
    const view = this.workspace.viewOf(file);
    return view && Projection.of(view);
  }

  /**
   * What to show the checker for a question about imports.
   * @param {string} file
   */
  skeletonOf(file) {
    const view = this.workspace.viewOf(file);
    return view && skeletonOf(view);
  }

  /** Those of all the project's files, by file. */
  skeletons() {
    const views = this.workspace.files.flatMap((file) => this.workspace.viewOf(file) ?? []);
    return new Map(views.map((view) => [view.file, skeletonOf(view)]));
  }

  /**
   * The macros that the project defines, if their names have some text.
   * @param {string} query
   */
  findDefinitions(query) {
    const views = this.workspace.files.flatMap((file) => this.workspace.viewOf(file) ?? []);
    const wanted = query.toLowerCase();
    return views
      .flatMap(ownDefinitions)
      .filter(({ macro }) => macro.toLowerCase().includes(wanted));
  }

  /**
   * What to show the checker for a question at an offset, and where to ask.
   * @param {string} file
   * @param {number} offset
   */
  draftAt(file, offset) {
    const view = this.workspace.viewOf(file);
    return view && draftAt(this.workspace, view, offset);
  }

  /**
   * The same for the call around an offset. It has no position in a call that a macro wrote.
   * @param {View} view
   * @param {number} offset
   */
  draftOfCall(view, offset) {
    const { projection, positions } = draftAt(this.workspace, view, offset);
    return { projection, position: positions.find((each) => !projection.isInCallOfMacro(each)) };
  }

  /**
   * @param {string} file
   * @param {number} offset
   */
  mentionAt(file, offset) {
    const view = this.workspace.viewOf(file);
    return view && mentionAt(view, offset);
  }

  /**
   * @param {string} file
   * @param {number} offset
   */
  complete(file, offset) {
    return new Completion(this.workspace, this.#catalogue, file, offset);
  }

  /**
   * The errors and warnings of a file's macros.
   * @param {string} file
   */
  macroProblems(file) {
    return new Translator(this.workspace).macroProblems([file]);
  }

  /**
   * The user's problems for a checker's, each of which keeps any further fields.
   * @template {Problem} Found
   * @param {string} file
   * @param {Found[]} problems
   * @param {{ checkJs?: unknown, noCheck?: unknown }} [options] Given if the type errors are among
   *   them, to which directives apply.
   */
  translate(file, problems, options) {
    const translator = new Translator(this.workspace);
    const view = this.workspace.viewOf(file);
    const errors = problems.filter(({ category }) => category <= Category.error);
    // Nobody can follow advice on what a macro wrote.
    const advice = problems.filter(
      ({ category, start, end }) =>
        category > Category.error && view?.toSource(start, end).kind !== 'template',
    );
    return /** @type {(Problem & Partial<Found>)[]} */ ([
      ...(options
        ? translator.translateTypeErrors(errors, [file], options)
        : translator.translate(errors)),
      ...translator.translate(advice),
    ]);
  }

  /**
   * The innermost use at an offset, with what it gives, or else why it has failed.
   * @param {string} file
   * @param {number} offset
   * @param {boolean} isOneStep
   */
  expand(file, offset, isOneStep) {
    this.workspace.settle();
    const view = this.workspace.viewOf(file);
    // What a macro writes for a checker is not what runs.
    const analysis = view?.analysis.isForChecker
      ? this.workspace.inspect(view.file, view.source, { isChecking: false }).analysis
      : view?.analysis;
    const use = analysis?.useAt(offset);
    if (!analysis || !use) return undefined;
    const failed = analysis.diagnostics.find(({ start }) => touches(use, start));
    const failure = failed?.message ?? `this use of \`${use.definition.macro}\` has failed`;
    if (use.result === null) return { use, failure };
    return { use, text: isOneStep ? use.result : expansionOf(analysis, use) };
  }
}

module.exports = { Service };
