// Functions and their parameters.
'use strict';

const { withDirectives } = require('./statements.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */
/** @import { Builder } from './builder.js' */

/**
 * @param {string} type
 * @param {SwcNode} swc
 * @param {Builder} build
 * @returns {Node}
 */
function plainFunction(type, swc, build) {
  const {
    identifier = null,
    generator = false,
    async = false,
    declare = false,
    typeParameters = null,
    returnType = null,
  } = swc;
  return {
    type,
    id: identifier,
    generator,
    async,
    params: swc.thisParam ? [swc.thisParam, ...swc.params] : swc.params,
    body: swc.body,
    expression: false,
    ...build.ts({ declare, typeParameters, returnType }),
  };
}

/**
 * The function of a method, which starts after the key.
 * @param {SwcNode} swc
 * @param {SwcNode} method
 * @param {Builder} build
 */
function methodValue(swc, { span, key, isOptional }, build) {
  const value = plainFunction(
    swc.body ? 'FunctionExpression' : 'TSEmptyBodyFunctionExpression',
    swc,
    build,
  );
  return build.at(build.after(build.extent(key).end, span.end, isOptional ? 2 : 1), value);
}

/** @type {Converters} */
const converters = {
  FunctionDeclaration: (swc, build) =>
    plainFunction(swc.body ? 'FunctionDeclaration' : 'TSDeclareFunction', swc, build),
  FunctionExpression: (swc, build) => plainFunction('FunctionExpression', swc, build),
  ArrowFunctionExpression: ({ async, params, body, typeParameters, returnType }, build) => ({
    type: 'ArrowFunctionExpression',
    id: null,
    generator: false,
    async,
    params,
    body,
    expression: body.type !== 'BlockStatement',
    ...build.ts({ typeParameters, returnType }),
  }),
  FunctionBody: ({ stmts }, build) => ({
    type: 'BlockStatement',
    body: withDirectives(stmts, build),
  }),
  Parameter({ pat, decorators }, build) {
    Object.assign(pat, build.ts({ decorators }));
    // As in oxc-parser, only an annotated parameter's range takes in its decorators.
    return decorators.length > 0 && (pat.typeAnnotation || pat.optional)
      ? build.at(build.between(decorators[0], pat), pat)
      : pat;
  },
  TsThisParameter: ({ span, typeAnnotation }, build) =>
    build.identifier(span, 'this', false, typeAnnotation),
  TsParameterProperty: ({ accessibility, decorators, override, param, readonly }) => ({
    type: 'TSParameterProperty',
    accessibility,
    decorators,
    override,
    parameter: param,
    readonly,
    static: false,
  }),
};

module.exports = { converters, methodValue };
