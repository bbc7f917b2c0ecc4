// Reads the ESTree of a type, and the declarations that it names, into a `Type`.
'use strict';

const { enumValues } = require('./enums.js');
const operators = require('./operators.js');

const { STANDARD, array, choicesOf, constant, keyOf, record, shape, shapeOf, union } = operators;

/** @import * as MacroApi from '../../macro-api.js' */
/** @import { Node } from '../assert/parts.js' */
/** @import { Named, Refuse, Shape, Type } from './types.js' */
/** @typedef {Map<string, Type>} Scope The arguments of the declaration being read. */

/** A generic type that gives itself ever larger arguments has no end. */
const MOST_INSTANCES = 200;

/** @type {Record<string, Type | undefined>} */
const KEYWORDS = {
  TSAnyKeyword: { kind: 'unknown', isAny: true },
  TSUnknownKeyword: { kind: 'unknown' },
  TSObjectKeyword: { kind: 'nonPrimitive' },
  TSNeverKeyword: union([]),
  TSNullKeyword: constant(null),
  TSUndefinedKeyword: constant(undefined),
  TSVoidKeyword: constant(undefined),
  TSStringKeyword: { kind: 'primitive', name: 'string' },
  TSNumberKeyword: { kind: 'primitive', name: 'number' },
  TSBooleanKeyword: { kind: 'primitive', name: 'boolean' },
  TSBigIntKeyword: { kind: 'primitive', name: 'bigint' },
  TSSymbolKeyword: { kind: 'primitive', name: 'symbol' },
};

/** `TSConditionalType` is a "conditional type". @param {Node} node */
const wordsFor = ({ type }) =>
  type
    .replace(/^TS/, '')
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();

/** @type {(name: Node) => string} */
const spelt = (name) => name.name ?? `${spelt(name.left)}.${name.right.name}`;

/** `extends a.B` holds an expression. @type {(name: Node) => Node} */
const asTypeName = (name) =>
  name.object
    ? { ...name, type: 'TSQualifiedName', left: asTypeName(name.object), right: name.property }
    : name;

/**
 * @param {Node} root
 * @param {Pick<typeof MacroApi, 'declarationOf' | 'locationOf'>} api
 * @param {Refuse} refuse
 */
