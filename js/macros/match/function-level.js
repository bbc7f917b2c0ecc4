// What in some code takes its meaning from the function around it, and so minds being moved.
'use strict';

/** @typedef {{ type: string, [field: string]: any }} Node An ESTree node. */

const FUNCTIONS = ['FunctionExpression', 'FunctionDeclaration', 'StaticBlock'];

/**
 * @param {Node} node
 * @param {string} field
 * @param {boolean} entersArrows
 */
function isOwn({ type, computed }, field, entersArrows) {
  if (field === 'key' || field === 'property') return computed;
  if (type === 'ArrowFunctionExpression') return entersArrows;
  if (type === 'PropertyDefinition' || type === 'AccessorProperty') return field !== 'value';
  return !FUNCTIONS.includes(type);
}

/**
 * The nodes that belong to the function around a tree.
 * @param {any} tree A node, or a field of one.
 * @param {boolean} entersArrows They share `this` with that function, but not `await`.
 * @param {Node[]} nodes
 */
function ownNodes(tree, entersArrows, nodes = []) {
  if (Array.isArray(tree)) for (const item of tree) ownNodes(item, entersArrows, nodes);
  if (typeof tree?.type !== 'string') return nodes;
  nodes.push(tree);
  for (const field of Object.keys(tree))
    if (isOwn(tree, field, entersArrows)) ownNodes(tree[field], entersArrows, nodes);
  return nodes;
}

/** @typedef {ReturnType<typeof flowOf>} Flow */

/** @param {Node} tree */
function flowOf(tree) {
  const nodes = ownNodes(tree, false);
  /** @param {string} wanted */
  const has = (wanted) => nodes.some(({ type, kind }) => type === wanted || kind === wanted);
  const yields = has('YieldExpression');
  const losesSuper = yields && ownNodes(tree, true).some(({ type }) => type === 'Super');
  return {
    awaits: has('AwaitExpression') || has('await using') || nodes.some((node) => node.await),
    yields,
    delegates: nodes.some((node) => node.delegate),
    breaks: has('BreakStatement'),
    isBound: has('ReturnStatement') || has('ContinueStatement') || has('var') || losesSuper,
  };
}

/**
 * Makes a tree fit for a generator, which cannot be an arrow: `this` and `arguments` become names.
 * @param {Node} tree
 * @param {(word: string) => Node} nameFor
 */
function detach(tree, nameFor) {
  for (const node of ownNodes(tree, true)) {
    if (node.shorthand && node.key.name === 'arguments')
      Object.assign(node, { shorthand: false, key: { ...node.key } });
    const word = node.type === 'ThisExpression' ? 'this' : node.name;
    if (word !== 'this' && word !== 'arguments') continue;
    const type = node.type === 'JSXIdentifier' ? node.type : 'Identifier';
    Object.assign(node, nameFor(word), { type });
  }
}

/**
 * A generator without a type takes what it is sent from the type that is expected of its `yield`s.
 * This has them expect nothing, and leaves them the type that the outer generator gives.
 * @param {Node} tree
 */
function shieldYields(tree) {
  for (const node of ownNodes(tree, false)) {
    if (node.type !== 'YieldExpression' || node.delegate) continue;
    Object.assign(node, {
      type: 'TSSatisfiesExpression',
      expression: { ...node },
      typeAnnotation: { type: 'TSUnknownKeyword' },
    });
  }
}

module.exports = { detach, flowOf, shieldYields };
