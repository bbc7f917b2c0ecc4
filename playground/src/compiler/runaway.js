// Finds the recursion behind a compile that ran out of stack.
//
// A browser's stack ends long before the core's own limit, which would name the macro, and nothing
// of the compile survives that. So it is repeated with fewer steps, to see what its last ones were.

/** @import { Diagnostic, TraceStep } from '../../../js/index.js' */

/** How many of the last steps are looked at. */
const WINDOW = 32;

/** @typedef {(limit: number) => TraceStep[] | null} TraceUpTo Null if the stack ran out. */

/**
 * Nearly all the steps that can be taken.
 * @param {TraceUpTo} traceUpTo
 */
function stepsBeforeOverflow(traceUpTo) {
  /** @type {TraceStep[]} */
  let steps = [];
  let tooMany = Infinity;
  while (tooMany - steps.length > WINDOW) {
    const limit = Math.min(2 * steps.length + WINDOW, Math.floor((steps.length + tooMany) / 2));
    const more = traceUpTo(limit);
    if (more === null) tooMany = limit;
    else if (more.length < limit) return [];
    else steps = more;
  }
  return steps;
}

/** @param {TraceStep} step */
const placeOf = ({ use }) => `${use.file}:${use.line}:${use.column}`;

/**
 * A use outside any template is expanded once. So where every use is one that was met before, the
 * templates are feeding one another.
 * @param {TraceUpTo} traceUpTo
 * @returns {Diagnostic | null} Null if the depth is that of the source itself.
 */
export function findRunaway(traceUpTo) {
  const steps = stepsBeforeOverflow(traceUpTo);
  const earlier = new Set(steps.slice(0, -WINDOW).map(placeOf));
  const latest = steps.slice(-WINDOW);
  if (latest.length === 0 || !latest.every((step) => earlier.has(placeOf(step)))) return null;

  // The others may be helpers that each round calls. The recursion leads to a use of itself.
  const { macro, use } = latest.find((step) => step.result.includes(step.macro)) ?? latest[0];
  const message = `\`${macro}\` is still expanding at the greatest depth that a browser allows; a recursion may lack its base case`;
  return { ...use, severity: 'error', message, notes: [], frame: '' };
}
