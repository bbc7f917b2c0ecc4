// The functions that compile-time code can call without importing them. docs/procedural.md
// describes each.
'use strict';

const { Mismatch, SyntaxFault, describe } = require('../protocol/errors.js');
const { decode } = require('../syntax/decode.js');
const { encode, placeOf } = require('../syntax/encode.js');
const {
  contextOf,
  makeDelim,
  makeIdent,
  makeKeyword,
  makePunc,
  makeRegex,
  makeValue,
} = require('../syntax/make.js');
const { Kind, Type, UNIT, SECOND_HALF, MACRO_CONTEXT, isSyntax } = require('../syntax/objects.js');
const { placeOfSyntax, stringFor } = require('./arguments.js');
const { syntaxOf } = require('./templates/holes.js');
const { treeOf } = require('./tree.js');

/** @import { Core } from '../protocol/core.js' */
/** @import { Procedure, WireToken } from '../protocol/index.js' */
/** @import { Platform } from './platform.js' */

/** @param {any} syntax */
function unwrapSyntax(syntax) {
  const list = Array.isArray(syntax) ? syntax : [syntax];
  if (list.length === 2 && list[1]?.token?.flags & SECOND_HALF)
    return list[0].token.value + list[1].token.value;
  if (list.length !== 1)
    throw new TypeError(`unwrapSyntax takes one syntax object, but got ${list.length}`);
  const only = list[0]?.toSyntax?.() ?? list[0];
  if (!isSyntax(only))
    throw new TypeError(`unwrapSyntax takes a syntax object, not ${describe(only)}`);
  return only.token.type === Type.Delimiter ? only.token : only.token.value;
}

/**
 * @param {string} name
 * @param {string} message
 * @param {unknown} [syntax]
 * @param {{ offset: number, length?: number }} [part]
 */
function throwSyntaxError(name, message, syntax, part) {
  throw new SyntaxFault([name, message].filter(Boolean).join(': '), placeOfSyntax(syntax, part));
}

/** @param {string} [message] */
function throwSyntaxCaseError(message = 'it does not match') {
  throw new Mismatch(message);
}

/**
 * @param {WireToken[]} wires
 * @param {WireToken} at
 */
function moveTo(wires, at) {
  for (const wire of wires) {
    for (let field = 3; field <= 6; field++) wire[field] = at[field];
    if (typeof wire[1] !== 'string') moveTo(wire[1], at);
  }
}

/**
 * @param {Core} core
 * @param {Platform} platform
 * @param {(call: { procedure: number, define?: Procedure }) => unknown} valueOf The value of a
 *   `syntax` definition.
 * @returns {Record<string, unknown>}
 */
function createApi(core, platform, valueOf) {
  /**
   * @param {string} name
   * @param {unknown} syntax
   */
  const tokensFor = (name, syntax) => encode(syntaxOf(syntax, `${name} takes`));

  /**
   * @param {string} name
   * @param {string} className
   */
  const getter = (name, className) => (/** @type {unknown} */ syntax) => {
    const start = core.ask({ type: 'store', tokens: tokensFor(name, syntax) });
    const found = core.ask({ type: 'parse', cursor: start, class: className });
    if (!found) return { success: false, result: [], rest: syntax };
    const [first] = found.tokens;
    const isWrapped = className === 'expr' && first[0] === Kind.Parens && first[2] & UNIT;
    return {
      success: true,
      result: decode(isWrapped ? first[1] : found.tokens),
      rest: decode(core.ask({ type: 'rest', cursor: found.cursor })),
    };
  };

  return {
    makeDelim,
    makeIdent,
    makeKeyword,
    makePunc,
    makeRegex,
    makeValue,
    unwrapSyntax,
    throwSyntaxError,
    throwSyntaxCaseError,
    getExpr: getter('getExpr', 'expr'),
    getIdent: getter('getIdent', 'ident'),
    getLit: getter('getLit', 'lit'),
    localExpand: (/** @type {unknown} */ syntax) =>
      decode(core.ask({ type: 'expand', tokens: tokensFor('localExpand', syntax) })),
    sourceText: (/** @type {unknown} */ syntax) =>
      core.ask({ type: 'text', tokens: tokensFor('sourceText', syntax) }),
    toAst: (/** @type {unknown} */ syntax) => treeOf(tokensFor('toAst', syntax), core),
    useFile: () => core.file,
    readFile: (/** @type {unknown} */ path) =>
      platform.readFile(stringFor('readFile', path), core.file),
    addDependency: (/** @type {unknown} */ path) =>
      void platform.addDependency(stringFor('addDependency', path), core.file),

    /**
     * @param {unknown} text
     * @param {unknown} context
     */
    readSyntax(text, context) {
      const model = contextOf(context);
      /** @type {WireToken} */
      const at = model ? placeOf(model, 0) : [Kind.Name, '', 0, MACRO_CONTEXT, 0, 0, 0];
      at[6] = model?.token.lineNumber ?? 0;
      const wires = core.ask({ type: 'read', text: stringFor('readSyntax', text) });
      moveTo(wires, at);
      return decode(wires);
    },

    /** @param {unknown} syntax */
    syntaxValue(syntax) {
      let tokens = tokensFor('syntaxValue', syntax);
      if (tokens.length === 1 && tokens[0][2] & UNIT)
        tokens = /** @type {WireToken[]} */ (tokens[0][1]);
      const [token] = tokens;
      if (tokens.length !== 1 || typeof token[1] !== 'string')
        throw new SyntaxFault('syntaxValue takes one name', token);
      const call = core.ask({ type: 'static', token });
      if (!call) throw new SyntaxFault(`\`${token[1]}\` is not bound by \`syntax\``, token);
      return valueOf(call);
    },
  };
}

module.exports = { createApi };
