// An ESTree node to tokens. The node is copied with a placeholder for each name, literal and piece
// of text; the copy is printed and read; and the placeholders' tokens get their real spelling and
// origin. So the reader only ever sees words of the printer's own, and nothing in a node can become
// code.
'use strict';

const { BREAK, Kind, UNIT, WHOLE_TYPE } = require('../../syntax/objects.js');
const { UNIT_MARKER } = require('./comments.js');
const { PLACEHOLDER } = require('./leaves.js');
const { printNode } = require('./printer.js');
const { skeletonOf } = require('./skeleton.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Node, Origin } from '../types.js' */
/** @import { Comments } from './comments.js' */
/** @import { Leaf } from './leaves.js' */

const EXPRESSION =
  /^(?!JSXEmpty|JSXMember|TSEmptyBody)\w+Expression$|^(Identifier|Literal|TemplateLiteral|MetaProperty|JSXElement|JSXFragment|TSTypeAssertion)$/;
const TYPE = /^TS(?!Optional|Rest)\w+(Type|Keyword)$|^TSType(Reference|Query|Literal|Operator)$/;

/**
 * @param {WireToken} token
 * @param {{ leaves: Leaf[], comments: Comments }} held
 * @param {Origin} origin For the tokens that have none of their own.
 * @returns {WireToken}
 */
function restore([kind, content, flags, , , , , markers], held, origin) {
  let { context, start, end } = origin;
  const restored = Array.isArray(content)
    ? content.map((child) => restore(child, held, origin))
    : content.replace(PLACEHOLDER, (_, index) => {
        const leaf = held.leaves[index];
        kind = leaf.kind ?? kind;
        if (leaf.origin) ({ context, start, end } = leaf.origin);
        return leaf.spelling;
      });
  /** @type {WireToken} */
  const token = [kind, restored, flags, context, start, end, 0];
  if (!markers) return token;
  if (markers.includes(UNIT_MARKER)) token[2] |= UNIT;
  const comments = held.comments.restore(markers);
  if (comments.length > 0) token.push(comments);
  return token;
}

/**
 * @param {Node} node
 * @param {(text: string) => WireToken[]} readText
 * @param {WireToken} atToken
 * @returns {WireToken[]}
 */
function nodeToTokens(node, readText, atToken) {
  const { skeleton, ...held } = skeletonOf(node);
  const isType = TYPE.test(node.type);
  const isUnit = isType || EXPRESSION.test(node.type);
  const origin = { start: atToken[4], end: atToken[5], ...node.origin, context: atToken[3] };
  const text = held.comments.moveBeforeClosers(printNode(skeleton));
  const tokens = readText(isUnit ? `(${text})` : text).map((token) => restore(token, held, origin));
  if (tokens.length > 0) tokens[0][2] &= ~BREAK;
  if (!isUnit) return tokens;

  // A lone name or literal stays bare, so that it can also be a key or a binding, or follow a tag.
  const inner = /** @type {WireToken[]} */ (tokens[0][1]);
  const isBare =
    inner.length === 1 && (typeof inner[0][1] === 'string' || inner[0][0] === Kind.Template);
  const whole = isBare ? inner[0] : tokens[0];
  whole[2] |= (isBare ? 0 : UNIT) | (isType ? WHOLE_TYPE : 0);
  return [whole];
}

module.exports = { nodeToTokens };
