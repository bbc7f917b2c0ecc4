// The results of `expand` and `expandSyntax`.
'use strict';

const { decode } = require('../../syntax/decode.js');
const { encode } = require('../../syntax/encode.js');
const { make, makePunc } = require('../../syntax/make.js');
const { Type, isSyntax } = require('../../syntax/objects.js');
const { unwrap, wrap } = require('./tokens.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Syntax } from '../../syntax/objects.js' */

/**
 * @param {Syntax} syntax
 * @returns {Syntax[]}
 */
function flatten(syntax) {
  const { inner, value, leadingComments, flags } = syntax.token;
  if (!inner) return [syntax];
  const open = makePunc(value[0], syntax);
  Object.assign(open.token, { leadingComments, flags });
  return [open, ...inner.flatMap(flatten), makePunc(value[1], syntax)];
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
 * A reader may make one name of `a.b` or `a-b`. To stay one token it travels with characters that a
 * name can have.
 */
const DISGUISES = { '.': '\u203f\u00b7', '-': '\u203f\u2040' };

/**
 * @param {Syntax[]} list Changed in place.
 * @param {(name: string) => string} respell
 */
function respellNames(list, respell) {
  for (const { token } of list) {
    if (token.type === Type.Identifier) token.value = respell(String(token.value));
    respellNames(token.inner ?? [], respell);
  }
  return list;
}

/** @param {string} name */
const disguise = (name) => name.replaceAll('.', DISGUISES['.']).replaceAll('-', DISGUISES['-']);
/** @param {string} name */
const reveal = (name) => name.replaceAll(DISGUISES['.'], '.').replaceAll(DISGUISES['-'], '-');

/**
 * Gives bare tokens for bare tokens, and syntax objects for syntax objects.
 * @param {any} given
 * @param {(tokens: WireToken[]) => WireToken[]} run
 */
function expandSyntax(given, run) {
  const tokens = encode(respellNames(wrap(given, nowhere), disguise));
  const expanded = respellNames(decode(run(tokens), false), reveal);
  return isSyntax(given[0]) ? wrap(expanded, nowhere) : unwrap(expanded, nowhere);
}

module.exports = { flatSyntaxOf, expandSyntax };
