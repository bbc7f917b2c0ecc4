// JSX. Text and attribute strings keep their entities, as in oxc-parser.
'use strict';

const { TOKEN } = require('./builder.js');

/** @import { Converters, Node } from '../types.js' */

/**
 * SWC has one kind of identifier; ESTree has another for JSX.
 * @param {Node} node
 */
function jsxName(node) {
  if (node.type !== 'Identifier') return node;
  node.type = 'JSXIdentifier';
  delete node.decorators;
  delete node.optional;
  delete node.typeAnnotation;
  return node;
}

/**
 * What lies between the braces of a container.
 * @param {Node} container
 */
function inside({ start, end, loc }) {
  if (!loc) return {};
  if (end - start < 2) return { start, end, loc };
  return {
    start: start + 1,
    end: end - 1,
    loc: {
      ...loc,
      start: { ...loc.start, column: loc.start.column + 1 },
      end: { ...loc.end, column: loc.end.column - 1 },
    },
  };
}

/**
 * A closing tag is one token, and its name is a copy of the opening tag's. This puts the copy after
 * the `</`.
 * @param {Node} closing
 */
function moveName({ name, start, end, loc }) {
  const offset = start + '</'.length - name.start;
  if (!loc || name.end + offset > end) return;
  const parts = [name];
  for (const part of parts) {
    parts.push(
      ...[part.object, part.property, part.namespace, part.name].filter((child) => child?.type),
    );
    part.start += offset;
    part.end += offset;
    const at = (/** @type {number} */ position) => ({
      line: loc.start.line,
      column: loc.start.column + position - start,
    });
    part.loc = { source: loc.source, start: at(part.start), end: at(part.end) };
  }
}

/** @type {Converters} */
const converters = {
  JSXElement: ({ opening, children, closing }) => ({
    type: 'JSXElement',
    openingElement: opening,
    children,
    closingElement: closing,
  }),
  JSXOpeningElement({ name, typeArguments, attributes, selfClosing }, build) {
    for (const attribute of attributes) {
      if (attribute.type !== 'SpreadElement') continue;
      attribute.type = 'JSXSpreadAttribute';
      const { start, end } = build.extent(attribute);
      if (start) build.at({ start: start - TOKEN, end: end + TOKEN }, attribute);
    }
    return {
      type: 'JSXOpeningElement',
      name: jsxName(name),
      ...build.ts({ typeArguments }),
      attributes,
      selfClosing,
    };
  },
  JSXClosingElement({ span, name }, build) {
    const closing = build.at(span, { type: 'JSXClosingElement', name: jsxName(name) });
    moveName(closing);
    return closing;
  },
  JSXFragment: ({ opening, children, closing }) => ({
    type: 'JSXFragment',
    openingFragment: opening,
    children,
    closingFragment: closing,
  }),
  JSXOpeningFragment: (_, build) => ({
    type: 'JSXOpeningFragment',
    ...(build.typescript ? {} : { attributes: [], selfClosing: false }),
  }),
  JSXClosingFragment: () => ({ type: 'JSXClosingFragment' }),
  JSXMemberExpression: ({ object, property }) => ({
    type: 'JSXMemberExpression',
    object: jsxName(object),
    property: jsxName(property),
  }),
  JSXNamespacedName: ({ namespace, name }) => ({
    type: 'JSXNamespacedName',
    namespace: jsxName(namespace),
    name: jsxName(name),
  }),
  JSXAttribute({ name, value }) {
    // A backslash is no escape here.
    if (value?.type === 'Literal') value.value = value.raw.slice(1, -1);
    return { type: 'JSXAttribute', name: jsxName(name), value };
  },
  JSXText: ({ raw }) => ({ type: 'JSXText', value: raw, raw }),
  JSXSpreadChild: ({ expression }) => ({ type: 'JSXSpreadChild', expression }),
  JSXEmptyExpression: () => ({ type: 'JSXEmptyExpression' }),
  JSXExpressionContainer({ span, expression }, build) {
    const container = build.at(span, { type: 'JSXExpressionContainer', expression });
    // The core holds a comment's place with a nameless identifier.
    const isEmpty =
      expression.type === 'JSXEmptyExpression' ||
      (expression.type === 'Identifier' && expression.name === '');
    if (isEmpty) container.expression = { type: 'JSXEmptyExpression', ...inside(container) };
    return container;
  },
};

module.exports = { converters };
