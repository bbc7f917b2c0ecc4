// The parentheses that esrap does not add: all those of types, and a few of expressions.
'use strict';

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
  'BinaryExpression.left': /^TS(As|Satisfies|Instantiation)Expression$/,
  'AwaitExpression.argument': /^TSTypeAssertion$/,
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
  // `infer T extends U` would take what follows it for part of U.
  const precedence =
    node.type === 'TSInferType' && node.typeParameter?.constraint
      ? ARROW
      : TYPE_PRECEDENCE[node.type];
  if (precedence < TYPE_OPERANDS[slot])
    return { type: 'TSParenthesizedType', typeAnnotation: node };

  const isAmbiguous =
    slot === 'NewExpression.callee'
      ? startsWithImportOrTag(node)
      : EXPRESSION_OPERANDS[slot]?.test(node.type);
  return isAmbiguous ? { type: 'ParenthesizedExpression', expression: node } : node;
}

module.exports = { parenthesized };
