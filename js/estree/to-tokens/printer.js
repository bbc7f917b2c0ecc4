// Prints a skeleton with esrap, mending the few nodes that it gets wrong.
'use strict';

const { print } = require('esrap');
const { default: typescriptAndJsx } = require('esrap/languages/tsx');

/** @import { Context } from 'esrap' */
/** @import { Node } from '../types.js' */

/** @type {Record<string, (node: Node, context: Context, visit?: any) => void>} */
const esrap = /** @type {any} */ (typescriptAndJsx());

/** Printed by their parents, or not at all. */
const PARTS = new Set([
  'TemplateElement',
  'ImportAttribute',
  'TSEnumBody',
  'TSEmptyBodyFunctionExpression',
  'ErrorStatement',
  'ErrorMember',
]);

/** Operators that print without parentheses as each other's left operand. */
const LEVELS = [['+', '-'], ['*', '/', '%'], ['&&'], ['||'], ['??'], ['&'], ['|'], ['^']];

/**
 * Walks a left-nested chain in a loop, since a sum may be longer than the stack is deep.
 * @param {Node} node
 * @param {Context} context
 */
function operatorChain(node, context) {
  const level = LEVELS.find((operators) => operators.includes(node.operator)) ?? [];
  const links = [];
  /** @param {Node} left */
  const isLink = (left) =>
    left.type === node.type && level.includes(left.operator) && !left.before && !left.after;
  for (; isLink(node.left); node = node.left) links.push(node);
  esrap[node.type](node, context);
  for (const link of links.reverse())
    esrap[link.type]({ ...link, left: { type: 'Identifier', name: '' } }, context);
}

/**
 * TypeScript wants modifiers in this order.
 * @param {Node} node
 * @param {Context} context
 */
function method(node, context) {
  for (const decorator of node.decorators ?? []) {
    context.visit(decorator);
    context.write(' ');
  }
  const isAbstract = node.type === 'TSAbstractMethodDefinition';
  const modifiers = [
    node.accessibility,
    node.static && 'static',
    isAbstract && 'abstract',
    node.override && 'override',
  ];
  for (const modifier of modifiers) if (modifier) context.write(`${modifier} `);
  const { key, value, kind, computed, optional } = node;
  esrap.MethodDefinition(
    { type: 'MethodDefinition', key, value, kind, computed, optional },
    context,
  );
}

/** @type {typeof esrap} */
const mended = {
  BinaryExpression: operatorChain,
  LogicalExpression: operatorChain,
  MethodDefinition: method,
  TSAbstractMethodDefinition: method,
  DoExpression(node, context) {
    context.write('(do ');
    context.visit(node.body);
    context.write(')');
  },
  TSIndexSignature(node, context) {
    if (node.static) context.write('static ');
    esrap.TSIndexSignature(node, context);
  },
  ClassBody(node, context) {
    context.write('{');
    for (const member of node.body) {
      context.newline();
      context.visit(member);
      if (member.type === 'TSIndexSignature') context.write(';');
    }
    context.write('}');
  },
  TSImportEqualsDeclaration(node, context) {
    esrap.TSImportEqualsDeclaration(node, context);
    if (node.moduleReference.type !== 'TSExternalModuleReference') context.write(';');
  },
  TSModuleDeclaration(node, context) {
    esrap.TSModuleDeclaration(node, context);
    if (!node.body) context.write(';');
  },
  ExportDefaultDeclaration(node, context) {
    if (!/^(Class|TSInterface)Declaration$|^TSDeclareFunction$/.test(node.declaration.type))
      return esrap.ExportDefaultDeclaration(node, context);
    context.write('export default ');
    context.visit(node.declaration);
  },
};

/** @param {string} type */
function isNodeType(type) {
  return (
    (type !== '_' && Object.hasOwn(esrap, type)) || Object.hasOwn(mended, type) || PARTS.has(type)
  );
}

/** @param {Node} root */
function printNode(root) {
  let current = root;
  /** @type {typeof esrap} */
  const visitors = {
    ...esrap,
    ...mended,
    _(node, context, visit) {
      const parent = current;
      current = node;
      if (node.before) context.write(node.before);
      visit(node);
      if (node.after) context.write(node.after);
      current = parent;
    },
  };
  try {
    return print(root, /** @type {any} */ (visitors)).code;
  } catch (cause) {
    if (cause instanceof RangeError)
      throw new RangeError(`this ${root.type} node is nested too deeply for a template`, { cause });
    const [, type] = /^Not implemented: (\w+)/.exec(/** @type {Error} */ (cause).message) ?? [];
    throw new TypeError(
      type
        ? `a node of type ${type} cannot stand here`
        : `a node of type ${current.type} lacks one of its parts`,
      { cause },
    );
  }
}

module.exports = { isNodeType, printNode };