function readType(root, { declarationOf, locationOf }, refuse) {
  /** @type {Map<string, Map<string, Named>>} By declaration, then by arguments. */
  const instances = new Map();
  let count = 0;

  /**
   * The error stands at the use, which may be many declarations away.
   * @type {(node: any, words: string) => never}
   */
  function refuseKind(node, words) {
    const { file, line } = locationOf(node);
    return refuse(
      `cannot check this ${words}, at ${file?.split(/[\\/]/).pop() ?? 'input'}:${line}`,
    );
  }

  /** @type {(node: Node, scope: Scope) => Type} */
  function read(node, scope) {
    switch (node.type) {
      case 'TSLiteralType':
        return readLiteral(node.literal);
      case 'TSParenthesizedType':
        return read(node.typeAnnotation, scope);
      case 'TSUnionType':
      case 'TSIntersectionType': {
        const parts = node.types.map((/** @type {Node} */ part) => read(part, scope));
        return { kind: node.type === 'TSUnionType' ? 'union' : 'intersection', parts };
      }
      case 'TSArrayType':
        return array(read(node.elementType, scope));
      case 'TSTupleType':
        return readTuple(node.elementTypes, scope);
      case 'TSTypeLiteral':
        return readMembers(node.members, scope);
      case 'TSTypeOperator': {
        const operand = read(node.typeAnnotation, scope);
        if (node.operator === 'unique') refuse('cannot check a unique symbol');
        return node.operator === 'keyof' ? keyOf(operand, refuse) : operand;
      }
      case 'TSTypeReference':
        return readReference(node.typeName, node.typeArguments, scope);
      default:
        return KEYWORDS[node.type] ?? refuseKind(node, wordsFor(node));
    }
  }

  /** @param {Node} node */
  function readLiteral(node) {
    if (node.type === 'UnaryExpression') return constant(-node.argument.value);
    if (node.expressions?.length > 0) refuseKind(node, 'template literal type');
    return constant(node.quasis ? node.quasis[0].value.cooked : node.value);
  }

  /** @type {(elements: Node[], scope: Scope) => Type} */
  function readTuple(elements, scope) {
    /** @type {Type & { kind: 'tuple' }} */
    const tuple = { kind: 'tuple', head: [], required: 0, tail: [] };
    for (const element of elements) {
      const isRest = element.type === 'TSRestType';
      const optional = element.type === 'TSOptionalType' || element.optional;
      let inner = isRest || element.type === 'TSOptionalType' ? element.typeAnnotation : element;
      if (inner.type === 'TSNamedTupleMember') inner = inner.elementType;
      const type = read(inner, scope);
      const [spread, ...others] = isRest
        ? choicesOf(type)
        : [{ ...tuple, head: [type], required: optional ? 0 : 1, rest: undefined, tail: [] }];
      if (spread?.kind !== 'tuple' || others.length > 0 || (tuple.rest && spread.rest))
        return refuse('cannot check this spread in a tuple');
      (tuple.rest ? tuple.tail : tuple.head).push(...spread.head);
      tuple.tail.push(...spread.tail);
      if (!tuple.rest) tuple.required += spread.required;
      tuple.rest ??= spread.rest;
    }
    return tuple;
  }

  /** @type {(nodes: Node[], scope: Scope) => Shape} */
  function readMembers(nodes, scope) {
    const result = shape([]);
    /** @type {(node: Node) => Type} */
    const annotated = ({ typeAnnotation }) =>
      typeAnnotation ? read(typeAnnotation.typeAnnotation, scope) : { kind: 'unknown' };
    for (const node of nodes) {
      if (node.type === 'TSIndexSignature') {
        result.indexes.push(
          ...record(annotated(node.parameters[0]), annotated(node), refuse).indexes,
        );
        continue;
      }
      const unfit = () => refuseKind(node, wordsFor(node));
      if (!node.key) unfit();
      if (node.computed && node.key.type !== 'Literal') refuse('cannot check a computed key');
      const key = node.key.name ?? `${node.key.value}`;
      // Read on demand, so that `Pick` and `Omit` can leave out what cannot be checked.
      const compute = node.type === 'TSPropertySignature' ? () => annotated(node) : unfit;
      const type = lazy(key.replace(/\W/g, ''), compute);
      result.members.push({ key, type, optional: Boolean(node.optional) });
    }
    return result;
  }

  /** @type {(name: string, compute: () => Type) => Named} */
  function lazy(name, compute) {
    /** @type {Type | null | undefined} */
    let type;
    const target = () => {
      if (type === null) refuse(`\`${name}\` is defined by itself`);
      if (type) return type;
      type = null;
      const computed = compute();
      // Follows aliases and unions now, to find one that leads back here.
      choicesOf(computed);
      return (type = computed);
    };
    return { kind: 'named', name, id: count++, target };
  }

  /** @type {(name: Node, typeArguments: Node | undefined, scope: Scope) => Type} */
  function readReference(name, typeArguments, scope) {
    const bound = scope.get(name.name);
    if (bound) return bound;
    /** @type {Type[]} */
    const given = (typeArguments?.params ?? []).map((/** @type {Node} */ n) => read(n, scope));
    const owner = name.left && declarationOf(name.left, { meaning: 'type' });
    if (owner?.node.type === 'TSEnumDeclaration') {
      const value = enumValues([owner.node, ...owner.merged], refuse).get(name.right.name);
      return constant(value ?? refuse(`cannot find \`${spelt(name)}\``));
    }
    const declaration = declarationOf(name, { meaning: 'type' });
    if (declaration) return instantiate(declaration, spelt(name), given);
    if (!Object.hasOwn(STANDARD, name.name))
      refuse(`cannot check \`${spelt(name)}\`, whose declaration is not found`);
    const make = STANDARD[name.name];
    if (given.length !== Math.max(make.length - 1, 0))
      refuse(`wrong number of arguments for \`${name.name}\``);
    return lazy(name.name, () => make(refuse, ...given));
  }

  /** @type {(declaration: MacroApi.Declaration, name: string, given: Type[]) => Type} */
  function instantiate({ node, merged, file }, name, given) {
    const nodes = [node, ...merged].filter(({ type }) => type !== 'TSModuleDeclaration');
    const unfit = nodes.find(({ type }) => !/^TS(?:Interface|TypeAlias|Enum)Decl/.test(type));
    if (unfit) refuse(`cannot check \`${name}\`, which is a ${wordsFor(unfit)}`);
    if (nodes.length === 0) refuse(`cannot check \`${name}\`, which is a namespace`);
    const place = JSON.stringify([file, node.id.name, locationOf(node.id)]);
    const known = instances.get(place) ?? new Map();
    instances.set(place, known);
    const key = JSON.stringify(given, (_, part) => (typeof part === 'bigint' ? [`${part}`] : part));
    if (known.size > MOST_INSTANCES) refuse(`cannot check \`${name}\`, which grows without end`);
    if (!known.has(key))
      known.set(
        key,
        lazy(node.id.name, () => readDeclared(nodes, given)),
      );
    return known.get(key);
  }

  /** @type {(nodes: Node[], given: Type[]) => Type} */
  function readDeclared(nodes, given) {
    const [{ type, id, typeParameters, typeAnnotation }] = nodes;
    if (type === 'TSEnumDeclaration')
      return union([...enumValues(nodes, refuse).values()].map(constant));
    /** @type {Scope} */
    const scope = new Map();
    for (const [index, { name, default: fallback }] of (typeParameters?.params ?? []).entries()) {
      if (!given[index] && !fallback) refuse(`\`${id.name}\` needs more type arguments`);
      scope.set(name.name ?? name, given[index] ?? read(fallback, scope));
    }
    if (typeAnnotation) return read(typeAnnotation, scope);
    const own = readMembers(
      nodes.flatMap(({ body }) => body.body),
      scope,
    );
    /** @type {Type[]} */
    const others = [];
    for (const { expression, typeArguments } of nodes.flatMap((node) => node.extends ?? [])) {
      const [base] = choicesOf(readReference(asTypeName(expression), typeArguments, scope));
      if (base.kind === 'tuple' || base.kind === 'instance') {
        others.push(base);
        continue;
      }
      const { members, indexes } = shapeOf(base, refuse);
      own.members.push(...members.filter(({ key }) => own.members.every((m) => m.key !== key)));
      own.indexes.push(...indexes);
    }
    return others.length > 0 ? { kind: 'intersection', parts: [...others, own] } : own;
  }

  return read(root, new Map());
}

module.exports = { readType };
