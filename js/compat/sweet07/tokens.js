// Bare tokens, which readtables and `expandSyntax` deal in: syntax objects without the wrapper that
// holds the context. They are the user's own code, whatever job they came from.
'use strict';

const { describe } = require('../../protocol/errors.js');
const { makeIdent, makePunc } = require('../../syntax/make.js');
const { Type, USER_CONTEXT, Syntax, isSyntax, shallowCopy } = require('../../syntax/objects.js');

/** @import { Token } from '../../syntax/objects.js' */

/**
 * @typedef {(range: number[] | undefined) => number[] | undefined} Move Turns one numbering of
 *   positions into another.
 */

/**
 * @param {any} tokens Bare or not.
 * @param {Move} move
 * @returns {Syntax[]}
 */
function wrap(tokens, move) {
  if (!Array.isArray(tokens))
    throw new TypeError(`expected an array of tokens, but got ${describe(tokens)}`);
  return tokens.map((given) => {
    const token = isSyntax(given) ? given.token : given;
    if (typeof token?.type !== 'number')
      throw new TypeError(`expected a token, but got ${describe(given)}`);
    const syntax = shallowCopy(new Syntax(token, USER_CONTEXT));
    const copy = syntax.token;
    copy.range = move(copy.range);
    copy.inner &&= wrap(copy.inner, move);
    copy.parts &&= wrap(copy.parts, move);
    return syntax;
  });
}

/**
 * @param {Syntax[]} list Used up by the call.
 * @param {Move} move
 * @returns {Token[]}
 */
function unwrap(list, move) {
  return list.map(({ token }) => {
    token.range = move(token.range);
    token.inner &&= /** @type {any} */ (unwrap(token.inner, move));
    token.parts &&= /** @type {any} */ (unwrap(token.parts, move));
    return token;
  });
}

/**
 * sweet.js 0.7 printed a name as it was, and readers of markup count on that for names such as
 * `a-b`.
 * @param {Syntax[]} list Used up by the call.
 * @returns {Syntax[]}
 */
function splitHyphens(list) {
  return list.flatMap((syntax) => {
    const { token } = syntax;
    token.inner &&= splitHyphens(token.inner);
    if (token.type !== Type.Identifier || !/^[^-]+(-[^-]+)+$/.test(token.value)) return syntax;
    const [first, ...others] = token.value.split('-');
    token.value = first;
    return [
      syntax,
      ...others.flatMap((/** @type {string} */ name) => [
        makePunc('-', syntax),
        makeIdent(name, syntax),
      ]),
    ];
  });
}

module.exports = { wrap, unwrap, splitHyphens };
