// Where the stepper stops.
//
// An inner step is one that a package takes with a use of its own. It belongs to a fold, that of
// the user's use which led to it. While a fold is closed, its steps that follow one another are one
// stop. Steps keep their order, so a fold has a further stop wherever other steps come between.

import { isEdited } from '../program.js';

/** @import { TraceStep } from '../../../js/index.js' */

/**
 * @typedef {object} Fold
 * @property {number | null} owner The step of the user's use, or null if the trace does not tell.
 * @property {number} size How many inner steps it has.
 * @property {boolean} isOpen
 */

/** @typedef {{ from: number, to: number, fold?: Fold }} Stop The steps from `from`, without `to`. */

/**
 * A macro may expand a helper under the name of its own use, as `comptime` does, so that errors
 * are reported there. That step ends just before its own.
 * @param {TraceStep} step
 * @param {TraceStep | undefined} next
 */
function borrowsName({ macro, use }, next) {
  const isBare = use.endLine === use.line && use.endColumn === use.column + macro.length;
  if (!isBare || next?.macro !== macro) return false;
  const { file, line, column, endLine, endColumn } = next.use;
  const startsThere = file === use.file && line === use.line && column === use.column;
  return startsThere && (endLine > use.endLine || endColumn > use.endColumn);
}

/**
 * @param {TraceStep[]} steps
 * @returns {(Fold | undefined)[]} By step, for the inner ones and their owners.
 */
export function findFolds(steps) {
  /** @type {(Fold | undefined)[]} */
  const folds = steps.map(() => undefined);
  /** @type {Fold} */
  const ownerless = { owner: null, size: 0, isOpen: false };
  for (const [index, step] of steps.entries()) {
    if (isEdited(step.rule.place.file)) continue;
    const isBorrowed = borrowsName(step, steps[index + 1]);
    if (isEdited(step.use.file) && !isBorrowed) continue;
    const owner = isBorrowed ? index + 1 : step.parent;
    const fold = owner === null ? ownerless : (folds[owner] ??= { owner, size: 0, isOpen: false });
    fold.size++;
    folds[index] = fold;
  }
  return folds;
}

/**
 * @param {(Fold | undefined)[]} folds
 * @returns {Stop[]} The first is before any step.
 */
export function stopsOf(folds) {
  /** @type {Stop[]} */
  const stops = [{ from: 0, to: 0 }];
  for (const [index, fold] of folds.entries()) {
    const last = stops[stops.length - 1];
    if (fold && !fold.isOpen && fold === last.fold) last.to++;
    else stops.push({ from: index, to: index + 1, fold });
  }
  return stops;
}

/**
 * The step that a stop is about: of a closed fold, the user's use.
 * @param {Stop} stop
 */
export function subjectOf({ from, to, fold }) {
  if (fold && !fold.isOpen) return fold.owner;
  return from < to ? from : null;
}
