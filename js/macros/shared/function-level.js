// The expressions whose meaning comes from the function around them: `await`, `yield`, `this`,
// `arguments` and `super`. A macro that moves code into a function of its own must see to them.
'use strict';

/** @typedef {{ type: string, [field: string]: any }} Node An ESTree node. */
/** @typedef {{ token: { value: unknown, inner?: Syntax[], parts?: Syntax[] } }} Syntax */

/**
 * Calls `replace` on the nodes that belong to the function around `tree`, and puts in what it
 * gives.
 * @param {any} tree A node, or a field of one.
 * @param {boolean} entersArrows They share `this` with that function, but not `await`.
 * @param {(node: Node) => Node | void} replace
 * @returns {any}
 */
function mapOwnNodes(tree, entersArrows, replace) {
  if (Array.isArray(tree)) return tree.map((item) => mapOwnNodes(item, entersArrows, replace));
  if (typeof tree?.type !== 'string') return tree;
  const replacement = replace(tree);
  if (replacement) return replacement;
  const fields = Object.keys(tree).filter((field) => isOwnCode(tree, field, entersArrows));
  const copy = {
    ...tree,
    ...Object.fromEntries(
      fields.map((field) => [field, mapOwnNodes(tree[field], entersArrows, replace)]),
    ),
  };
  if (copy.shorthand && copy.value.type === 'Identifier')
    copy.shorthand = copy.key.name === copy.value.name;
  return copy;
}

/**
 * @param {Node} node
 * @param {string} field
 * @param {boolean} entersArrows
 */
function isOwnCode({ type, computed }, field, entersArrows) {
  if (field === 'key' || field === 'property') return computed;
  if (type === 'ArrowFunctionExpression') return entersArrows;
  if (type === 'PropertyDefinition' || type === 'AccessorProperty') return field !== 'value';
  return !['FunctionExpression', 'FunctionDeclaration', 'StaticBlock'].includes(type);
}

/**
 * Whether fully expanded code awaits, yields or delegates with `yield*`.
 * @param {Syntax[]} code
 * @param {(code: Syntax[]) => unknown} toAst
 */
function suspensionsIn(code, toAst) {
  const found = { awaits: false, yields: false, delegates: false };
  // Most code has neither word, and is spared the tree.
  if (!mentionsSuspension(code)) return found;
  mapOwnNodes(toAst(code), false, (node) => {
    found.awaits ||= node.type === 'AwaitExpression';
    found.yields ||= node.type === 'YieldExpression';
    found.delegates ||= node.delegate === true;
  });
  return found;
}

/**
 * @param {Syntax[]} code
 * @returns {boolean}
 */
function mentionsSuspension(code) {
  return code.some(
    ({ token }) =>
      token.value === 'await' ||
      token.value === 'yield' ||
      mentionsSuspension(token.inner ?? token.parts ?? []),
  );
}

/**
 * Makes code fit to move into a generator, which cannot be an arrow: `this` and `arguments` become
 * the given identifiers. `used` has those that it needed, and `superNode` is what cannot move.
 * @param {unknown} tree
 * @param {{ this: Node, arguments: Node }} standIns
 */
function detach(tree, standIns) {
  /** @type {Set<string>} */
  const used = new Set();
  /** @type {Node | undefined} */
  let superNode;
  const detached = mapOwnNodes(tree, true, (node) => {
    if (node.type === 'Super') superNode ??= node;
    const isThis = node.type === 'ThisExpression' || node.name === 'this';
    if (!isThis && !(node.type === 'Identifier' && node.name === 'arguments')) return undefined;
    used.add(isThis ? 'this' : 'arguments');
    return {
      ...(isThis ? standIns.this : standIns.arguments),
      type: node.type === 'JSXIdentifier' ? node.type : 'Identifier',
    };
  });
  return { detached, used, superNode };
}

module.exports = { detach, suspensionsIn };
