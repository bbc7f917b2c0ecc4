// Finds the recursion behind a compile that ran out of stack.
//
// A browser's stack ends long before the core's own limit, which would name the macro, and nothing
// of the compile survives that. So it is repeated with fewer steps, to see what led to its last one.
// A use that is in that chain again and again is a recursion, and each time is a round.

import { chainOf, ownUseOf } from '../chain.js';
import { isEdited } from '../program.js';

/** @import { Diagnostic, Place, TraceStep } from '../../../js/index.js' */

const LEAST_STRIDE = 32;
/** With fewer, it is the templates that are deep. */
const LEAST_ROUNDS = 3;
/** Following a recursion to the stack's very end can take longer than a compile may. */
const ENOUGH_ROUNDS = 200;

/** @typedef {(limit: number) => TraceStep[] | null} TraceUpTo Null if the stack ran out. */

/** @param {Place} place */
const keyOf = ({ file, line, column }) => `${file}:${line}:${column}`;

/**
 * The chain of the last step that is known to come from the source.
 * @param {TraceStep[]} steps
 */
function latestChain(steps) {
  for (let index = steps.length - 1; index >= 0; index--) {
    const chain = chainOf(steps, index);
    if (isEdited(steps[chain[0]].use.file)) return chain;
  }
  return [];
}

/**
 * A round may pass through other macros. The one to mend is the user's, and writes its own name.
 * @param {TraceStep} step
 */
function suspicion({ macro, rule, use, result }) {
  const signs = [isEdited(use.file), isEdited(rule.place.file), result.includes(macro)];
  return signs.filter(Boolean).length;
}

/**
 * The rounds of the longest recursion in a chain, unless it has reached a base case.
 * @param {TraceStep[]} chain
 * @returns {TraceStep[]}
 */
function roundsIn(chain) {
  /** @type {Map<string, TraceStep[]>} */
  const byUse = new Map();
  for (const step of chain) {
    const key = keyOf(step.use);
    (byUse.get(key) ?? byUse.set(key, []).get(key))?.push(step);
  }
  const most = Math.max(...Array.from(byUse.values(), ({ length }) => length));
  // The chain may end in the middle of a round.
  const repeated = [...byUse.values()].filter(({ length }) => length > 1 && length >= most - 1);
  const [rounds = []] = repeated.toSorted((a, b) => suspicion(b[0]) - suspicion(a[0]));
  const rules = rounds.map(({ rule }) => keyOf(rule.place));
  const lastRule = rules.pop() ?? '';
  return rules.includes(lastRule) ? rounds : [];
}

/**
 * @param {TraceUpTo} traceUpTo
 * @returns {Diagnostic | null} Null if the steps show no recursion.
 */
export function findRunaway(traceUpTo) {
  /** @type {TraceStep[]} */
  let steps = [];
  /** @type {TraceStep[]} */
  let rounds = [];
  let tooMany = Infinity;
  while (steps.length + 1 < tooMany && rounds.length < ENOUGH_ROUNDS) {
    const stride = Math.min(Math.max(steps.length / 2, LEAST_STRIDE), (tooMany - steps.length) / 2);
    const limit = steps.length + Math.floor(stride);
    const more = traceUpTo(limit);
    if (more === null || more.length < limit) tooMany = limit;
    else [steps, rounds] = [more, roundsIn(latestChain(more).map((index) => more[index]))];
  }
  if (rounds.length < LEAST_ROUNDS) return null;

  const [{ macro, use }] = rounds;
  const own = steps[ownUseOf(steps, latestChain(steps))];
  return {
    ...use,
    severity: 'error',
    message: `\`${macro}\` is still expanding after ${rounds.length} nested uses, and goes too deep for a browser; a recursion may lack its base case`,
    notes: [{ ...own.use, message: `in the expansion of \`${own.macro}\`` }],
    frame: '',
  };
}
