// Where a script must tell sandbox/thrown.js of the values that it throws or rejects with.
//
// Nothing outside the script sees a `throw` in an async function. The `reject` of an executor could
// be seen by replacing `Promise`, but that changes the order in which promises settle.

import { parse } from 'acorn';

/** @import { AnyNode } from 'acorn' */
/** @import { Insertion } from '../types.js' */

/** The sandbox runs the script as the body of a function. */
const OPENING = 'async () => {';

/**
 * There are none if the script has a syntax error, which the engine will report.
 * @param {string} script
 */
function nodesOf(script) {
  /** @type {AnyNode[]} */
  const nodes = [];
  try {
    nodes.push(parse(`${OPENING}${script}\n}`, { ecmaVersion: 'latest' }));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  for (const node of nodes)
    for (const child of Object.values(node).flat()) if (child?.type) nodes.push(child);
  return nodes;
}

/**
 * @param {string} script
 * @returns {Insertion[]} In the order of the script. None has a line break.
 */
export function findProbes(script) {
  /** @type {Insertion[]} */
  const insertions = [];
  /** @type {(probe: string, detail: string | number, node: AnyNode) => void} */
  const wrap = (probe, detail, { start, end }) =>
    void insertions.push(
      { at: start - OPENING.length, text: ` ${probe}(${detail}, (` },
      { at: end - OPENING.length, text: '))' },
    );

  for (const node of nodesOf(script)) {
    if (node.type === 'ThrowStatement') {
      wrap('__thrown', node.start, node.argument);
    } else if (node.type === 'NewExpression') {
      const isPromise = node.callee.type === 'Identifier' && node.callee.name === 'Promise';
      const [executor] = node.arguments;
      if (isPromise && executor && executor.type !== 'SpreadElement')
        wrap('__executor', 'Promise', executor);
    }
  }
  return insertions.sort((one, other) => one.at - other.at);
}
