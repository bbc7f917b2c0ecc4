// What the functions of the macro API make of their arguments.
'use strict';

const { describe } = require('../protocol/errors.js');
const { placeOf } = require('../syntax/encode.js');
const { Kind, Type, isSyntax } = require('../syntax/objects.js');

/**
 * @param {any} node
 * @returns {import('../protocol/index.js').WireToken | undefined}
 */
function placeOfNode(node) {
  const { context, start, end } = node?.origin ?? {};
  const isKnown = [context, start, end].every(Number.isSafeInteger);
  return isKnown ? [Kind.Name, '', 0, context, start, end, 0] : undefined;
}

/**
 * Where a message about some syntax, or a node of `toAst`, points.
 * @param {any} syntax
 * @param {{ offset: number, length?: number }} [part] Of the token's spelling.
 */
function placeOfSyntax(syntax, part) {
  const first = Array.isArray(syntax) ? syntax.flat(Infinity)[0] : syntax;
  const culprit = first?.toSyntax?.() ?? first;
  const at = isSyntax(culprit) ? placeOf(culprit, 0) : placeOfNode(culprit);
  if (!at || !part || at[4] === 0) return at;

  const { token = { raw: culprit.raw ?? culprit.name ?? culprit.value?.raw ?? '' } } = culprit;
  const spelling =
    token.raw ?? (token.type === Type.Template ? `\`${token.value.raw}\`` : String(token.value));
  /** Positions count UTF-8 bytes. @param {number} index */
  const positionOf = (index) =>
    Math.min(at[4] + new TextEncoder().encode(spelling.slice(0, index)).length, at[5]);
  [at[4], at[5]] = [positionOf(part.offset), positionOf(part.offset + (part.length ?? 1))];
  return at;
}

/**
 * @param {string} name
 * @param {unknown} text
 */
function stringFor(name, text) {
  if (typeof text !== 'string')
    throw new TypeError(`${name} takes a string, not ${describe(text)}`);
  return text.toWellFormed();
}

module.exports = { placeOfSyntax, stringFor };
