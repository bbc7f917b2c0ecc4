// SWC's tree to ESTree, children first and without recursion, so that no depth overflows the stack.
// A converter sees children that are already ESTree, and adjusts those whose shape depends on their
// parent.
'use strict';

const { Builder } = require('./builder.js');

/** @type {import('../types.js').Converters} */
const CONVERTERS = {
  ...require('./expressions.js').converters,
  ...require('./objects.js').converters,
  ...require('./statements.js').converters,
  ...require('./functions.js').converters,
  ...require('./classes.js').converters,
  ...require('./modules.js').converters,
  ...require('./jsx.js').converters,
  ...require('./types.js').converters,
  ...require('./type-declarations.js').converters,
};

/**
 * @param {import('../../protocol/index.js').Tree} tree
 * @returns {any}
 */
function convert(tree) {
  const build = new Builder(tree);
  const root = { ast: tree.ast };

  // Every slot that holds an object, parents before their children.
  /** @type {Record<string, any>[]} */
  const holders = [root];
  const keys = ['ast'];
  for (let slot = 0; slot < holders.length; slot++) {
    const parent = holders[slot][keys[slot]];
    for (const key in parent) {
      if (key === 'span' || typeof parent[key] !== 'object' || parent[key] === null) continue;
      holders.push(parent);
      keys.push(key);
    }
  }

  for (let slot = holders.length - 1; slot >= 0; slot--) {
    const swc = holders[slot][keys[slot]];
    if (typeof swc.type !== 'string') continue;
    const converter = CONVERTERS[swc.type];
    if (!converter) throw new Error(`${swc.type} has no counterpart in ESTree`);
    const node = converter(swc, build);
    holders[slot][keys[slot]] = build.isPlaced(node) ? node : build.at(swc.span, node);
  }
  return root.ast;
}

module.exports = { convert };
