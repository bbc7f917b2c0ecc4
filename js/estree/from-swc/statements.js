// Statements and variable declarations.
'use strict';

/** @import { Converters, Node } from '../types.js' */

/**
 * Marks the strings at the start of a program or function.
 * @param {Node[]} body
 * @param {import('./builder.js').Builder} build
 */
function withDirectives(body, build) {
  for (const statement of body) {
    const { type, expression } = statement;
    if (type !== 'ExpressionStatement' || expression.type !== 'Literal') break;
    if (typeof expression.value !== 'string' || build.parenthesized.has(expression)) break;
    statement.directive = expression.raw.slice(1, -1);
  }
  return body;
}

/** @type {Converters} */
const converters = {
  ExpressionStatement: ({ expression }, build) => ({
    type: 'ExpressionStatement',
    expression,
    ...build.ts({ directive: null }),
  }),
  BlockStatement: ({ stmts }) => ({ type: 'BlockStatement', body: stmts }),
  EmptyStatement: () => ({ type: 'EmptyStatement' }),
  DebuggerStatement: () => ({ type: 'DebuggerStatement' }),
  WithStatement: ({ object, body }) => ({ type: 'WithStatement', object, body }),
  ReturnStatement: ({ argument }) => ({ type: 'ReturnStatement', argument }),
  LabeledStatement: ({ label, body }) => ({ type: 'LabeledStatement', label, body }),
  BreakStatement: ({ label }) => ({ type: 'BreakStatement', label }),
  ContinueStatement: ({ label }) => ({ type: 'ContinueStatement', label }),
  IfStatement: ({ test, consequent, alternate }) => ({
    type: 'IfStatement',
    test,
    consequent,
    alternate,
  }),
  SwitchStatement: ({ discriminant, cases }) => ({ type: 'SwitchStatement', discriminant, cases }),
  SwitchCase: ({ test, consequent }) => ({ type: 'SwitchCase', test, consequent }),
  ThrowStatement({ span, argument }, build) {
    const message = build.failure(span);
    return message === undefined
      ? { type: 'ThrowStatement', argument }
      : { type: 'ErrorStatement', message };
  },
  TryStatement: ({ block, handler, finalizer }) => ({
    type: 'TryStatement',
    block,
    handler,
    finalizer,
  }),
  CatchClause: ({ param, body }) => ({ type: 'CatchClause', param, body }),
  WhileStatement: ({ test, body }) => ({ type: 'WhileStatement', test, body }),
  DoWhileStatement: ({ body, test }) => ({ type: 'DoWhileStatement', body, test }),
  ForStatement: ({ init, test, update, body }) => ({
    type: 'ForStatement',
    init,
    test,
    update,
    body,
  }),
  ForInStatement: ({ left, right, body }) => ({ type: 'ForInStatement', left, right, body }),
  ForOfStatement: (swc) => ({
    type: 'ForOfStatement',
    await: swc.await,
    left: swc.left,
    right: swc.right,
    body: swc.body,
  }),

  VariableDeclaration: ({ kind, declarations, declare }, build) => ({
    type: 'VariableDeclaration',
    kind,
    declarations,
    ...build.ts({ declare }),
  }),
  UsingDeclaration: ({ isAwait, decls }, build) => ({
    type: 'VariableDeclaration',
    kind: isAwait ? 'await using' : 'using',
    declarations: decls,
    ...build.ts({ declare: false }),
  }),
  VariableDeclarator: ({ id, init, definite }, build) => ({
    type: 'VariableDeclarator',
    id,
    init,
    ...build.ts({ definite }),
  }),
};

module.exports = { converters, withDirectives };
