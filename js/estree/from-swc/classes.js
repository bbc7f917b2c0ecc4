// Classes and their members.
'use strict';

const { methodValue } = require('./functions.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */
/** @import { Builder } from './builder.js' */

/** @type {Record<string, string>} */
const METHOD_KINDS = { method: 'method', getter: 'get', setter: 'set' };

/**
 * @param {SwcNode} swc
 * @param {Builder} build
 */
function classBody(swc, build) {
  const lastOfHead =
    swc.implements.at(-1) ??
    swc.superTypeParams ??
    swc.superClass ??
    swc.typeParams ??
    swc.identifier;
  const decorator = swc.decorators.at(-1);
  const keywords = swc.isAbstract ? 2 : 1;
  let span = build.after(swc.span.start, swc.span.end, keywords);
  if (lastOfHead) span = build.after(build.extent(lastOfHead).end, swc.span.end);
  else if (decorator && build.extent(decorator).end > swc.span.start)
    span = build.after(build.extent(decorator).end, swc.span.end, keywords + 1);
  return build.at(span, {
    type: 'ClassBody',
    body: swc.body.filter((/** @type {Node} */ member) => member.type !== 'EmptyStatement'),
  });
}

/**
 * @param {string} type
 * @returns {Converters[string]}
 */
function wholeClass(type) {
  return (swc, build) => {
    for (const heritage of swc.implements) heritage.type = 'TSClassImplements';
    return {
      type,
      decorators: swc.decorators,
      id: swc.identifier,
      superClass: swc.superClass,
      body: classBody(swc, build),
      ...build.ts({
        typeParameters: swc.typeParams,
        superTypeArguments: swc.superTypeParams,
        implements: swc.implements,
        abstract: swc.isAbstract,
        declare: swc.declare ?? false,
      }),
    };
  };
}

/**
 * @param {string} type
 * @param {SwcNode} swc
 * @param {Builder} build
 */
function member(
  type,
  {
    key,
    decorators = [],
    isAbstract,
    isStatic = false,
    isOverride = false,
    isOptional = false,
    accessibility,
  },
  build,
) {
  return {
    type: isAbstract ? `TSAbstract${type}` : type,
    decorators,
    key,
    computed: build.computed.has(key),
    static: isStatic,
    ...build.ts({ override: isOverride, optional: isOptional, accessibility }),
  };
}

/** @type {Converters[string]} */
function method(swc, build) {
  return {
    ...member('MethodDefinition', swc, build),
    decorators: swc.function.decorators,
    value: methodValue(swc.function, swc, build),
    kind: METHOD_KINDS[swc.kind],
  };
}

/**
 * @param {string} type
 * @returns {Converters[string]}
 */
function field(type) {
  return (swc, build) => {
    const { value, typeAnnotation, definite, declare = false, readonly = false } = swc;
    return {
      ...member(type, swc, build),
      value,
      ...build.ts({ typeAnnotation, declare, definite, readonly }),
    };
  };
}

/** @type {Converters} */
const converters = {
  ClassDeclaration: wholeClass('ClassDeclaration'),
  ClassExpression: wholeClass('ClassExpression'),
  Constructor: (swc, build) => ({
    ...member('MethodDefinition', swc, build),
    value: methodValue(swc, swc, build),
    kind: 'constructor',
  }),
  ClassMethod: method,
  PrivateMethod: method,
  ClassProperty: field('PropertyDefinition'),
  PrivateProperty: field('PropertyDefinition'),
  AutoAccessor: field('AccessorProperty'),
  StaticBlock({ span, body }, build) {
    const message = build.failure(span);
    return message === undefined
      ? { type: 'StaticBlock', body: body.body }
      : { type: 'ErrorMember', message };
  },
  Decorator: ({ expression }) => ({ type: 'Decorator', expression }),
};

module.exports = { converters };
