// The fields of a node that hold a keyword or an operator, and those that say whether it has one.
'use strict';

/** @import { Node } from '../types.js' */

/** @param {string} list */
const words = (list) => new Set(list.split(' '));

const BINARY = words('+ - * / % & | ^ ** << >> >>> < <= > >= == === != !== in instanceof && || ??');

/** @type {Record<string, Set<string>>} By the type of the node. */
const OPERATORS = {
  UnaryExpression: words('- + ! ~ typeof void delete'),
  UpdateExpression: words('++ --'),
  BinaryExpression: BINARY,
  LogicalExpression: BINARY,
  AssignmentExpression: words('= += -= *= /= %= &= |= ^= **= <<= >>= >>>= &&= ||= ??='),
  TSTypeOperator: words('keyof unique readonly'),
};

/** @type {Record<string, Set<string>>} By the field. */
const KEYWORDS = {
  kind: words('var let const using init get set method constructor module namespace global').add(
    'await using',
  ),
  accessibility: words('public protected private'),
  phase: words('source defer'),
  importKind: words('type value'),
  exportKind: words('type value'),
};

/** @param {string} field */
const isWordField = (field) => field === 'operator' || Object.hasOwn(KEYWORDS, field);

/**
 * @param {Node} node
 * @param {string} field
 * @returns {string}
 */
function wordOf(node, field) {
  const value = node[field];
  if ((field === 'operator' ? OPERATORS[node.type] : KEYWORDS[field]).has(value)) return value;
  throw new TypeError(
    `${JSON.stringify(value)} is not a valid ${field} for a node of type ${node.type}`,
  );
}

/** @type {(node: Node, field: string, word: string) => boolean} */
const says = (node, field, word) => Boolean(node[field]) && wordOf(node, field) === word;

/**
 * Whether a node has a field of a form. A few are kept elsewhere than under their names.
 * @param {Node} node
 * @param {string} field
 * @returns {boolean}
 */
function has(node, field) {
  switch (field) {
    case 'type':
      return says(node, 'importKind', 'type') || says(node, 'exportKind', 'type');
    case 'get':
    case 'set':
      return says(node, 'kind', field);
    case 'abstract':
      return node.abstract || node.type.startsWith('TSAbstract');
    case 'accessor':
      return node.accessor || node.type.endsWith('AccessorProperty');
    case 'async':
    case 'generator':
      return (node.key ? node.value : node)?.[field];
    default: {
      const value = node[field];
      return Array.isArray(value) ? value.length > 0 : Boolean(value);
    }
  }
}

module.exports = { has, isWordField, wordOf };
