// Programs, imports and exports.
'use strict';

const { withDirectives } = require('./statements.js');

/** @import { Converters, Node, SwcNode } from '../types.js' */
/** @import { Builder } from './builder.js' */

/**
 * @param {string} sourceType
 * @returns {Converters[string]}
 */
function program(sourceType) {
  return ({ body, interpreter }, build) => {
    const node = {
      type: 'Program',
      body: withDirectives(body, build),
      sourceType,
      hashbang: hashbang(interpreter, build),
    };
    return build.atWholeFile(node);
  };
}

/**
 * @param {string | null} value
 * @param {Builder} build
 */
function hashbang(value, build) {
  if (value === null) return null;
  const end = '#!'.length + value.length;
  const loc = {
    source: build.tree.files?.[0] ?? null,
    start: { line: 1, column: 0 },
    end: { line: 1, column: end },
  };
  return { type: 'Hashbang', value, start: 0, end, loc };
}

/**
 * @param {SwcNode} swc
 * @param {Builder} build
 */
function attributes(swc, build) {
  return (swc.with?.properties ?? []).map((/** @type {Node} */ property) =>
    build.at(build.extent(property), {
      type: 'ImportAttribute',
      key: property.key,
      value: property.value,
    }),
  );
}

/** @param {boolean} isTypeOnly */
const kind = (isTypeOnly) => (isTypeOnly ? 'type' : 'value');

/** @type {Converters[string]} */
function exportDeclaration({ declaration }, build) {
  const isTypeOnly =
    declaration.declare ||
    declaration.type === 'TSInterfaceDeclaration' ||
    declaration.type === 'TSTypeAliasDeclaration';
  return {
    type: 'ExportNamedDeclaration',
    declaration,
    specifiers: [],
    source: null,
    attributes: [],
    ...build.ts({ exportKind: kind(isTypeOnly) }),
  };
}

/** @type {Converters[string]} */
function exportAll(swc, build) {
  const { exported = null, source, typeOnly } = swc;
  return {
    type: 'ExportAllDeclaration',
    exported,
    source,
    attributes: attributes(swc, build),
    ...build.ts({ exportKind: kind(typeOnly) }),
  };
}

/**
 * @param {Node} declaration
 * @param {Builder} build
 */
function exportDefault(declaration, build) {
  return { type: 'ExportDefaultDeclaration', declaration, ...build.ts({ exportKind: 'value' }) };
}

/** @type {Converters} */
const converters = {
  Module: program('module'),
  Script: program('script'),

  ImportDeclaration: (swc, build) => ({
    type: 'ImportDeclaration',
    specifiers: swc.specifiers,
    source: swc.source,
    phase: swc.phase === 'evaluation' ? null : swc.phase,
    attributes: attributes(swc, build),
    ...build.ts({ importKind: kind(swc.typeOnly) }),
  }),
  ImportDefaultSpecifier: ({ local }) => ({ type: 'ImportDefaultSpecifier', local }),
  ImportNamespaceSpecifier: ({ local }) => ({ type: 'ImportNamespaceSpecifier', local }),
  ImportSpecifier: ({ imported, local, isTypeOnly }, build) => ({
    type: 'ImportSpecifier',
    imported: imported ?? build.copy(local),
    local,
    ...build.ts({ importKind: kind(isTypeOnly) }),
  }),

  ExportDeclaration: exportDeclaration,
  ExportAllDeclaration: exportAll,
  ExportNamedDeclaration(swc, build) {
    const { specifiers, source, typeOnly } = swc;
    if (specifiers[0]?.type === 'ExportNamespaceSpecifier')
      return exportAll({ ...swc, exported: specifiers[0].exported }, build);
    return {
      type: 'ExportNamedDeclaration',
      declaration: null,
      specifiers,
      source,
      attributes: attributes(swc, build),
      ...build.ts({ exportKind: kind(typeOnly) }),
    };
  },
  ExportNamespaceSpecifier: ({ name }) => ({ type: 'ExportNamespaceSpecifier', exported: name }),
  ExportSpecifier: ({ orig, exported, isTypeOnly }, build) => ({
    type: 'ExportSpecifier',
    local: orig,
    exported: exported ?? build.copy(orig),
    ...build.ts({ exportKind: kind(isTypeOnly) }),
  }),
  ExportDefaultExpression: ({ expression }, build) => exportDefault(expression, build),
  ExportDefaultDeclaration({ decl }, build) {
    if (decl.type === 'ClassExpression') decl.type = 'ClassDeclaration';
    if (decl.type === 'FunctionExpression')
      decl.type = decl.body ? 'FunctionDeclaration' : 'TSDeclareFunction';
    return exportDefault(decl, build);
  },

  TsImportEqualsDeclaration({ span, isExport, isTypeOnly, id, moduleRef }, build) {
    const declaration = {
      type: 'TSImportEqualsDeclaration',
      id,
      moduleReference: moduleRef,
      importKind: kind(isTypeOnly),
    };
    if (!isExport) return declaration;
    return exportDeclaration(
      { declaration: build.at(build.after(span.start, span.end), declaration) },
      build,
    );
  },
  TsExternalModuleReference: ({ expression }) => ({
    type: 'TSExternalModuleReference',
    expression,
  }),
  TsExportAssignment: ({ expression }) => ({ type: 'TSExportAssignment', expression }),
  TsNamespaceExportDeclaration: ({ id }) => ({ type: 'TSNamespaceExportDeclaration', id }),
};

module.exports = { converters };
