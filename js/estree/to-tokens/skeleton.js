// A copy of a node that is safe to print: placeholders for its leaves, known words in its other
// fields, and the parentheses that the printer would leave out. Made without recursion.
'use strict';

const { Comments } = require('./comments.js');
const { jsxStringLeaf, jsxTextLeaf, literalLeaf, nameLeaf, templateLeaf } = require('./leaves.js');
const { keptParentheses, parenthesized } = require('./parentheses.js');

/** @import { Node } from '../types.js' */
/** @import { Leaf } from './leaves.js' */

/** The fields that the printer writes out as they are. */
const WORDS = new Map([
  [
    'kind',
    /^(var|let|const|using|await using|init|get|set|method|constructor|module|namespace|global)$/,
  ],
  ['accessibility', /^(public|protected|private)$/],
  ['phase', /^(source|defer)$/],
  ['importKind', /^(type|value)$/],
  ['exportKind', /^(type|value)$/],
]);
const OPERATORS = new Map([
  ['UnaryExpression', /^([-+!~]|typeof|void|delete)$/],
  ['UpdateExpression', /^(\+\+|--)$/],
  ['BinaryExpression', /^([-+*/%&|^]|\*\*|<<|>>>?|[<>]=?|[=!]==?|in|instanceof|&&|\|\||\?\?)$/],
  ['AssignmentExpression', /^([-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=$/],
  ['TSTypeOperator', /^(keyof|unique|readonly)$/],
]);
const NOT_SYNTAX = /^(type|origin|loc|range|parent|tokens|\w*[cC]omments)$/;

/**
 * @param {Node} node
 * @param {string} field
 * @param {RegExp} words
 */
function word(node, field, words) {
  const value = node[field];
  if (typeof value === 'string' && words.test(value)) return value;
  throw new TypeError(
    `${JSON.stringify(value)} is not a valid ${field} for a node of type ${node.type}`,
  );
}

/**
 * Mends the forms that would not print as they are meant, most of them made by hand.
 * @param {Node} node
 * @returns {Node}
 */
function normalized(node) {
  const { type, value } = node;
  if (type === 'LogicalExpression') return { ...node, type: 'BinaryExpression' };
  if (type === 'TSTypeParameter' && typeof node.name === 'string')
    return { ...node, name: { type: 'Identifier', name: node.name } };
  if (type === 'IfStatement') return { ...node, alternate: node.alternate ?? null };
  if (type === 'JSXElement' && node.openingElement) {
    const selfClosing = !node.closingElement && !node.children?.length;
    return {
      ...node,
      openingElement: { ...node.openingElement, selfClosing },
      closingElement: null,
    };
  }
  if (type === 'Property') return { ...node, kind: node.kind ?? 'init' };
  if (type !== 'Literal' || (typeof value !== 'number' && typeof value !== 'bigint')) return node;
  if (Number.isNaN(value))
    return {
      type: 'BinaryExpression',
      operator: '/',
      left: { ...node, value: 0 },
      right: { ...node, value: 0 },
    };
  if (value < 0 || Object.is(value, -0))
    return { type: 'UnaryExpression', operator: '-', argument: { ...node, value: -value } };
  return node;
}

/**
 * The fields of a leaf that hold its placeholder, or nothing for any other node.
 * @param {Node} node
 * @param {Node | undefined} parent
 * @param {string} field
 * @param {(leaf: Leaf) => string} hold
 */
function leafFields(node, parent, field, hold) {
  switch (node.type) {
    case 'Identifier':
    case 'PrivateIdentifier':
    case 'JSXIdentifier':
      return { name: hold(nameLeaf(node, parent, field)) };
    case 'TemplateElement':
      return { value: { raw: hold(templateLeaf(node)) } };
    case 'JSXText':
      return { raw: hold(jsxTextLeaf(node)) };
    case 'Literal': {
      if (typeof node.value !== 'string') return { raw: hold(literalLeaf(node)) };
      const value = hold(parent?.type === 'JSXAttribute' ? jsxStringLeaf(node) : literalLeaf(node));
      return { value, raw: `"${value}"` };
    }
    default:
      return {};
  }
}

/**
 * The fields of a node that are not nodes.
 * @param {Node} node
 */
function plainFields(node) {
  /** @type {Node} */
  const copy = { type: node.type };
  for (const [field, value] of Object.entries(node)) {
    const words = WORDS.get(field);
    if (words) copy[field] = value ? word(node, field, words) : null;
    else if (typeof value === 'boolean' || value === null) copy[field] = value;
    else if (field === 'directive') copy[field] = '';
    else if ((field === 'optional' || field === 'readonly') && (value === '+' || value === '-'))
      copy[field] = value;
  }
  const operators = OPERATORS.get(node.type);
  if (operators) copy.operator = word(node, 'operator', operators);
  // By operator, so that a macro may change `+` to `&&` without changing the type.
  if (/^(&&|\|\||\?\?)$/.test(copy.operator)) copy.type = 'LogicalExpression';
  return copy;
}

/**
 * The printer writes a shorthand when both sides have the same name, so they share a placeholder.
 * @param {Node} node
 * @returns {[key: string, field: string] | undefined}
 */
function shorthandOf(node) {
  /** @type {(one?: Node, other?: Node) => boolean} */
  const alike = (one, other) =>
    one?.type === 'Identifier' && other?.type === 'Identifier' && one.name === other.name;
  if (node.type === 'ImportSpecifier' && alike(node.imported, node.local))
    return ['imported', 'local'];
  if (node.type === 'ExportSpecifier' && alike(node.exported, node.local))
    return ['exported', 'local'];
  if (node.type !== 'Property' || !node.shorthand || node.computed) return undefined;
  return alike(node.key, node.value?.type === 'AssignmentPattern' ? node.value.left : node.value)
    ? ['key', 'value']
    : undefined;
}

/** @param {Node} root */
function skeletonOf(root) {
  /** @type {Leaf[]} */
  const leaves = [];
  const comments = new Comments();
  /** @type {Set<Node>} */
  const ancestors = new Set();
  /** @type {(() => void)[]} */
  const work = [];

  /**
   * @param {Node} original
   * @param {Node | undefined} parent
   * @param {string} field
   * @param {(copy: Node) => void} done Called once the copy has all its children.
   */
  function copyNode(original, parent, field, done) {
    if (ancestors.has(original))
      throw new TypeError(`a node of type ${original.type} contains itself`);
    ancestors.add(original);
    const node = normalized(original);
    const hold = (/** @type {Leaf} */ leaf) =>
      `_${leaves.push({ ...leaf, origin: node.origin }) - 1}_`;
    const placeholders = leafFields(node, parent, field, hold);
    const copy = plainFields(node);

    work.push(() => {
      ancestors.delete(original);
      const [key, value] = shorthandOf(node) ?? [];
      if (key && value) copy[key] = copy[value].left ?? copy[value];
      else if (copy.shorthand) copy.shorthand = false;
      // The reader wants the same name in both tags.
      if (copy.openingElement?.selfClosing === false)
        copy.closingElement = { type: 'JSXClosingElement', name: copy.openingElement.name };
      Object.assign(copy, placeholders);
      comments.mark(copy, node.origin ?? {}, field);
      done(
        keptParentheses(node, parent, field).reduceRight((expression, casts) => {
          const outer = { type: 'ParenthesizedExpression', expression };
          comments.mark(outer, { comments: casts }, field);
          return outer;
        }, copy),
      );
    });

    /** @type {(child: any, name: string, holder: any, slot: string | number) => void} */
    const copyChild = (child, name, holder, slot) => {
      if (typeof child?.type !== 'string')
        throw new TypeError(`the ${name} of a ${node.type} node must hold nodes`);
      work.push(() =>
        copyNode(child, node, name, (result) => (holder[slot] = parenthesized(result, copy, name))),
      );
    };
    for (const [name, value] of Object.entries(node)) {
      if (NOT_SYNTAX.test(name) || typeof value !== 'object' || value === null) continue;
      if (!Array.isArray(value)) {
        if (typeof value.type === 'string') copyChild(value, name, copy, name);
        continue;
      }
      copy[name] = Array.from(value, () => null);
      value.forEach(
        (item, index) =>
          (item !== null || name !== 'elements') && copyChild(item, name, copy[name], index),
      );
    }
  }

  let skeleton = root;
  copyNode(root, undefined, '', (copy) => (skeleton = copy));
  while (work.length > 0) work.pop()?.();
  return { skeleton, leaves, comments };
}

module.exports = { skeletonOf };
