// An ESTree node to tokens. The node is copied with a placeholder for each name, literal and piece
// of text; the copy is printed and read; and the placeholders' tokens get their real spelling and
// origin. So the reader only ever sees words of the printer's own, and nothing in a node can become
// code.
'use strict';

const { PLACEHOLDER } = require('./leaves.js');
const { printNode } = require('./printer.js');
const { skeletonOf } = require('./skeleton.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Node, Origin } from '../types.js' */
/** @import { Leaf } from './leaves.js' */

const LINE_BREAK_BEFORE = 1;
const ONE_UNIT = 4;

const EXPRESSION =
  /^(?!JSXEmpty|JSXMember|TSEmptyBody)\w+Expression$|^(Identifier|Literal|TemplateLiteral|MetaProperty|JSXElement|JSXFragment|TSTypeAssertion)$/;
const TYPE = /^TS(?!Optional|Rest)\w+(Type|Keyword)$|^TSType(Reference|Query|Literal|Operator)$/;

/**
 * @param {WireToken} token
 * @param {Leaf[]} leaves
 * @param {Origin} origin For the tokens that have none of their own.
 * @returns {WireToken}
 */
function restore([kind, content, flags], leaves, origin) {
  let { context, start, end } = origin;
  if (Array.isArray(content))
    return [
      kind,
      content.map((child) => restore(child, leaves, origin)),
      flags,
      context,
      start,
      end,
      0,
    ];

  const spelling = content.replace(PLACEHOLDER, (_, index) => {
    const leaf = leaves[index];
    kind = leaf.kind ?? kind;
    if (leaf.origin) ({ context, start, end } = leaf.origin);
    return leaf.spelling;
  });
  return [kind, spelling, flags, context, start, end, 0];
}

/**
 * @param {Node} node
 * @param {(text: string) => WireToken[]} readText
 * @param {WireToken} atToken
 * @returns {WireToken[]}
 */
function nodeToTokens(node, readText, atToken) {
  const { skeleton, leaves } = skeletonOf(node);
  const isUnit = EXPRESSION.test(node.type) || TYPE.test(node.type);
  const origin = { start: atToken[4], end: atToken[5], ...node.origin, context: atToken[3] };
  const text = printNode(skeleton);
  const tokens = readText(isUnit ? `(${text})` : text).map((token) =>
    restore(token, leaves, origin),
  );
  if (tokens.length > 0) tokens[0][2] &= ~LINE_BREAK_BEFORE;
  if (!isUnit) return tokens;

  // A lone name or literal stays bare, so that it can also be a key or a binding.
  const inner = /** @type {WireToken[]} */ (tokens[0][1]);
  if (inner.length === 1 && typeof inner[0][1] === 'string') return inner;
  tokens[0][2] |= ONE_UNIT;
  return tokens;
}

module.exports = { nodeToTokens };
