// Writes a node by running the steps of its form. The open nodes are a chain of visits and not
// calls, since a sum may be longer than the stack is deep.
'use strict';

const { GAP, Kind, UNIT } = require('../../syntax/objects.js');
const { FORMS } = require('./forms.js');
const { keptParentheses } = require('./kept-parentheses.js');
const { leafOf } = require('./leaves.js');
const { lacksPart, normalized } = require('./normalize.js');
const { Op, stepsOf } = require('./notation.js');
const { needsBraces, needsParentheses } = require('./precedence.js');
const { has, wordOf } = require('./words.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Node, Visit } from '../types.js' */
/** @import { Tokens } from './tokens.js' */

/** Where a comment would be read as text. */
const AMID_TEXT = /^(children|opening(Element|Fragment))$/;
const ENDS_IN_ANGLE = /^(JSXOpening|TSTypeParameter[DI])/;

const TOKENS_ON_A_LINE = 20;
/** Those who take the tokens walk their groups by recursion. */
const DEEPEST_GROUP = 2_000;

/** @param {string} comment */
const isLineComment = (comment) => comment.startsWith('//');

/** @type {unknown[]} */
const NO_ITEMS = [];

/**
 * A cycle gets ever deeper, so it is enough to look at each doubling of the depth.
 * @param {Visit} visit
 */
function refuseCycle({ given, depth, parent }) {
  if (depth < 32 || (depth & (depth - 1)) !== 0) return;
  const seen = new Set([given]);
  for (let outer = parent; outer; outer = outer.parent) {
    if (seen.has(outer.given))
      throw new TypeError(`a node of type ${outer.given.type} contains itself`);
    seen.add(outer.given);
  }
}

/**
 * @param {any} given
 * @param {Visit | undefined} parent
 * @param {string} field
 * @param {Tokens} tokens
 * @returns {Visit}
 */
function enter(given, parent, field, tokens) {
  if (parent && typeof given?.type !== 'string') throw lacksPart(parent.node);
  const node = normalized(given);
  const choice = FORMS.get(node.type);
  const form = typeof choice === 'function' ? choice(node, parent?.node, field) : choice;
  if (typeof form !== 'string')
    throw new TypeError(`a node of type ${node.type} cannot stand here`);
  const outerComments = tokens.comments?.length ?? 0;
  const comments = node.origin?.comments;
  if (comments?.length && !AMID_TEXT.test(field)) tokens.commentNext(comments);
  /** @type {Visit} */
  const visit = {
    given,
    node,
    parent,
    field,
    depth: parent ? parent.depth + 1 : 0,
    start: tokens.list.length,
    written: tokens.count,
    outerComments,
    steps: stepsOf(form),
    next: 0,
    items: NO_ITEMS,
    index: 0,
  };
  refuseCycle(visit);
  return visit;
}

/**
 * The core gives each element a line if the first has one.
 * @param {Visit} visit
 * @param {Tokens} tokens
 */
function layOutArray({ start, written }, tokens) {
  const elements = /** @type {WireToken[]} */ (tokens.list[start][1]);
  if (
    tokens.count - written > TOKENS_ON_A_LINE ||
    elements.some((token) => token[7]?.some(isLineComment))
  )
    elements[0][2] |= GAP;
}

/**
 * @param {Visit} visit
 * @param {Tokens} tokens
 */
function leave(visit, tokens) {
  const { node, parent, field } = visit;
  if (node.type === 'ArrayExpression') layOutArray(visit, tokens);
  const closing = node.origin?.closingComments;
  if (closing?.length) {
    const endsInAngle = ENDS_IN_ANGLE.test(node.type);
    if (endsInAngle || !AMID_TEXT.test(field) || /Container|Spread/.test(node.type))
      tokens.commentEnd(closing, endsInAngle);
  }
  const kept = keptParentheses(node, parent?.node, field);
  if (kept.length > 0) {
    for (const comments of kept.toReversed()) tokens.enclose(visit, Kind.Parens, 0, comments);
  } else if (parent && (node.operator === '<' || node.operator === '<<')) {
    // TypeScript could read type arguments from here to some later `>`.
    tokens.enclose(visit, Kind.Parens, UNIT);
  } else if (needsParentheses(visit, tokens.list)) {
    tokens.enclose(visit, Kind.Parens, 0);
  } else if (needsBraces(visit)) {
    tokens.enclose(visit, Kind.Braces, 0);
  }
}

/**
 * @param {Node} node
 * @param {string} field
 * @returns {unknown[]}
 */
function itemsOf(node, field) {
  const items = node[field];
  if (!Array.isArray(items)) throw lacksPart(node);
  for (const item of items)
    if (typeof item?.type !== 'string' && (item != null || field !== 'elements'))
      throw new TypeError(`the ${field} of a ${node.type} node must hold nodes`);
  return field === 'body' ? items.filter(({ type }) => type !== 'EmptyStatement') : items;
}

/**
 * @param {Visit} visit
 * @param {Tokens} tokens
 * @returns {Visit | undefined} That of the next child, or nothing at the end of the node.
 */
function advance(visit, tokens) {
  const { node, steps } = visit;
  while (visit.next < steps.length) {
    const { op, text, value } = steps[visit.next++];
    switch (op) {
      case Op.Token:
        tokens.add(value, text);
        break;
      case Op.Gap:
        tokens.gap |= value;
        break;
      case Op.Open:
        tokens.open(value);
        break;
      case Op.Close:
        tokens.close();
        break;
      case Op.Leaf: {
        const { kind, spelling } = leafOf(node, visit.parent?.node, visit.field);
        tokens.add(kind, spelling, node.origin);
        break;
      }
      case Op.Word: {
        const word = wordOf(node, text);
        tokens.add(/^\w/.test(word) ? Kind.Name : Kind.Punctuator, word);
        break;
      }
      case Op.Child:
        return enter(node[text], visit, text, tokens);
      case Op.When:
        if (!has(node, text)) visit.next = value;
        break;
      case Op.List:
        visit.items = itemsOf(node, text);
        visit.index = 0;
        visit.next = value;
        break;
      case Op.Between:
        return enter(node[text][visit.index - 1], visit, text, tokens);
      case Op.Item: {
        const item = visit.items[visit.index];
        if (item) return enter(item, visit, text, tokens);
        break;
      }
      case Op.More:
        if (++visit.index < visit.items.length) visit.next = value;
    }
  }
  return undefined;
}

/**
 * @param {Node} root
 * @param {Tokens} tokens
 */
function write(root, tokens) {
  /** @type {Visit | undefined} */
  let visit = enter(root, undefined, '', tokens);
  while (visit) {
    /** @type {Visit | undefined} */
    const child = advance(visit, tokens);
    if (tokens.depth > DEEPEST_GROUP)
      throw new RangeError(`this ${root.type} node is nested too deeply for a template`);
    if (!child) leave(visit, tokens);
    visit = child ?? visit.parent;
  }
}

module.exports = { write };
