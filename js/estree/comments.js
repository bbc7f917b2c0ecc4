// Gives the comments of some code to its nodes, so that they go wherever a macro puts those.
//
// A comment belongs to the outermost node that starts after it. If the node around it ends first,
// it belongs to the end of that one. Comments are kept in `origin`, where no walker mistakes them
// for nodes.
'use strict';

/** @import { Node, Origin } from './types.js' */

/** @typedef {{ node: Node, origin: Origin, first: number, last: number }} Owner */

/** Says something of the call that follows it, and of no other. */
const ANNOTATION = /[@#]__PURE__/;
/** JSDoc's casts are made of a comment and parentheses. */
const CAST = /^\/\*\*[^]*@(type|satisfies)\b/;

/** Their parents print them, or nobody does, so there is no place of theirs to put a comment in. */
const PARTS =
  /^(TemplateElement|JSXText|EmptyStatement|ImportAttribute|VariableDeclarator|TS(Enum|Interface)Body|TSTypeAnnotation)$/;

/**
 * @param {Node} node
 * @param {Node | undefined} parent
 */
function isPart({ type }, parent) {
  if (type === 'VariableDeclaration' && parent?.type.startsWith('For')) return true;
  if (type === 'Identifier' && parent?.global) return true;
  const isMethod = parent?.method || /^(get|set|method|constructor)$/.test(parent?.kind);
  return (isMethod && type.endsWith('FunctionExpression')) || PARTS.test(type);
}

/**
 * In the order of their first tokens, and the outer before the inner. Takes the numbers of the
 * tokens out of the origins.
 * @param {Node | Node[]} ast
 */
function ownersIn(ast) {
  /** @type {Owner[]} */
  const owners = [];
  /** @type {[value: any, parent?: Node][]} */
  const work = [[ast]];
  for (const [value, parent] of work) {
    if (Array.isArray(value)) for (const item of value) work.push([item, parent]);
    if (typeof value?.type !== 'string') continue;
    for (const child of Object.values(value))
      if (typeof child === 'object') work.push([child, value]);
    const { origin } = value;
    if (!origin) continue;
    const [first, last] = origin.tokens;
    delete origin.tokens;
    if (!isPart(value, parent)) owners.push({ node: value, origin, first, last });
  }
  return owners.sort((one, other) => one.first - other.first || other.last - one.last);
}

/**
 * @param {Owner[]} owners
 * @param {number} index Of the outermost that starts at some token.
 */
function outermostCallAt(owners, index) {
  for (const { first } = owners[index]; owners[index]?.first === first; index++)
    if (/^(Call|New)Expression$/.test(owners[index].node.type)) return owners[index];
  return undefined;
}

/**
 * @param {Node | Node[]} ast
 * @param {{ token: number, text: string }[]} comments In order, each with the token after it.
 */
function attachComments(ast, comments) {
  const owners = ownersIn(ast);
  /** @type {Map<number, Origin>} What each parenthesis opens around. */
  const byOpener = new Map();
  for (const { origin } of owners)
    for (const opener of origin.openers ?? []) byOpener.set(opener, origin);

  /** @type {Owner[]} Those that started before the comment, short of some that have ended. */
  const open = [];
  let next = 0;
  comments.forEach(({ token, text }, index) => {
    while (owners[next]?.first < token) open.push(owners[next++]);
    while (open.length > 0 && open[open.length - 1].last < token) open.pop();
    const [around, following] = [open.at(-1), owners[next]];
    const cast = comments[index + 1]?.token !== token && CAST.test(text) && byOpener.get(token);
    if (cast) {
      (cast.casts ??= []).push(text);
    } else if (following && following.first <= (around?.last ?? Infinity)) {
      const { origin } = (ANNOTATION.test(text) && outermostCallAt(owners, next)) || following;
      (origin.comments ??= []).push(text);
    } else if (around) {
      (around.origin.closingComments ??= []).push(text);
    }
  });
}

module.exports = { ANNOTATION, attachComments };
