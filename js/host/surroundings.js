// The part of the macro API that adds to the file around a use, and that finds what it declares.
'use strict';

const { SyntaxFault, describe } = require('../protocol/errors.js');
const { decode } = require('../syntax/decode.js');
const { encode } = require('../syntax/encode.js');
const { UNIT } = require('../syntax/objects.js');
const { stringFor } = require('./arguments.js');
const { syntaxOf } = require('./templates/holes.js');

/** @import { Core } from '../protocol/core.js' */
/** @import { FoundDeclaration, WireToken } from '../protocol/index.js' */

/** @typedef {{ path: string[], position: number }} Named */

/**
 * @param {any} node
 * @returns {Named | undefined}
 */
function namedByNode(node) {
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier')
    return { path: [node.name], position: node.origin?.start ?? 0 };
  if (node.type === 'TSTypeReference') return namedByNode(node.typeName);
  const isMember = node.type === 'MemberExpression' && !node.computed;
  if (!isMember && node.type !== 'TSQualifiedName') return undefined;
  const outer = namedByNode(node.left ?? node.object);
  return outer && { ...outer, path: [...outer.path, (node.right ?? node.property).name] };
}

/**
 * @param {WireToken[]} tokens
 * @returns {Named}
 */
function namedByTokens(tokens) {
  const [first] = tokens;
  if (tokens.length === 1 && first[2] & UNIT)
    return namedByTokens(/** @type {WireToken[]} */ (first[1]));
  const fits = (/** @type {WireToken} */ [kind, text], /** @type {number} */ index) =>
    index % 2 ? text === '.' : kind <= 1;
  if (tokens.length % 2 === 0 || !tokens.every(fits))
    throw new SyntaxFault('declarationOf takes a name, or names with dots between them', first);
  const path = tokens.filter((_, index) => index % 2 === 0).map(([, text]) => String(text));
  return { path, position: first[4] };
}

/**
 * The declaration itself, out of the statement that the core has read it in.
 * @param {any} statement
 * @param {FoundDeclaration} found
 */
function nodeOf(statement, { kind, name }) {
  if (kind === 'parameter') return statement.expression.params[0];
  if (kind === 'typeParameter') {
    const { expression } = statement;
    return { type: 'TSTypeParameter', name: expression, origin: expression.origin };
  }
  const node = statement.declaration ?? statement;
  if (node.type !== 'VariableDeclaration') return node;
  /** @type {(pattern: any) => boolean} */
  const binds = (pattern) =>
    pattern?.type === 'Identifier'
      ? pattern.name === name
      : Boolean(pattern) &&
        (
          pattern.elements ??
          pattern.properties ?? [pattern.left ?? pattern.argument ?? pattern.value]
        ).some(binds);
  const declarations = node.declarations.filter((/** @type {any} */ each) => binds(each.id));
  return { ...node, declarations };
}

/**
 * @param {Core} core
 * @returns {Record<string, unknown>}
 */
function createSurroundings(core) {
  /** @type {Set<number>} The declarations that are being read, which may have uses in them. */
  const reading = new Set();

  /** @param {FoundDeclaration} found */
  function read(found) {
    const { cursor, kind, name } = found;
    if (reading.has(cursor))
      throw new SyntaxFault(`the declaration of \`${name}\` has a use that needs that declaration`);
    reading.add(cursor);
    try {
      const tree = core.ask({ type: 'declared', cursor, kind });
      return nodeOf(require('../estree/index.js').toEstree(tree), found);
    } finally {
      reading.delete(cursor);
    }
  }

  return {
    /**
     * @param {unknown} value
     * @param {unknown} [key]
     */
    lift(value, key) {
      const tokens = encode(syntaxOf(value, 'lift takes'));
      if (key !== undefined && typeof key !== 'string')
        throw new TypeError(`the key of lift is a string, not ${describe(key)}`);
      return decode([core.ask({ type: 'lift', tokens, key: key?.toWellFormed() })])[0];
    },

    /**
     * @param {unknown} specifier
     * @param {unknown} [name]
     */
    addImport(specifier, name) {
      const token = core.ask({
        type: 'import',
        specifier: stringFor('addImport', specifier),
        name: name === undefined ? undefined : stringFor('addImport', name),
      });
      return decode([token])[0];
    },

    /**
     * @param {any} name
     * @param {{ meaning?: unknown, follow?: unknown }} [options]
     */
    declarationOf(name, { meaning = 'any', follow = true } = {}) {
      if (meaning !== 'any' && meaning !== 'type' && meaning !== 'value')
        throw new TypeError(`the meaning of a name is "type" or "value", not ${describe(meaning)}`);
      const { path, position } =
        (typeof name?.type === 'string' && namedByNode(name)) ||
        namedByTokens(encode(syntaxOf(name, 'declarationOf takes')));
      /** @type {FoundDeclaration[]} */
      const [first, ...others] = core.ask({
        type: 'declarations',
        names: path,
        position,
        meaning,
        follow: Boolean(follow),
      });
      if (!first) return null;
      /** @type {{ node?: unknown, merged?: unknown[] }} */
      const known = {};
      return {
        get node() {
          return (known.node ??= read(first));
        },
        get merged() {
          return (known.merged ??= others.map(read));
        },
        file: first.file,
        keyword: first.keyword,
      };
    },
  };
}

module.exports = { createSurroundings };
