// TypeScript's types.
'use strict';

const { TOKEN } = require('./builder.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */
/** @import { Builder } from './builder.js' */

/** @param {SwcNode} swc */
function signature({ typeParams = null, params = [], typeAnnotation = null, typeAnn = null }) {
  return { typeParameters: typeParams, params, returnType: typeAnnotation ?? typeAnn };
}

/**
 * SWC has negative literals in types, where ESTree has a minus and a literal.
 * @param {Node} literal
 * @param {Builder} build
 */
function splitSign(literal, build) {
  if (literal.type !== 'Literal' || !literal.raw.startsWith('-')) return literal;
  const span = build.extent(literal);
  literal.raw = literal.raw.slice(1);
  literal.value = -literal.value;
  if (literal.bigint) literal.bigint = String(literal.value);
  const argument = build.at({ start: span.end, end: span.end }, literal);
  return build.at(span, { type: 'UnaryExpression', operator: '-', argument, prefix: true });
}

/** @type {Converters} */
const converters = {
  TsTypeAnnotation: ({ typeAnnotation }) => ({ type: 'TSTypeAnnotation', typeAnnotation }),
  TsTypeParameterDeclaration: ({ parameters }) => ({
    type: 'TSTypeParameterDeclaration',
    params: parameters,
  }),
  TsTypeParameterInstantiation: ({ params }) => ({ type: 'TSTypeParameterInstantiation', params }),
  TsTypeParameter: (swc) => ({
    type: 'TSTypeParameter',
    name: swc.name,
    constraint: swc.constraint,
    default: swc.default,
    in: swc.in,
    out: swc.out,
    const: swc.const,
  }),

  TsKeywordType: ({ kind }) => ({
    type:
      kind === 'bigint' ? 'TSBigIntKeyword' : `TS${kind[0].toUpperCase()}${kind.slice(1)}Keyword`,
  }),
  TsThisType: () => ({ type: 'TSThisType' }),
  TsLiteralType({ literal }, build) {
    return literal.type === 'TSTemplateLiteralType'
      ? literal
      : { type: 'TSLiteralType', literal: splitSign(literal, build) };
  },
  TsTypeReference: ({ typeName, typeParams }) => ({
    type: 'TSTypeReference',
    typeName,
    typeArguments: typeParams,
  }),
  TsQualifiedName: ({ left, right }, build) => ({
    type: 'TSQualifiedName',
    left: thisOrName(left, build),
    right,
  }),
  TsTypeQuery: ({ exprName, typeArguments }, build) => ({
    type: 'TSTypeQuery',
    exprName: thisOrName(exprName, build),
    typeArguments,
  }),
  TsImportType: ({ argument, attributes, qualifier, typeArguments }) => ({
    type: 'TSImportType',
    source: argument,
    options: attributes,
    qualifier,
    typeArguments,
  }),
  TsImportCallOptions({ span, with: value }, build) {
    const { start, end } = build.extent(value);
    const word = start && start - 2 * TOKEN;
    const key = build.identifier({ start: word, end: word }, 'with');
    const property = {
      type: 'Property',
      kind: 'init',
      key,
      value,
      method: false,
      shorthand: false,
      computed: false,
      optional: false,
    };
    return build.at(span, {
      type: 'ObjectExpression',
      properties: [build.at({ start: word, end }, property)],
    });
  },

  TsParenthesizedType: ({ span, typeAnnotation }, build) => build.enclose(typeAnnotation, span),
  TsArrayType: ({ elemType }) => ({ type: 'TSArrayType', elementType: elemType }),
  TsIndexedAccessType: ({ objectType, indexType }) => ({
    type: 'TSIndexedAccessType',
    objectType,
    indexType,
  }),
  TsUnionType: ({ types }) => ({ type: 'TSUnionType', types }),
  TsIntersectionType: ({ types }) => ({ type: 'TSIntersectionType', types }),
  TsTypeOperator: ({ op, typeAnnotation }) => ({
    type: 'TSTypeOperator',
    operator: op,
    typeAnnotation,
  }),
  TsInferType: ({ typeParam }) => ({ type: 'TSInferType', typeParameter: typeParam }),
  TsConditionalType: ({ checkType, extendsType, trueType, falseType }) => ({
    type: 'TSConditionalType',
    checkType,
    extendsType,
    trueType,
    falseType,
  }),
  TsFunctionType: (swc) => ({ type: 'TSFunctionType', ...signature(swc) }),
  TsConstructorType: (swc) => ({
    type: 'TSConstructorType',
    abstract: swc.isAbstract,
    ...signature(swc),
  }),
  TsTypePredicate({ paramName, asserts, typeAnnotation }, build) {
    // Unlike other annotations, this one does not include what introduces it.
    if (typeAnnotation) build.at(build.extent(typeAnnotation.typeAnnotation), typeAnnotation);
    return { type: 'TSTypePredicate', parameterName: paramName, asserts, typeAnnotation };
  },
  TsTypeLiteral: ({ members }) => ({ type: 'TSTypeLiteral', members }),
  TsMappedType: ({ typeParam, nameType, typeAnnotation, optional, readonly }) => ({
    type: 'TSMappedType',
    key: typeParam.name,
    constraint: typeParam.constraint,
    nameType,
    typeAnnotation,
    optional: optional ?? false,
    readonly,
  }),

  TsTupleType: ({ elemTypes }) => ({ type: 'TSTupleType', elementTypes: elemTypes }),
  TsOptionalType: ({ typeAnnotation }) => ({ type: 'TSOptionalType', typeAnnotation }),
  TsRestType: ({ typeAnnotation }) => ({ type: 'TSRestType', typeAnnotation }),
  TsTupleElement({ label, ty }, build) {
    if (!label) return ty;
    const name = label.argument ?? label;
    const { start } = build.extent(name);
    const member = build.at(build.between(name, ty), {
      type: 'TSNamedTupleMember',
      label: build.identifier({ start, end: start }, name.name),
      elementType: ty,
      optional: name.optional ?? false,
    });
    return name === label ? member : { type: 'TSRestType', typeAnnotation: member };
  },
};

/**
 * In `typeof this.x`, SWC's `this` is a name.
 * @param {Node} name
 * @param {Builder} build
 */
function thisOrName(name, build) {
  return name.name === 'this' ? build.at(build.extent(name), { type: 'ThisExpression' }) : name;
}

module.exports = { converters, signature };
