// The results of `expand` and `expandSyntax`.
'use strict';

const { decode } = require('../../syntax/decode.js');
const { encode } = require('../../syntax/encode.js');
const { make, makePunc } = require('../../syntax/make.js');
const { Type, isSyntax } = require('../../syntax/objects.js');
const { standInForCompounds } = require('./compounds.js');
const { unwrap, wrap } = require('./tokens.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Syntax } from '../../syntax/objects.js' */

/**
 * @param {Syntax} syntax
 * @returns {Syntax[]}
 */
function flatten(syntax) {
  const { inner, value, leadingComments, closingComments, flags } = syntax.token;
  if (!inner) return [syntax];
  const [open, close] = [makePunc(value[0], syntax), makePunc(value[1], syntax)];
  open.token.flags = flags;
  if (leadingComments) open.token.leadingComments = leadingComments;
  if (closingComments) close.token.leadingComments = closingComments;
  return [open, ...inner.flatMap(flatten), close];
}

/**
 * One flat list, with brackets as punctuators and an end-of-file token.
 * @param {WireToken[]} wires
 */
function flatSyntaxOf(wires) {
  return [...decode(wires, false).flatMap(flatten), make(Type.EOF, undefined, null)];
}

/** Positions mean nothing outside the job that they are from. */
const nowhere = () => undefined;

/**
 * Gives bare tokens for bare tokens, and syntax objects for syntax objects.
 * @param {any} given
 * @param {(tokens: WireToken[]) => WireToken[]} run
 */
function expandSyntax(given, run) {
  const list = wrap(given, nowhere);
  const restore = standInForCompounds(list);
  const expanded = decode(run(encode(list)), false);
  restore(expanded);
  return isSyntax(given[0]) ? wrap(expanded, nowhere) : unwrap(expanded, nowhere);
}

module.exports = { flatSyntaxOf, expandSyntax };
