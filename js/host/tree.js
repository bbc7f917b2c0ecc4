// `toAst`. The core reads tokens as an expression if it can, and else as statements. Those that it
// would misread are first put into a form that leaves no doubt.
'use strict';

const { Kind, MACRO_CONTEXT, UNIT } = require('../syntax/objects.js');

/** @import { Core } from '../protocol/core.js' */
/** @import { WireToken } from '../protocol/index.js' */

/** @type {typeof import('../estree/index.js') | undefined} Most macros never need it. */
let estree;

/** @type {WireToken} */
const TAG = [Kind.Reserved, 'this', 0, MACRO_CONTEXT, 0, 0, 0];

/**
 * `let [a] = b` and `@decorator class A {}` are expressions too.
 * @param {WireToken[]} tokens
 */
function startsWithDeclaration(tokens) {
  const [first, second] = tokens;
  if (first?.[1] === 'let') return second?.[0] === Kind.Brackets;
  if (first?.[1] !== '@') return false;
  const keyword = tokens.findIndex(
    (token, at) => token[1] === 'class' && tokens[at - 1][1] !== '.',
  );
  const name = tokens[keyword + 1];
  return keyword > 0 && name?.[0] === Kind.Name && !/^(extends|implements)$/.test(String(name[1]));
}

/**
 * @param {WireToken[]} tokens
 * @param {Core} core
 * @returns {unknown}
 */
function treeOf(tokens, core) {
  const { toEstree } = (estree ??= require('../estree/index.js'));
  /** @param {WireToken[]} list */
  const read = (list) => toEstree(core.ask({ type: 'tree', tokens: list }));
  // After a macro's name it is as good as tagged, so it may have any escape.
  if (tokens.length === 1 && tokens[0][0] === Kind.Template) return read([TAG, tokens[0]]).quasi;
  if (!startsWithDeclaration(tokens)) return read(tokens);
  const [, , , context, start] = tokens[0];
  return read([[Kind.Braces, tokens, UNIT, context, start, start, 0]]);
}

module.exports = { treeOf };
