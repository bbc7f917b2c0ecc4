// The parentheses that esrap does not add: all those of types, a few of expressions, and those that
// mean something which the tree does not show.
'use strict';

const { ANNOTATION } = require('../comments.js');
const { UNIT_MARKER } = require('./comments.js');

/** @import { Node } from '../types.js' */

const [ARROW, CONDITIONAL, UNION, INTERSECTION, PREFIX, POSTFIX] = [0, 1, 2, 3, 4, 5];

/** @type {Record<string, number>} */
const TYPE_PRECEDENCE = {
  TSFunctionType: ARROW,
  TSConstructorType: ARROW,
  TSConditionalType: CONDITIONAL,
  TSUnionType: UNION,
  TSIntersectionType: INTERSECTION,
  TSTypeOperator: PREFIX,
  TSInferType: PREFIX,
  TSTypeQuery: PREFIX,
};

/** @type {Record<string, number>} The lowest precedence that may stand bare in each field. */
const TYPE_OPERANDS = {
  'TSConditionalType.checkType': UNION,
  'TSConditionalType.extendsType': UNION,
  'TSInferType.constraint': UNION,
  'TSUnionType.types': INTERSECTION,
  'TSIntersectionType.types': PREFIX,
  'TSTypeOperator.typeAnnotation': PREFIX,
  'TSArrayType.elementType': POSTFIX,
  'TSIndexedAccessType.objectType': POSTFIX,
  'TSOptionalType.typeAnnotation': POSTFIX,
};

/** @type {Record<string, RegExp>} The expressions that may not stand bare in each field. */
const EXPRESSION_OPERANDS = {
  'ExportDefaultDeclaration.declaration': /^(Function|Class)Expression$/,
  'TaggedTemplateExpression.tag': /^ChainExpression$/,
  'NewExpression.callee': /^(Import|TaggedTemplate|TSNonNull)Expression$/,
  'BinaryExpression.left': /^TS(As|Satisfies)Expression$/,
  'TSAsExpression.expression': /^BinaryExpression$/,
  'TSSatisfiesExpression.expression': /^BinaryExpression$/,
  'AwaitExpression.argument': /^TSTypeAssertion$/,
};

/** What follows `a<T>` decides whether it is one, so among operators it is closed off. */
const OPERATION =
  /^(Binary|Logical|Unary|Await|TaggedTemplate|TS(As|Satisfies|Instantiation))Expression$|^TSTypeAssertion$/;

const DECLARING_WORDS = /^(let|using|async|type|interface|namespace|module)$/;

/** @type {Record<string, RegExp>} The names that would be taken for keywords in each field. */
const NAME_OPERANDS = {
  'MemberExpression.object': /^let$/,
  'CallExpression.callee': /^let$/,
  'TaggedTemplateExpression.tag': /^let$/,
  'ForOfStatement.left': /^(let|async)$/,
  'TSAsExpression.expression': DECLARING_WORDS,
  'TSSatisfiesExpression.expression': DECLARING_WORDS,
};

/** @param {Node} node */
function startsWithImportOrTag(node) {
  while (node?.type === 'MemberExpression') node = node.object;
  return EXPRESSION_OPERANDS['NewExpression.callee'].test(node?.type);
}

/**
 * @param {Node} node
 * @param {Node} parent
 * @param {string} field
 * @returns {Node}
 */
function parenthesized(node, parent, field) {
  const slot = `${parent.type}.${field}`;
  const bound = node.type === 'TSInferType' && node.typeParameter?.constraint;
  if (bound) node.typeParameter.constraint = parenthesized(bound, node, 'constraint');
  // `infer T extends U` would take what follows it for part of U.
  const precedence = bound ? ARROW : TYPE_PRECEDENCE[node.type];
  if (precedence < TYPE_OPERANDS[slot])
    return { type: 'TSParenthesizedType', typeAnnotation: node };

  const isAmbiguous =
    slot === 'NewExpression.callee'
      ? startsWithImportOrTag(node)
      : EXPRESSION_OPERANDS[slot]?.test(node.type) ||
        (node.type === 'TSInstantiationExpression' && OPERATION.test(parent.type));
  if (isAmbiguous) return { type: 'ParenthesizedExpression', expression: node };
  // TypeScript could read type arguments from here to some later `>`.
  if (node.operator === '<' || node.operator === '<<')
    return { type: 'ParenthesizedExpression', expression: node, before: UNIT_MARKER };
  return node;
}

/** Where a node is no expression, whatever it was where it came from. */
const NAME_FIELDS = /^(id|label|local|imported|exported|params?|name|typeName|quasi|children)$/;
const ANONYMOUS = /^((Arrow)?Function|Class)Expression$/;

/**
 * @param {Node} node
 * @param {Node | undefined} parent
 * @param {string} field
 */
function mayHaveParentheses({ type }, parent, field) {
  if (field === 'key' || field === 'property') return parent?.computed;
  if (parent?.type === 'JSXAttribute' || parent?.shorthand || parent?.method) return false;
  return !NAME_FIELDS.test(field) && !type.endsWith('Pattern');
}

/**
 * The parentheses that mean something although the tree is the same without them, each as the
 * comments before it.
 * @param {Node} node As the macro gave it.
 * @param {Node | undefined} parent
 * @param {string} field
 * @returns {string[][]}
 */
function keptParentheses(node, parent, field) {
  if (node.type === 'Identifier' && NAME_OPERANDS[`${parent?.type}.${field}`]?.test(node.name))
    return [[]];
  const { openers, casts, comments } = node.origin ?? {};
  if (!(openers || comments) || !mayHaveParentheses(node, parent, field)) return [];
  if (casts) return casts.map((cast) => [cast]);
  // Before `f()()`, the comment would speak of the second call.
  if (/^(callee|object|tag)$/.test(field) && comments?.some((text) => ANNOTATION.test(text)))
    return /^(Call|New)Expression$/.test(node.type) ? [[]] : [];
  if (!openers) return [];
  // Alone, a string may become a directive. Elsewhere a comment may need a line break.
  if (!parent) return typeof node.value === 'string' ? [[]] : [];
  // `(a) = () => {}` does not name the function.
  const isUnnamed =
    field === 'left' &&
    node.type === 'Identifier' &&
    parent.type.startsWith('Assignment') &&
    ANONYMOUS.test(parent.right?.type);
  return isUnnamed || comments ? [[]] : [];
}

module.exports = { keptParentheses, parenthesized };
