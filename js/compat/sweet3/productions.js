// What `expand` can be asked for.
'use strict';

const { Kind } = require('../../syntax/objects.js');

/** @import { WireToken } from '../../protocol/index.js' */

/**
 * `className` is what the core parses, and `types` what the result must be. An operand such as a
 * name or a function ends by itself, whatever operator follows: `takes` says whether the next token
 * is still part of it, given those before.
 * @typedef {{ className: string, types?: string[], takes?: (taken: WireToken[], next: WireToken) =>
 *   boolean }} Production
 */

/** @type {Production['takes']} */
const oneToken = (taken) => taken.length === 0;

/** @type {Production['takes']} */
const throughBody = (taken) => taken.at(-1)?.[0] !== Kind.Braces;

/** @type {Production['takes']} */
const throughArguments = (taken, next) => {
  const last = taken.at(-1);
  if (!last || last[1] === 'new' || last[1] === '.') return true;
  const constructions = taken.filter((token) => token[1] === 'new').length;
  const argumentLists = taken.filter(
    (token, index) => token[0] === Kind.Parens && taken[index - 1]?.[1] !== 'new',
  ).length;
  return (
    argumentLists < constructions &&
    (next[1] === '.' || next[0] === Kind.Parens || next[0] === Kind.Brackets)
  );
};

/** @type {Map<string, Production>} */
const PRODUCTIONS = new Map([
  ['expr', { className: 'expr' }],
  ['AssignmentExpression', { className: 'expr' }],
  ['Expression', { className: 'expression' }],
  ['stmt', { className: 'stmt' }],
  ['Statement', { className: 'stmt' }],
  ['type', { className: 'type' }],
  ['TryStatement', { className: 'stmt', types: ['TryCatchStatement', 'TryFinallyStatement'] }],
  [
    'ForStatement',
    { className: 'stmt', types: ['ForStatement', 'ForInStatement', 'ForOfStatement'] },
  ],
]);

/**
 * @param {string} names
 * @param {string} className
 * @param {Production['takes']} [takes]
 */
function define(names, className, takes) {
  for (const name of names.split(/\s+/)) PRODUCTIONS.set(name, { className, types: [name], takes });
}

define(
  `BlockStatement BreakStatement ClassDeclaration ContinueStatement DebuggerStatement DoWhileStatement EmptyStatement
  ExpressionStatement ForInStatement ForOfStatement FunctionDeclaration IfStatement LabeledStatement ReturnStatement
  SwitchStatement ThrowStatement VariableDeclarationStatement WhileStatement WithStatement`,
  'stmt',
);
define(
  `ArrowExpression AwaitExpression BinaryExpression CallExpression CompoundAssignmentExpression ComputedMemberExpression
  ConditionalExpression StaticMemberExpression UnaryExpression UpdateExpression YieldExpression`,
  'expr',
);
define(
  `ArrayExpression IdentifierExpression LiteralBooleanExpression LiteralInfinityExpression LiteralNullExpression
  LiteralNumericExpression LiteralRegExpExpression LiteralStringExpression ObjectExpression TemplateExpression ThisExpression`,
  'expr',
  oneToken,
);
define('ClassExpression FunctionExpression', 'expr', throughBody);
define('NewExpression', 'expr', throughArguments);

module.exports = { PRODUCTIONS };
