// From a checker's problems, which are about expansions, to the user's, which are about sources.
'use strict';

const path = require('node:path');
const { isTypeScript } = require('../files/kinds.js');
const { Lines } = require('./lines.js');
const { isGivenForSyntax } = require('./shared.js');
const { withUsersOperand } = require('./operands.js');
const { WORD, asWritten } = require('./words.js');
const { asWorded, contains } = require('./macro-errors.js');

/** @import { Sources } from './sources.js' */
/** @import { Directive, Message, Problem } from './types.js' */
/** @import { View } from './view.js' */

const Category = { warning: 0, error: 1, message: 3 };

/** Tools that read tsc's output want a number. TypeScript's own have at most five digits. */
const MACRO_CODE = 100000;
const MISSING_MODULE = 2307;
/** Also for an export that is missing, with each of its hints. */
const FAILED_IMPORT = new Set([MISSING_MODULE, 1192, 2305, 2459, 2460, 2613, 2614, 2724]);
/** Also of JSON, and of an import without names. */
const UNRESOLVED = new Set([MISSING_MODULE, 2732, 2882]);
/** Also for want of one property, of several, and of many. */
const NOT_ASSIGNABLE = new Set([2322, 2741, 2739, 2740]);
/** These open with the variable or the path that may be null, undefined or of any type. */
const UNFIT_OPERAND = new Set([18046, 18047, 18048, 18049]);
const UNUSED_DIRECTIVE = 2578;
const UNTYPED_MODULE = 7016;
const UNKNOWN_NAME = new Set([2304, 2552]);
const UNUSED_NAME = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205]);
/** Unreachable code, an unused label and an idle operand of a comma. */
const NEEDLESS_CODE = new Set([7027, 7028, 2695]);

const STALE_HELPER =
  'A macro needs that helper. Build the module again, since its output is of another version of its macros.';

/**
 * @param {Pick<Problem, 'file' | 'start' | 'end'>} place
 * @param {string} text
 * @returns {Problem}
 */
const problemAt = ({ file, start, end }, text, category = Category.message, code = MACRO_CODE) => ({
  file,
  start,
  end,
  code,
  category,
  message: { text, details: [] },
  related: [],
});

/**
 * Whether a name of that span is also written where a macro or a definition has swallowed it.
 * @param {View} view
 * @param {{ start: number, end: number }} span
 */
function isConsumed({ file, source, analysis }, span) {
  const names = new Set(source.slice(span.start, span.end).match(WORD));
  const own = analysis.definitions.filter((each) => path.resolve(each.file) === file);
  return [...analysis.uses, ...own].some(({ start, end }) =>
    Array.from(source.slice(start, end).matchAll(WORD)).some(
      ({ 0: word, index }) =>
        names.has(word) && analysis.toCode(start + index, start + index + word.length).length === 0,
    ),
  );
}

/**
 * A checker blames `return`, or the variable that is assigned to, for a wrong value. Where a macro
 * wrote only that word, as for an arm of `match`, the first line of the user's value is the better place.
 * @param {View} view
 * @param {Problem} problem
 */
function placeOf(view, { start, end, code }) {
  const span = view.toSource(start, end);
  const isReturn = view.text.slice(start, end) === 'return';
  const isTarget =
    NOT_ASSIGNABLE.has(code) &&
    span.kind === 'template' &&
    view.text.startsWith(' = ', end) &&
    !/(?:const|let|var) $/.test(view.text.slice(Math.max(0, start - 6), start));
  if (span.kind === 'verbatim' || !(isReturn || isTarget)) return span;
  const line = /^(?: = | ?)([^;\r\n]+)/.exec(view.text.slice(end));
  const stop = end + (line?.[0].length ?? 0);
  const value = line && view.toSource(stop - line[1].length, stop);
  return value && value.kind === 'verbatim' ? value : span;
}

/** It serves one report, and so may keep what it learns of the views. */
class Translator {
  #sources;
  /** @type {Map<string, string> | undefined} */
  #names;

