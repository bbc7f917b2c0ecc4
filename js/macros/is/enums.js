// The values of an enum's members.
'use strict';

/** @import { Node } from '../assert/parts.js' */
/** @import { Refuse } from './types.js' */

/** @type {Record<string, ((left: any, right: any) => string | number) | undefined>} */
const OPERATORS = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '**': (left, right) => left ** right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '>>>': (left, right) => left >>> right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '~': (_, operand) => ~operand,
};

/**
 * @param {Node[]} declarations Those of one enum.
 * @param {Refuse} refuse
 */
function enumValues(declarations, refuse) {
  const { name } = declarations[0].id;
  /** @type {Map<string, any>} */
  const values = new Map();

  /** @type {(node: Node) => string | number} */
  function valueOf(node) {
    if (node.type === 'Literal') return node.value;
    if (node.expressions?.length === 0) return node.quasis[0].value.cooked;
    const operate = OPERATORS[node.operator];
    if (operate)
      return operate(node.left ? valueOf(node.left) : 0, valueOf(node.right ?? node.argument));
    const member = node.object?.name === name ? node.property : node;
    return (
      values.get(member.name ?? member.value) ??
      refuse(`cannot check \`${name}\`, an enum with a computed member`)
    );
  }

  for (const declaration of declarations) {
    let last = /** @type {any} */ (-1);
    for (const { id, initializer } of (declaration.body ?? declaration).members) {
      last = initializer ? valueOf(initializer) : last + 1;
      values.set(id.name ?? id.value, last);
    }
  }
  return values;
}

module.exports = { enumValues };
