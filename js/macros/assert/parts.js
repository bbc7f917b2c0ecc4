// Rewrites the test of an `assert` so that it records the values of its parts as it runs.
//
// A part `p` becomes `(values[i] = p)`. Everything is still evaluated once and in order, and a part
// that `&&` skips leaves a hole in `values`.
'use strict';

const { mayBeConstEnum } = require('../shared/dialect.js');

/** @typedef {{ type: string, [field: string]: any }} Node An ESTree node. */

/** Their values say no more than their source. */
const SELF_EVIDENT = [
  'Literal',
  'ArrayExpression',
  'ObjectExpression',
  'ArrowFunctionExpression',
  'FunctionExpression',
  'ClassExpression',
  'JSXElement',
  'JSXFragment',
  'Super',
  'PrivateIdentifier',
  'SpreadElement',
];

/**
 * @param {Node} test
 * @param {object} options
 * @param {Node} options.values The identifier of the array to record in.
 * @param {string} options.text The test as it was written.
 * @param {boolean} options.typed Whether TypeScript must still narrow by the test, as in `x !== null && x.ok`.
 * @param {boolean} options.proves Whether the code after the test may rely on what it proves.
 * @param {(node: Node) => string} options.sourceText
 * @param {typeof import('../../macro-api.js').declarationOf} options.declarationOf
 * @returns {{ recording: Node, sources: string[] }} `sources` has the text of each part, by its
 *   index.
 */
function recordParts(test, { values, text, typed, proves, sourceText, declarationOf }) {
  /** @param {Node} node Has no source, and is not recorded, if another macro wrote it. */
  const sourceOf = (node) => asWritten(dottedName(node) ?? sourceText(node), text);
  /** @type {string[]} */
  const sources = [];

  /**
   * @param {Node} part
   * @param {Node} code
   */
  const record = (part, code) => {
    const source = sourceOf(part);
    if (source === null) return code;
    const slot = {
      type: 'MemberExpression',
      object: values,
      property: { type: 'Literal', value: sources.push(source) - 1 },
      computed: true,
    };
    return { type: 'AssignmentExpression', operator: '=', left: slot, right: code };
  };

  /** @type {(node: Node) => boolean} */
  const isInConstEnum = ({ type, object }) => {
    if (type !== 'MemberExpression') return false;
    const name = dottedName(object)?.split('.').at(-1);
    const root = rootOf(object);
    const isNamed = name && root?.type === 'Identifier';
    return (
      (isNamed && mayBeConstEnum(declarationOf, { path: object, root, name })) ||
      isInConstEnum(object)
    );
  };

  /**
   * @param {Node} node
   * @param {boolean} narrows Whether later parts may rely on what it proves about types.
   * @returns {Node}
   */
  const part = (node, narrows) => {
    if (isSelfEvident(node) || (narrows && isInConstEnum(node))) return node;
    const root = narrows && rootOf(node);
    // TypeScript narrows `(..., x.y)` but not `(... = x.y)`. A variable can safely be read twice; a
    // property cannot.
    if (root)
      return sourceOf(root) === null
        ? node
        : { type: 'SequenceExpression', expressions: [record(root, root), node] };
    const code = inside(node, narrows);
    return isVerdict(node) || (narrows && node.operator === 'typeof') ? code : record(node, code);
  };

  /** @type {typeof part} */
  const inside = (node, narrows) => {
    switch (node.type) {
      case 'LogicalExpression':
        return { ...node, left: part(node.left, typed), right: part(node.right, narrows) };
      case 'ConditionalExpression':
        return {
          ...node,
          test: part(node.test, typed),
          consequent: part(node.consequent, false),
          alternate: part(node.alternate, false),
        };
      case 'BinaryExpression': {
        const compares = narrows && /^(?:[=!]==?|in|instanceof)$/.test(node.operator);
        return { ...node, left: part(node.left, compares), right: part(node.right, compares) };
      }
      case 'UnaryExpression':
        // `typeof x` must not read an undeclared `x`, and `delete` needs the reference itself.
        return node.operator === 'typeof' || node.operator === 'delete'
          ? node
          : { ...node, argument: part(node.argument, narrows) };
      case 'CallExpression':
      case 'NewExpression': {
        const callee =
          node.callee.type === 'MemberExpression' ? member(node.callee, narrows) : node.callee;
        return {
          ...node,
          callee,
          arguments: node.arguments.map((/** @type {Node} */ argument) => part(argument, narrows)),
        };
      }
      case 'MemberExpression':
        // A path stays whole, or what TypeScript knows about it would be lost.
        return rootOf(node) ? node : member(node, false);
      case 'DoExpression': {
        // A first `if` is sure to run, and is where a `match` reads its subject.
        const [first, ...rest] = node.body.body;
        if (first?.type !== 'IfStatement') return node;
        const body = [{ ...first, test: part(first.test, typed) }, ...rest];
        return { ...node, body: { ...node.body, body } };
      }
      default:
        return node;
    }
  };

  /** @type {typeof part} */
  const member = (node, narrows) => ({
    ...node,
    object: part(node.object, narrows),
    property: node.computed ? part(node.property, false) : node.property,
  });

  return { recording: part(test, typed && proves), sources };
}

/** @param {Node} node */
function isSelfEvident(node) {
  if (node.type === 'Identifier') return ['undefined', 'NaN', 'Infinity'].includes(node.name);
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0;
  if (node.type === 'UnaryExpression') return node.argument.type === 'Literal';
  return SELF_EVIDENT.includes(node.type);
}

/**
 * Whether its value follows at a glance from those of its operands.
 * @param {Node} node
 */
function isVerdict({ type, operator }) {
  return type === 'LogicalExpression' || /^(?:!|[=!]==?|[<>]=?|in|instanceof)$/.test(operator);
}

/**
 * The variable that a path such as `a.b?.[0]` starts from, or null for any other expression.
 * @param {Node} node
 * @returns {Node | null}
 */
function rootOf(node) {
  if (node.type === 'Identifier' || node.type === 'ThisExpression') return node;
  if (node.type === 'ChainExpression' || node.type === 'TSNonNullExpression')
    return rootOf(node.expression);
  const isStep =
    node.type === 'MemberExpression' &&
    (!node.computed || ['Literal', 'Identifier'].includes(node.property.type));
  return isStep ? rootOf(node.object) : null;
}

/**
 * The text of `a.b.c`. Most parts are of that kind, and `sourceText` would have to ask the core.
 * @param {Node} node
 * @returns {string | null}
 */
function dottedName({ type, name, object, property, computed, optional }) {
  if (type === 'Identifier') return name;
  if (type === 'ThisExpression') return 'this';
  if (type !== 'MemberExpression' || computed || optional || property.type !== 'Identifier')
    return null;
  const path = dottedName(object);
  return path && `${path}.${property.name}`;
}

/**
 * The part of `text` that differs from `source` only in its spaces, which a node does not keep.
 * @param {string} source
 * @param {string} text
 */
function asWritten(source, text) {
  if (source === '') return null;
  if (text.includes(source)) return source;
  const characters = source.replace(/\s/g, '').match(/[^]/g) ?? [];
  const escaped = characters.map((character) => character.replace(/\W/, '\\$&'));
  return new RegExp(escaped.join('\\s*')).exec(text)?.[0] ?? null;
}

module.exports = { recordParts };