  /** @param {Pick<Sources, 'views' | 'viewOf' | 'fileOf' | 'sourceOf'>} sources */
  constructor(sources) {
    this.#sources = sources;
  }

  /** @param {Problem} problem */
  #viewOf({ file }) {
    return file === undefined ? undefined : this.#sources.viewOf(file);
  }

  /**
   * @param {Message} message
   * @param {string | undefined} file
   * @returns {Message}
   */
  #reword({ text, details }, file) {
    const names = (this.#names ??= new Map(
      this.#sources.views.flatMap(({ analysis }) => Object.entries(analysis.names)),
    ));
    return {
      text: asWritten(text, names, () => (file ? this.#sources.sourceOf(file) : '')),
      details: details.map((detail) => this.#reword(detail, file)),
    };
  }

  /**
   * @param {Problem} problem
   * @returns {Problem}
   */
  #move(problem) {
    const message = this.#reword(problem.message, problem.file);
    /** @type {Problem[]} */
    const related = problem.related
      .filter((each) => this.#viewOf(each)?.toSource(each.start, each.end).kind !== 'scaffolding')
      .map((each) => ({ ...this.#move(each), related: [] }));
    const view = this.#viewOf(problem);
    if (!view || problem.file === undefined) return { ...problem, message, related };
    const { start, end, kind, template } = placeOf(view, problem);
    if (template) related.push(problemAt(template, 'The macro wrote that code here.'));
    if (kind === 'added' && FAILED_IMPORT.has(problem.code) && problem.code !== MISSING_MODULE)
      message.details.push({ text: STALE_HELPER, details: [] });
    if ((kind === 'template' || kind === 'alias') && UNFIT_OPERAND.has(problem.code)) {
      const written = template
        ? this.#sources.sourceOf(template.file).slice(template.start, template.end)
        : '';
      message.text = withUsersOperand(message.text, view, problem.start, written);
    }
    return { ...problem, file: this.#sources.fileOf(problem.file), start, end, message, related };
  }

  /**
   * Whether a problem is only a trace of the expansion, or repeats one of the macros'.
   * @param {Problem} problem
   * @param {Problem[]} all
   */
  #isArtefact(problem, all) {
    const view = this.#viewOf(problem);
    const { code, file, message } = problem;
    const unknown = UNKNOWN_NAME.has(code) && /'(\w+)'/.exec(message.text)?.[1];
    if (unknown && file && isGivenForSyntax(unknown, file, this.#sources.views)) return true;
    if (!view) return false;
    const span = view.toSource(problem.start, problem.end);
    if (span.kind === 'placeholder' || span.kind === 'scaffolding') return true;
    if (UNRESOLVED.has(code)) {
      const specifier = view.text.slice(problem.start + 1, problem.end - 1);
      if (view.analysis.assets.some((asset) => asset.specifier === specifier)) return true;
    }
    if (FAILED_IMPORT.has(code))
      return view.analysis.diagnostics.some(({ start }) => start === span.start);
    if (span.kind === 'added' || span.kind === 'template')
      return UNUSED_NAME.has(code) || NEEDLESS_CODE.has(code) || code === UNTYPED_MODULE;
    if (!UNUSED_NAME.has(code) || span.kind === 'body') return false;
    const unusedCopies = all.filter(
      (other) =>
        other.file === problem.file &&
        other.code === code &&
        view.toSource(other.start, other.end).start === span.start,
    );
    const copies = view.analysis.toCode(span.start, span.end);
    return unusedCopies.length < copies.length || isConsumed(view, span);
  }

  /**
   * Each problem once, at its place in the source.
   * @param {Problem[]} problems
   */
  translate(problems) {
    /** @type {Map<string, Problem>} */
    const byPlace = new Map();
    /** @type {Problem[]} */
    const worded = [];
    problems.forEach((problem, index) => {
      if (this.#isArtefact(problem, problems)) return;
      const view = this.#viewOf(problem);
      let moved = this.#move(problem);
      const inWords = view && asWorded(moved, view, MACRO_CODE);
      if (inWords) worded.push((moved = inWords));
      const { file, start, end, code, message } = moved;
      const key = view ? JSON.stringify([file, start, end, code, message]) : `${index}`;
      if (!byPlace.has(key)) byPlace.set(key, moved);
    });
    // The checker's own errors around such a place follow from what the macro has said better.
    return [...byPlace.values()].filter(
      (problem) =>
        problem.code === MACRO_CODE ||
        !worded.some((each) => each.file === problem.file && contains(problem, each)),
    );
  }

  /**
   * The same for type errors, which directives may cover.
   * @param {Problem[]} problems All those of the files.
   * @param {readonly string[]} files
   * @param {{ checkJs?: unknown, noCheck?: unknown }} options
   */
  translateTypeErrors(problems, files, { checkJs, noCheck }) {
    /** @type {Set<Directive>} */
    const used = new Set();
    const kept = this.translate(problems).filter((problem) => {
      const covering = this.#viewOf(problem)?.directives.findLast(
        ({ covers }) => covers.start <= problem.start && problem.start < covers.end,
      );
      if (covering) used.add(covering);
      return !covering;
    });
    for (const name of noCheck ? [] : files) {
      const view = this.#sources.viewOf(name);
      if (!view || /^\s*\/\/\s*@ts-nocheck/m.test(view.source)) continue;
      if (!isTypeScript(name) && !checkJs && !/^\s*\/\/\s*@ts-check/m.test(view.source)) continue;
      const file = this.#sources.fileOf(name);
      for (const directive of view.directives) {
        const { start, end, covers, expectsError } = directive;
        const isInFailedUse = view.analysis.ranges.some(
          ({ kind, source }) =>
            kind === 'placeholder' && source.start < covers.end && start < source.end,
        );
        if (!expectsError || used.has(directive) || isInFailedUse) continue;
        const text = "Unused '@ts-expect-error' directive.";
        kept.push(problemAt({ file, start, end }, text, Category.error, UNUSED_DIRECTIVE));
      }
    }
    return kept;
  }

  /**
   * The errors and warnings of the macros in those files.
   * @param {readonly string[]} files
   * @returns {Problem[]}
   */
  macroProblems(files) {
    const found = files.flatMap((name) =>
      (this.#sources.viewOf(name)?.analysis.diagnostics ?? []).map((diagnostic) => {
        const file = this.#sources.fileOf(name);
        const origin = this.#locate(diagnostic);
        const home = path.resolve(origin.file);
        const isAtHome = origin.start === diagnostic.start && home === path.resolve(file);
        const key = JSON.stringify([home, origin.start, diagnostic.message]);
        return { diagnostic, file, origin, isAtHome, key };
      }),
    );
    // A module's problem comes again for each of its users, in the same words.
    const said = new Set(found.filter(({ isAtHome }) => isAtHome).map(({ key }) => key));
    return found
      .filter(({ diagnostic, isAtHome, key }) => {
        const isNew = isAtHome || !said.has(key);
        if (diagnostic.severity === 'warning') said.add(key);
        return isNew;
      })
      .map(({ diagnostic: { start, end, message, severity, notes }, file, origin, isAtHome }) => ({
        ...problemAt({ file, start, end }, message, Category[severity]),
        related: [
          ...(isAtHome ? [] : [problemAt(origin, 'It arose here.')]),
          ...notes.map((note) => problemAt(this.#locate(note), note.message)),
        ],
      }));
  }

  /** @param {import('../protocol/diagnostics.js').Place} place */
  #locate({ file, line, column, endLine, endColumn }) {
    const lines = new Lines(this.#sources.sourceOf(file));
    const start = lines.offsetOf(line - 1, column - 1);
    return { file, start, end: Math.max(start, lines.offsetOf(endLine - 1, endColumn - 1)) };
  }
}

module.exports = { Category, MACRO_CODE, Translator, UNKNOWN_NAME };
