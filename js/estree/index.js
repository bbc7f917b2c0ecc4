// Code as data. The core writes ESTree as steps, which build.js runs. to-tokens/ turns nodes into
// tokens again, and loads on first use.
'use strict';

const { build } = require('./build.js');

/** @import { Tree, WireToken } from '../protocol/index.js' */
/** @import { Node } from './types.js' */

/** @type {typeof import('./to-tokens/index.js') | undefined} */
let loaded;
const toTokens = () => (loaded ??= require('./to-tokens/index.js'));

/**
 * @param {Tree} tree
 * @returns {any} A node, or the statements of `toAst`.
 */
function toEstree(tree) {
  const [ast, comments] = build(tree);
  if (comments) require('./comments.js').attachComments(ast, comments);
  return ast;
}

/**
 * Whether a value has the type of an ESTree node. `{ type: 'circle' }` is plain data.
 * @param {any} value
 * @returns {value is Node}
 */
function isNode(value) {
  return typeof value?.type === 'string' && toTokens().isNodeType(value.type);
}

/**
 * The tokens of a node. An expression or type of several tokens is one group, so that it stays a
 * unit.
 * @param {Node} node
 * @param {WireToken} atToken Gives its context and position to whatever has none.
 * @returns {WireToken[]}
 */
function nodeToTokens(node, atToken) {
  return toTokens().nodeToTokens(node, atToken);
}

module.exports = { toEstree, isNode, nodeToTokens };
