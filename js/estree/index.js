// Code as data. The core writes ESTree as JSON, which only lacks the values of a few literals.
// to-tokens/ turns nodes into tokens again, and loads on first use.
'use strict';

const { cookRegex } = require('../syntax/cook.js');

/** @import { Tree, WireToken } from '../protocol/index.js' */
/** @import { Node } from './types.js' */

/**
 * Gives its BigInts and regular expressions their values, and its nodes their comments.
 * @param {Tree} tree
 * @returns {any} A node, or the statements of `toAst`.
 */
function toEstree({ ast, routes, comments }) {
  /** @type {any[]} */
  const path = [ast];
  for (let index = 0; index < routes.length; index += 2) {
    const depth = /** @type {number} */ (routes[index]);
    const key = routes[index + 1];
    const node = path[depth];
    if (key !== null) path[depth + 1] = node[key];
    else if (node.regex) node.value = cookRegex(node.regex.pattern, node.regex.flags);
    else node.value = BigInt(node.bigint);
  }
  if (comments) require('./comments.js').attachComments(path[0], comments);
  return ast;
}

/**
 * Whether a value has the type of an ESTree node. `{ type: 'circle' }` is plain data.
 * @param {any} value
 * @returns {value is Node}
 */
function isNode(value) {
  return (
    typeof value?.type === 'string' && require('./to-tokens/printer.js').isNodeType(value.type)
  );
}

/**
 * The tokens of a node. An expression or type of several tokens is one group, so that it stays a
 * unit.
 * @param {Node} node
 * @param {(text: string) => WireToken[]} readText
 * @param {WireToken} atToken Gives its context and position to whatever has none.
 * @returns {WireToken[]}
 */
function nodeToTokens(node, readText, atToken) {
  return require('./to-tokens/index.js').nodeToTokens(node, readText, atToken);
}

module.exports = { toEstree, isNode, nodeToTokens };
