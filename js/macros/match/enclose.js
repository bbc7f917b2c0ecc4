// TypeScript gives arms the type that an operand's place expects only if they are in a function, and
// a `do` that awaits or yields gets none. So a subject that does is given to a function as its argument.
'use strict';

const { Type, childrenOf, is, unwrapped } = require('../shared/tokens.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Api, Arm } from './types.js' */

const BOUND_TO_FUNCTION = ['await', 'yield', 'return', 'break', 'continue', 'var'];

/**
 * Whether it is or holds a function or an array literal, whose type may come from its place.
 * @param {Syntax[]} code
 * @returns {boolean}
 */
function takesExpectedType(code) {
  return unwrapped(code).some((syntax, at, list) => {
    if (is(syntax, '=>') || is(syntax, 'function')) return true;
    const startsOperand = at === 0 || list[at - 1].token.type === Type.Punctuator;
    if (is(syntax, '[]')) return startsOperand && syntax.token.inner.length > 0;
    const holds = is(syntax, '{}') || (startsOperand && is(syntax, '()'));
    return holds && takesExpectedType(syntax.token.inner);
  });
}

/**
 * Whether expanded code may mean something else in an arrow function.
 * @param {Syntax[]} code
 * @returns {boolean}
 */
function isBound(code) {
  return code.some((syntax, at) => {
    if (is(syntax, '{}') && is(code[at - 1], '=>')) return false;
    const children = childrenOf(syntax);
    return children ? isBound(children) : BOUND_TO_FUNCTION.some((word) => is(syntax, word));
  });
}

/**
 * Whether the arms gain by a function, and can stand in one. To tell, it expands the macros in them,
 * which may write a `return`.
 * @param {Api} api
 * @param {Arm[]} arms
 */
function shouldEnclose({ localExpand, makeDelim }, arms) {
  if (!arms.some(({ result }) => takesExpectedType(result))) return false;
  for (const arm of arms) {
    const { guard, result } = arm;
    if (guard) [arm.guard] = localExpand(guard);
    // A block is expanded with its `do`, and only a template's is an operand.
    if (is(result[0], 'do')) arm.result = localExpand(makeDelim('()', result, null))[0].token.inner;
    else arm.result = result.toSpliced(-1, 1, ...localExpand(result.slice(-1)));
  }
  return !arms.some(({ guard, result }) => isBound(guard ? [guard, ...result] : result));
}

module.exports = { shouldEnclose };
