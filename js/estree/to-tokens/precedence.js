// Where a node needs parentheses to be read as the tree has it.
'use strict';

const { Kind } = require('../../syntax/objects.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Node, Visit } from '../types.js' */

/**
 * @typedef {(visit: Visit, parent: Node, tokens: WireToken[]) => boolean} Rule Whether a node needs
 *   them in some field. Its own tokens are those from `visit.start`.
 */

/**
 * @param {string[]} rows From the loosest.
 * @returns {Map<string, number>}
 */
const ranks = (rows) =>
  new Map(rows.flatMap((row, rank) => row.split(' ').map((key) => [key, rank])));

/**
 * By operator if there is one between two operands, so that a macro may change `+` to `&&` without
 * changing the type. A cast binds as `<` does, but its type would take in a `|` or `&`.
 */
const RANKS = ranks([
  'AssignmentExpression ArrowFunctionExpression YieldExpression TSFunctionType TSConstructorType',
  'ConditionalExpression TSConditionalType',
  '?? || TSUnionType',
  '&& TSIntersectionType',
  'TSAsExpression TSSatisfiesExpression',
  '|',
  '^',
  '&',
  '== != === !==',
  '< > <= >= in instanceof',
  '<< >> >>>',
  '+ -',
  '* / %',
  '**',
  'UnaryExpression AwaitExpression TSTypeAssertion TSTypeOperator TSInferType TSTypeQuery',
  'UpdateExpression',
  'FunctionExpression ClassExpression ObjectExpression TSInstantiationExpression',
]);

/** @param {Node} node */
const isBinary = ({ type }) => type === 'BinaryExpression' || type === 'LogicalExpression';

/** @param {Node} node */
function rankOf(node) {
  // `infer T extends U` would take what follows it for part of U.
  if (node.type === 'TSInferType' && node.typeParameter.constraint) return 0;
  return RANKS.get(isBinary(node) ? node.operator : node.type) ?? Infinity;
}

/**
 * @param {string} key The loosest that may stand bare.
 * @returns {Rule}
 */
function below(key) {
  const rank = Number(RANKS.get(key));
  return ({ node }) => rankOf(node) < rank;
}

/** @type {(...rules: Rule[]) => Rule} */
const any =
  (...rules) =>
  (visit, parent, tokens) =>
    rules.some((rule) => rule(visit, parent, tokens));

/** @type {(types: RegExp) => Rule} */
const ofType =
  (types) =>
  ({ node }) =>
    types.test(node.type);

/** @type {(names: RegExp) => Rule} For those that would be taken for keywords. */
const named =
  (names) =>
  ({ node }) =>
    node.type === 'Identifier' && names.test(node.name);

/** @type {Rule} */
const isCompound = ({ node }) => rankOf(node) < Infinity;

/** @type {Rule} */
const endsNoChain = ({ node }) =>
  rankOf(node) < Infinity ||
  node.type === 'ChainExpression' ||
  (node.type === 'Identifier' ? node.name === 'let' : typeof node.value === 'number');

/** What follows `a<T>` decides whether it is one, so among operators it is closed off. */
const isInstantiation = ofType(/^TSInstantiationExpression$/);

/** @type {Rule} */
function isLooseOperand({ node, field }, { operator }) {
  const [rank, own] = [rankOf(node), Number(RANKS.get(operator))];
  if (rank === Infinity) return false;
  if (node.type === 'TSInstantiationExpression') return true;
  if (isBinary(node) && node.operator !== operator) {
    const both = [node.operator, operator];
    if (both.includes('??') && (both.includes('||') || both.includes('&&'))) return true;
  }
  if (operator !== '**') return field === 'left' ? rank < own : rank <= own;
  return field === 'left' ? rank <= own + 1 : rank < own;
}

/** @type {Rule} */
function startsWithCall({ node }) {
  while (node.type === 'MemberExpression') node = node.object;
  return /^(Call|Import|TaggedTemplate|TSNonNull)Expression$/.test(node.type);
}

/** @type {Rule} */
function isNoDecoratorPath({ node }) {
  if (node.type === 'CallExpression') node = node.callee;
  while (node.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier')
    node = node.object;
  return node.type !== 'Identifier' && node.type !== 'ParenthesizedExpression';
}

/** @type {Rule} */
const startsWithBrace = ({ start }, _parent, tokens) => tokens[start]?.[0] === Kind.Braces;

/** @type {Rule} */
function startsAsDeclaration({ node, start }, _parent, tokens) {
  const first = tokens[tokens[start]?.[1] === 'async' ? start + 1 : start]?.[1];
  return (first === 'function' || first === 'class' || first === '@') && !/Declar/.test(node.type);
}

/** @type {Rule} */
const isFalseDirective = ({ node }, { directive }) =>
  node.type === 'Literal' && typeof node.value === 'string' && typeof directive !== 'string';

/** @type {Rule} */
const hasIn = ({ node, start }, _parent, tokens) =>
  node.type !== 'VariableDeclaration' && tokens.slice(start).some((token) => token[1] === 'in');

const OPERATION = { left: isLooseOperand, right: isLooseOperand };
const PREFIX = any(below('UnaryExpression'), isInstantiation);
const TARGET = ofType(/^TS(AsExpression|SatisfiesExpression|TypeAssertion)$/);
const CAST = any(
  below('TSAsExpression'),
  ({ node }) => isBinary(node),
  isInstantiation,
  named(/^(let|using|async|type|interface|namespace|module)$/),
);
const UNION = below('TSUnionType');

/** @type {Record<string, Record<string, Rule | undefined> | undefined>} By parent and field. */
const RULES = {
  BinaryExpression: OPERATION,
  LogicalExpression: OPERATION,
  AssignmentExpression: { left: TARGET },
  AssignmentPattern: { left: TARGET },
  ConditionalExpression: { test: below('??') },
  UnaryExpression: { argument: PREFIX },
  AwaitExpression: { argument: any(PREFIX, ofType(/^TSTypeAssertion$/)) },
  UpdateExpression: { argument: isCompound },
  MemberExpression: { object: endsNoChain },
  CallExpression: { callee: endsNoChain },
  NewExpression: { callee: any(endsNoChain, startsWithCall) },
  TaggedTemplateExpression: { tag: endsNoChain },
  ArrowFunctionExpression: {
    body: (visit, parent, tokens) =>
      visit.node.type !== 'BlockStatement' && startsWithBrace(visit, parent, tokens),
  },
  ClassExpression: { superClass: isCompound },
  ClassDeclaration: { superClass: isCompound },
  Decorator: { expression: isNoDecoratorPath },

  ExpressionStatement: { expression: any(startsWithBrace, startsAsDeclaration, isFalseDirective) },
  ExportDefaultDeclaration: { declaration: startsAsDeclaration },
  ForStatement: { init: hasIn },
  ForOfStatement: { left: named(/^(let|async)$/) },
  VariableDeclarator: {
    init: (visit, parent, tokens) =>
      /^(init|left)$/.test(String(visit.parent?.parent?.field)) && hasIn(visit, parent, tokens),
  },

  TSAsExpression: { expression: CAST },
  TSSatisfiesExpression: { expression: CAST },
  TSTypeAssertion: { expression: PREFIX },
  TSNonNullExpression: { expression: endsNoChain },
  TSInstantiationExpression: { expression: endsNoChain },
  TSConditionalType: { checkType: UNION, extendsType: UNION },
  TSTypeParameter: {
    constraint: (visit, parent, tokens) =>
      visit.parent?.parent?.node.type === 'TSInferType' && UNION(visit, parent, tokens),
  },
  TSUnionType: { types: below('TSIntersectionType') },
  TSIntersectionType: { types: below('TSTypeOperator') },
  TSTypeOperator: { typeAnnotation: below('TSTypeOperator') },
  TSArrayType: { elementType: isCompound },
  TSIndexedAccessType: { objectType: isCompound },
  TSOptionalType: { typeAnnotation: isCompound },
};

/**
 * @param {Visit} visit Of a node that has been written.
 * @param {WireToken[]} tokens
 */
function needsParentheses(visit, tokens) {
  const parent = visit.parent?.node;
  if (visit.node.type === 'SequenceExpression') return parent?.type !== 'ParenthesizedExpression';
  return parent !== undefined && RULES[parent.type]?.[visit.field]?.(visit, parent, tokens);
}

/**
 * Whether it is the first branch of an `if`, and would take the `else` for its own.
 * @param {Visit} visit
 */
function needsBraces({ node, field, parent }) {
  if (field !== 'consequent' || parent?.node.type !== 'IfStatement' || !parent.node.alternate)
    return false;
  for (;;) {
    if (node.type === 'IfStatement' && !node.alternate) return true;
    if (!/^(If|For|ForIn|ForOf|Labeled|While|With)Statement$/.test(node.type)) return false;
    node = node.alternate ?? node.body;
  }
}

module.exports = { needsBraces, needsParentheses };
