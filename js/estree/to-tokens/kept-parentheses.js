// The parentheses that somebody wrote, and that mean something which the tree does not show.
'use strict';

const { ANNOTATION } = require('../comments.js');

/** @import { Node } from '../types.js' */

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
 * Each pair as the comments before it, from the outermost.
 * @param {Node} node As the macro gave it.
 * @param {Node | undefined} parent
 * @param {string} field
 * @returns {string[][]}
 */
function keptParentheses(node, parent, field) {
  if (!node.origin) return [];
  const { openers, casts, comments } = node.origin;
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

module.exports = { keptParentheses };
