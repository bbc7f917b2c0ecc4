// An ESTree node to tokens. Each token is a word of a form, or a name, literal or operator that has
// been checked, so nothing in a node can become other code.
'use strict';

const { BREAK, Kind, UNIT, WHOLE_TYPE } = require('../../syntax/objects.js');
const { FORMS } = require('./forms.js');
const { Tokens } = require('./tokens.js');
const { write } = require('./writer.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Node } from '../types.js' */

const EXPRESSION =
  /^(?!JSXEmpty|JSXMember|TSEmptyBody)\w+Expression$|^(Identifier|Literal|TemplateLiteral|MetaProperty|JSXElement|JSXFragment|TSTypeAssertion)$/;
const TYPE = /^TS(?!Optional|Rest)\w+(Type|Keyword)$|^TSType(Reference|Query|Literal|Operator)$/;

/** @param {string} type */
const isNodeType = (type) => FORMS.has(type);

/**
 * @param {Node} node
 * @param {WireToken} atToken
 * @returns {WireToken[]}
 */
function nodeToTokens(node, atToken) {
  const { start = atToken[4], end = atToken[5] } = node.origin ?? {};
  const tokens = new Tokens({ context: atToken[3], start, end });
  const isType = TYPE.test(node.type);
  if (!isType && !EXPRESSION.test(node.type)) {
    write(node, tokens);
    if (tokens.list.length > 0) tokens.list[0][2] &= ~BREAK;
    return tokens.list;
  }

  tokens.open(Kind.Parens);
  const inner = tokens.list;
  write(node, tokens);
  tokens.close();
  // A lone name or literal stays bare, so that it can also be a key or a binding, or follow a tag.
  const isBare =
    inner.length === 1 && (typeof inner[0][1] === 'string' || inner[0][0] === Kind.Template);
  const whole = isBare ? inner[0] : tokens.list[0];
  whole[2] |= (isBare ? 0 : UNIT) | (isType ? WHOLE_TYPE : 0);
  return [whole];
}

module.exports = { isNodeType, nodeToTokens };
