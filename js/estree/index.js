// Code as data: the core's SWC trees become ESTree (from-swc/), and ESTree nodes become tokens
// again (to-tokens/). Each half loads on first use, since `isNode` is asked of every template hole.
'use strict';

/** @import { Tree, WireToken } from '../protocol/index.js' */
/** @import { Node } from './types.js' */

/**
 * The `Program` of a `parse` job, with source positions.
 * @param {Tree} tree Used up by the call.
 * @returns {Node}
 */
function toEstree(tree) {
  return require('./from-swc/index.js').convert(tree);
}

/**
 * An expression or statement whose names remember their tokens. Several statements give an array.
 * @param {Tree} tree Used up by the call.
 * @returns {Node | Node[]}
 */
function toAst(tree) {
  const ast = require('./from-swc/index.js').convert(tree);
  return Array.isArray(ast) && ast.length === 1 ? ast[0] : ast;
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

module.exports = { toEstree, toAst, isNode, nodeToTokens };
