// The chain of a step: a use that the source had, a use in its result, and so on down to the step.

/** @import { Place, TraceStep } from '../../js/index.js' */

/**
 * @param {TraceStep[]} steps
 * @param {number} index
 * @returns {number[]} Indices of steps, ending with `index`.
 */
export function chainOf(steps, index) {
  const chain = [];
  for (let /** @type {number | null} */ at = index; at !== null; at = steps[at].parent)
    chain.push(at);
  return chain.toReversed();
}

/**
 * @param {Place} outer
 * @param {Place} inner
 */
function contains(outer, inner) {
  const fromStart = inner.line - outer.line || inner.column - outer.column;
  const toEnd = outer.endLine - inner.endLine || outer.endColumn - inner.endColumn;
  return outer.file === inner.file && fromStart >= 0 && toEnd >= 0;
}

/**
 * The last use of a chain that no template wrote. It need not be the first, since a macro hands on
 * the uses in its arguments.
 * @param {TraceStep[]} steps
 * @param {number[]} chain
 */
export function ownUseOf(steps, chain) {
  return chain.reduce((own, index) => (contains(steps[own].use, steps[index].use) ? index : own));
}
