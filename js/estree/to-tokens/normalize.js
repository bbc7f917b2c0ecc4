// Puts a node into the shape that its form expects. Most that need it were made by hand, or by a
// parser with an older TS-ESTree. The node itself is never changed.
'use strict';

/** @import { Node } from '../types.js' */

/** @param {Node} node */
const lacksPart = ({ type }) => new TypeError(`a node of type ${type} lacks one of its parts`);

/**
 * JavaScript has no literal for NaN or for a negative number.
 * @param {Node} node
 * @returns {Node}
 */
function literal(node) {
  const { value } = node;
  if (typeof value !== 'number' && typeof value !== 'bigint') return node;
  if (Number.isNaN(value)) {
    const zero = { ...node, value: 0 };
    return { type: 'BinaryExpression', operator: '/', left: zero, right: zero };
  }
  if (value < 0 || Object.is(value, -0))
    return { type: 'UnaryExpression', operator: '-', argument: { ...node, value: -value } };
  return node;
}

/** @param {Node} node */
function template(node) {
  if (node.quasis?.length !== (node.expressions ?? node.types)?.length + 1) throw lacksPart(node);
  return node;
}

/**
 * Those of the node in a field stand before this one's words.
 * @param {Node} node
 * @param {string} field
 */
function withDecoratorsOf(node, field) {
  const decorators = node[field]?.decorators;
  if (!decorators?.length) return node;
  return { ...node, decorators, [field]: { ...node[field], decorators: [] } };
}

/** @param {Node} node */
function importDeclaration(node) {
  if (!Array.isArray(node.specifiers)) throw lacksPart(node);
  /** @type {Node[]} */
  const specifiers = node.specifiers;
  const unnamed = ['ImportDefaultSpecifier', 'ImportNamespaceSpecifier'].flatMap((type) =>
    specifiers.filter((specifier) => specifier?.type === type),
  );
  const named = specifiers.filter((specifier) => !unnamed.includes(specifier));
  return { ...renamed(node, 'assertions', 'attributes'), unnamed, named };
}

/** @param {Node} node */
function namespace(node) {
  let { id, body } = node;
  for (const seen = new Set(); body?.type === node.type && !seen.has(body); body = body.body) {
    seen.add(body);
    id = { type: 'TSQualifiedName', left: id, right: body.id };
  }
  return {
    ...node,
    id,
    body,
    kind: node.kind ?? (id?.type === 'Literal' ? 'module' : 'namespace'),
  };
}

/** @type {(node: Node, old: string, field: string) => Node} */
const renamed = (node, old, field) =>
  node[old] && !node[field] ? { ...node, [field]: node[old] } : node;

/**
 * @param {Node} node
 * @returns {Node}
 */
function normalized(node) {
  switch (node.type) {
    case 'Literal':
      return literal(node);
    case 'TemplateLiteral':
    case 'TSTemplateLiteralType':
      return template(node);
    case 'VariableDeclarator':
      return node.definite ? { ...node, id: { ...node.id, definite: true } } : node;
    case 'ImportDeclaration':
      return importDeclaration(node);
    case 'ImportExpression':
      return node.arguments ? { ...node, options: node.options ?? node.arguments[0] } : node;
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
      return withDecoratorsOf(renamed(node, 'assertions', 'attributes'), 'declaration');
    case 'ClassDeclaration':
    case 'ClassExpression':
      return renamed(node, 'superTypeParameters', 'superTypeArguments');
    case 'TSParameterProperty':
      return withDecoratorsOf(node, 'parameter');
    case 'TSTypeParameter':
      return typeof node.name === 'string'
        ? { ...node, name: { type: 'Identifier', name: node.name } }
        : node;
    case 'TSFunctionType':
    case 'TSConstructorType':
    case 'TSMethodSignature':
    case 'TSCallSignatureDeclaration':
    case 'TSConstructSignatureDeclaration':
      return renamed(renamed(node, 'parameters', 'params'), 'typeAnnotation', 'returnType');
    case 'TSExpressionWithTypeArguments':
      return renamed(node, 'typeParameters', 'typeArguments');
    case 'TSImportType':
      return renamed(node, 'argument', 'source');
    case 'TSMappedType': {
      if (node.key || !node.typeParameter) return node;
      const { name, constraint } = normalized(node.typeParameter);
      return { ...node, key: name, constraint };
    }
    case 'TSEnumDeclaration':
      return { ...node, body: { type: 'TSEnumBody', members: node.members ?? node.body?.members } };
    case 'TSModuleDeclaration':
      return namespace(node);
    default:
      return node;
  }
}

module.exports = { lacksPart, normalized };
