// Object literals and destructuring patterns.
'use strict';

const { methodValue } = require('./functions.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */
/** @import { Builder } from './builder.js' */

/**
 * @param {Builder} build
 * @param {Node} key
 * @param {Node} value
 * @param {{ kind?: string, method?: boolean, shorthand?: boolean }} [form]
 * @returns {Node}
 */
function property(build, key, value, { kind = 'init', method = false, shorthand = false } = {}) {
  return {
    type: 'Property',
    kind,
    key,
    value,
    method,
    shorthand,
    computed: build.computed.has(key),
    ...build.ts({ optional: false }),
  };
}

/** @type {Converters[string]} */
function keyAndValue({ key, value }, build) {
  return build.at(build.between(key, value), property(build, key, value));
}

/**
 * @param {SwcNode} swc
 * @param {Builder} build
 */
function annotations({ optional = false, typeAnnotation = null }, build) {
  return build.ts({ decorators: [], optional, typeAnnotation });
}

/**
 * A pattern's range takes in its type.
 * @param {SwcNode} swc
 * @param {Builder} build
 * @param {Node} node
 */
function pattern(swc, build, node) {
  const { end } = swc.typeAnnotation ? build.extent(swc.typeAnnotation) : swc.span;
  return build.at({ start: swc.span.start, end }, { ...node, ...annotations(swc, build) });
}

/** @type {Converters[string]} */
function assignmentPattern({ left, right }, build) {
  return { type: 'AssignmentPattern', left, right, ...annotations({}, build) };
}

/** @type {Converters[string]} */
function shorthand({ key, value: right }, build) {
  const left = build.copy(key);
  const span = build.between(key, right ?? key);
  const value = right ? build.at(span, assignmentPattern({ left, right }, build)) : left;
  return build.at(span, property(build, key, value, { shorthand: true }));
}

/**
 * @param {string} kind
 * @returns {Converters[string]}
 */
function accessor(kind) {
  return (swc, build) => property(build, swc.key, methodValue(swc.function, swc, build), { kind });
}

/** @type {Converters} */
const converters = {
  Computed({ span, expression }, build) {
    build.computed.add(expression);
    return build.enclose(expression, span);
  },
  ObjectExpression: (swc, build) => ({
    type: 'ObjectExpression',
    properties: swc.properties.map((/** @type {Node} */ key) =>
      key.type === 'Identifier' ? shorthand({ key }, build) : key,
    ),
  }),
  SpreadElement({ spread, arguments: argument }, build) {
    return build.at(
      { start: spread.start, end: build.extent(argument).end },
      { type: 'SpreadElement', argument },
    );
  },
  KeyValueProperty: keyAndValue,
  AssignmentProperty: shorthand,
  GetterProperty: accessor('get'),
  SetterProperty: accessor('set'),
  MethodProperty: (swc, build) =>
    property(build, swc.key, methodValue(swc, swc, build), { method: true }),

  ArrayPattern: (swc, build) =>
    pattern(swc, build, { type: 'ArrayPattern', elements: swc.elements }),
  ObjectPattern: (swc, build) =>
    pattern(swc, build, { type: 'ObjectPattern', properties: swc.properties }),
  RestElement: (swc, build) =>
    pattern(swc, build, {
      type: 'RestElement',
      argument: swc.argument,
      ...build.ts({ value: null }),
    }),
  AssignmentPattern: assignmentPattern,
  KeyValuePatternProperty: keyAndValue,
  AssignmentPatternProperty: shorthand,
};

module.exports = { converters };
