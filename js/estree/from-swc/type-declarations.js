// TypeScript's interfaces, aliases, enums and namespaces.
'use strict';

const { withDirectives } = require('./statements.js');
const { signature } = require('./types.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */

/**
 * @param {string} kind
 * @param {SwcNode} swc
 * @returns {Node}
 */
function methodSignature(kind, swc) {
  const { key, computed, optional = false } = swc;
  return {
    type: 'TSMethodSignature',
    key,
    computed,
    optional,
    kind,
    ...signature(swc),
    accessibility: null,
    readonly: false,
    static: false,
  };
}

/** @type {Converters} */
const converters = {
  TsTypeAliasDeclaration: ({ id, typeParams, typeAnnotation, declare }) => ({
    type: 'TSTypeAliasDeclaration',
    id,
    typeParameters: typeParams,
    typeAnnotation,
    declare,
  }),
  TsInterfaceDeclaration: (swc) => ({
    type: 'TSInterfaceDeclaration',
    id: swc.id,
    typeParameters: swc.typeParams,
    extends: swc.extends,
    body: swc.body,
    declare: swc.declare,
  }),
  TsExpressionWithTypeArguments: ({ expression, typeArguments }) => ({
    type: 'TSInterfaceHeritage',
    expression,
    typeArguments,
  }),
  TsInterfaceBody: ({ body }) => ({ type: 'TSInterfaceBody', body }),
  TsPropertySignature: ({ computed, optional, readonly, key, typeAnnotation }) => ({
    type: 'TSPropertySignature',
    computed,
    optional,
    readonly,
    key,
    typeAnnotation,
    accessibility: null,
    static: false,
  }),
  TsMethodSignature: (swc) => methodSignature('method', swc),
  TsGetterSignature: (swc) => methodSignature('get', swc),
  TsSetterSignature: (swc) => methodSignature('set', { ...swc, params: [swc.param] }),
  TsCallSignatureDeclaration: (swc) => ({ type: 'TSCallSignatureDeclaration', ...signature(swc) }),
  TsConstructSignatureDeclaration: (swc) => ({
    type: 'TSConstructSignatureDeclaration',
    ...signature(swc),
  }),
  TsIndexSignature: (swc) => ({
    type: 'TSIndexSignature',
    parameters: swc.params,
    typeAnnotation: swc.typeAnnotation,
    readonly: swc.readonly,
    static: swc.static,
    accessibility: null,
  }),

  TsEnumDeclaration: ({ span, id, members, isConst, declare }, build) => ({
    type: 'TSEnumDeclaration',
    id,
    body: build.at(build.after(build.extent(id).end, span.end), { type: 'TSEnumBody', members }),
    const: isConst,
    declare,
  }),
  TsEnumMember: ({ id, init }) => ({
    type: 'TSEnumMember',
    id,
    initializer: init,
    computed: false,
  }),

  TsModuleDeclaration({ id, body, global, namespace, declare }, build) {
    // SWC nests `namespace a.b.c`; ESTree qualifies its name.
    for (; body?.type === 'TsNamespaceDeclaration'; body = body.body) {
      id = build.at(build.between(id, body.id), {
        type: 'TSQualifiedName',
        left: id,
        right: body.id,
      });
    }
    const keyword = namespace ? 'namespace' : 'module';
    return {
      type: 'TSModuleDeclaration',
      id,
      ...(body && { body }),
      kind: global ? 'global' : keyword,
      declare,
      global,
    };
  },
  TsNamespaceDeclaration: ({ id, body }) => ({ type: 'TsNamespaceDeclaration', id, body }),
  TsModuleBlock: ({ body }, build) => ({
    type: 'TSModuleBlock',
    body: withDirectives(body, build),
  }),
};

module.exports = { converters };
