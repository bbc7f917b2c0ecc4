// Names, literals and operators.
'use strict';

const {
  cookBigInt,
  cookNumber,
  cookRegex,
  cookString,
  cookTemplate,
} = require('../../syntax/cook.js');
const { TOKEN } = require('./builder.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */
/** @import { Builder } from './builder.js' */

const LOGICAL = new Set(['&&', '||', '??']);

/**
 * Arguments or array elements.
 * @param {(SwcNode | null)[] | null} list
 * @param {Builder} build
 */
function elements(list, build) {
  return (list ?? []).map((item) => {
    if (!item?.spread) return item && item.expression;
    const span = { start: item.spread.start, end: build.extent(item.expression).end };
    return build.at(span, { type: 'SpreadElement', argument: item.expression });
  });
}

/**
 * SWC marks each link of an optional chain; ESTree wraps the whole. So a link takes over its
 * operand's wrapper.
 * @param {SwcNode} swc
 * @param {Builder} build
 * @param {string} field
 * @param {Node} link
 * @returns {Node}
 */
function chained(swc, build, field, link) {
  const operand = link[field];
  if (operand.type !== 'ChainExpression' || build.parenthesized.has(operand)) return link;
  link[field] = operand.expression;
  return { type: 'ChainExpression', expression: build.at(swc.span, link) };
}

/** @type {Converters[string]} */
function member(swc, build) {
  const { property } = swc;
  const computed = build.computed.has(property);
  return chained(swc, build, 'object', {
    type: 'MemberExpression',
    object: swc.object ?? swc.obj,
    property,
    optional: false,
    computed,
  });
}

/** @type {Converters} */
const converters = {
  Identifier({ span, value, optional = false, typeAnnotation = null }, build) {
    let { end } = span;
    if (typeAnnotation) end = build.extent(typeAnnotation).end;
    else if (optional && end && end >> 2 === span.start >> 2) end += TOKEN;
    return build.identifier({ start: span.start, end }, value, optional, typeAnnotation);
  },
  PrivateName: ({ value }) => ({ type: 'PrivateIdentifier', name: value }),
  ThisExpression: () => ({ type: 'ThisExpression' }),
  Super: () => ({ type: 'Super' }),
  MetaProperty({ span, kind }, build) {
    const [meta, property] = kind.split('.');
    return {
      type: 'MetaProperty',
      meta: build.identifier({ start: span.start, end: span.start }, meta),
      property: build.identifier({ start: span.end, end: span.end }, property),
    };
  },

  NullLiteral: () => ({ type: 'Literal', value: null, raw: 'null' }),
  BooleanLiteral: ({ value }) => ({ type: 'Literal', value, raw: String(value) }),
  NumericLiteral({ value, raw }) {
    raw ??= String(value);
    return { type: 'Literal', value: cookNumber(raw), raw };
  },
  StringLiteral({ value, raw }) {
    raw ??= JSON.stringify(value);
    return { type: 'Literal', value: cookString(raw), raw };
  },
  BigIntLiteral({ raw }) {
    const value = raw.startsWith('-') ? -cookBigInt(raw.slice(1)) : cookBigInt(raw);
    return { type: 'Literal', value, raw, bigint: String(value) };
  },
  RegExpLiteral({ pattern, flags }) {
    const regex = { pattern, flags: [...flags].sort().join('') };
    return {
      type: 'Literal',
      value: cookRegex(pattern, flags),
      raw: `/${pattern}/${flags}`,
      regex,
    };
  },
  TemplateElement(swc, build) {
    const raw = swc.raw.replace(/\r\n?/g, '\n');
    const node = build.at(swc.span, {
      type: 'TemplateElement',
      value: { raw, cooked: cookTemplate(raw) },
      tail: swc.tail,
    });
    if (node.origin) node.origin.raw = raw;
    // TS-ESTree counts the delimiters around the text.
    if (build.typescript && node.loc?.start.column > 0) {
      const closer = swc.tail ? '`' : '${';
      node.start -= 1;
      node.loc.start.column -= 1;
      node.end += closer.length;
      node.loc.end.column += closer.length;
    }
    return node;
  },
  TemplateLiteral({ quasis, expressions, types }) {
    if (types?.length > 0) return { type: 'TSTemplateLiteralType', quasis, types };
    return { type: 'TemplateLiteral', quasis, expressions: expressions ?? [] };
  },
  TaggedTemplateExpression: ({ tag, typeParameters, template }, build) => ({
    type: 'TaggedTemplateExpression',
    tag,
    ...build.ts({ typeArguments: typeParameters }),
    quasi: template,
  }),

  ParenthesisExpression({ span, expression }, build) {
    build.parenthesized.add(expression);
    return build.enclose(expression, span);
  },
  ArrayExpression: (swc, build) => ({
    type: 'ArrayExpression',
    elements: elements(swc.elements, build),
  }),
  SequenceExpression: ({ expressions }) => ({ type: 'SequenceExpression', expressions }),
  UnaryExpression: ({ operator, argument }) => ({
    type: 'UnaryExpression',
    operator,
    argument,
    prefix: true,
  }),
  UpdateExpression: ({ operator, prefix, argument }) => ({
    type: 'UpdateExpression',
    operator,
    prefix,
    argument,
  }),
  BinaryExpression: ({ left, operator, right }) => ({
    type: LOGICAL.has(operator) ? 'LogicalExpression' : 'BinaryExpression',
    left,
    operator,
    right,
  }),
  AssignmentExpression: ({ operator, left, right }) => ({
    type: 'AssignmentExpression',
    operator,
    left,
    right,
  }),
  ConditionalExpression: ({ test, consequent, alternate }) => ({
    type: 'ConditionalExpression',
    test,
    consequent,
    alternate,
  }),
  AwaitExpression: ({ argument }) => ({ type: 'AwaitExpression', argument }),
  YieldExpression: ({ delegate, argument }) => ({ type: 'YieldExpression', delegate, argument }),

  MemberExpression: member,
  SuperPropExpression: member,
  Import: ({ phase }) => ({ type: 'Import', phase: phase === 'evaluation' ? null : phase }),
  CallExpression(swc, build) {
    const { callee, typeArguments } = swc;
    const list = elements(swc.arguments, build);
    if (callee.type === 'Import')
      return {
        type: 'ImportExpression',
        source: list[0],
        options: list[1] ?? null,
        phase: callee.phase,
      };
    return chained(swc, build, 'callee', {
      type: 'CallExpression',
      callee,
      ...build.ts({ typeArguments }),
      arguments: list,
      optional: false,
    });
  },
  NewExpression: (swc, build) => ({
    type: 'NewExpression',
    callee: swc.callee,
    ...build.ts({ typeArguments: swc.typeArguments }),
    arguments: elements(swc.arguments, build),
  }),
  OptionalChainingExpression({ span, optional, base }, build) {
    const link = base.type === 'ChainExpression' ? base.expression : base;
    link.optional = optional;
    return { type: 'ChainExpression', expression: build.at(span, link) };
  },

  TsNonNullExpression: (swc, build) =>
    chained(swc, build, 'expression', { type: 'TSNonNullExpression', expression: swc.expression }),
  TsAsExpression: ({ expression, typeAnnotation }) => ({
    type: 'TSAsExpression',
    expression,
    typeAnnotation,
  }),
  TsSatisfiesExpression: ({ expression, typeAnnotation }) => ({
    type: 'TSSatisfiesExpression',
    expression,
    typeAnnotation,
  }),
  TsTypeAssertion: ({ typeAnnotation, expression }) => ({
    type: 'TSTypeAssertion',
    typeAnnotation,
    expression,
  }),
  TsInstantiation: ({ expression, typeArguments }) => ({
    type: 'TSInstantiationExpression',
    expression,
    typeArguments,
  }),
  TsConstAssertion({ span, expression }, build) {
    const isPrefix = span.start >> 2 < build.extent(expression).start >> 2;
    const position = isPrefix ? span.start + TOKEN : span.end;
    const word = { start: position, end: position };
    const typeAnnotation = build.at(word, {
      type: 'TSTypeReference',
      typeName: build.identifier(word, 'const'),
      typeArguments: null,
    });
    return { type: isPrefix ? 'TSTypeAssertion' : 'TSAsExpression', expression, typeAnnotation };
  },
};

module.exports = { converters };
