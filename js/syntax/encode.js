// From syntax objects, in whatever state a macro left them, to the core's tokens.
// The core checks each spelling, so a value that is no token of its type is refused there.
'use strict';

const { describe } = require('../protocol/errors.js');
const { unreadOf } = require('./deferred.js');
const { gapBetween } = require('./layout.js');
const {
  Kind,
  Type,
  DELIMITERS,
  GAP,
  SPACE,
  UNIT,
  SECOND_HALF,
  WIRE_FLAGS,
  MACRO_CONTEXT,
  isSyntax,
  rangeOf,
} = require('./objects.js');
const { isBracket, isPath, pairBrackets, splitPath } = require('./sweet07.js');

/** @import { WireToken } from '../protocol/index.js' */
/** @import { Comment, Syntax, Token } from './objects.js' */

/** @type {Record<number, number>} The types whose value is their spelling. */
const SPELLED_KINDS = {
  [Type.Identifier]: Kind.Name,
  [Type.Keyword]: Kind.Name,
  [Type.BooleanLiteral]: Kind.Name,
  [Type.NullLiteral]: Kind.Name,
  [Type.Punctuator]: Kind.Punctuator,
  [Type.TemplateText]: Kind.TemplateText,
  [Type.JSXText]: Kind.JsxText,
  [Type.JSXString]: Kind.JsxString,
  [Type.Unreadable]: Kind.Unreadable,
};

/** @param {unknown} number */
const position = (number) => (typeof number === 'number' && number > 0 ? number >>> 0 : 0);

/** @param {Comment} comment */
const encodeComment = ({ type, value }) =>
  (type === 'Block' ? `/*${value}*/` : `//${value}`).toWellFormed();

/**
 * Another token at the same place.
 * @param {WireToken} at
 * @param {number} kind
 * @param {string} text
 * @returns {WireToken}
 */
const beside = (at, kind, text) => [kind, text, 0, at[3], at[4], at[5], 0];

/**
 * JavaScript has no literal for NaN or for a negative number, so these are small expressions.
 * @param {WireToken} wire
 * @param {unknown} value
 */
function setNumber(wire, value) {
  const number = typeof value === 'bigint' ? value : Number(value);
  const isNegative = number < 0 || Object.is(number, -0);
  const size = isNegative ? -number : number;
  const digits = typeof size === 'bigint' ? `${size}n` : size === Infinity ? '1e999' : String(size);
  if (!isNegative && !Number.isNaN(number)) return set(wire, Kind.Number, digits);
  wire[2] |= UNIT;
  return set(
    wire,
    Kind.Parens,
    isNegative
      ? [beside(wire, Kind.Punctuator, '-'), beside(wire, Kind.Number, digits)]
      : [
          beside(wire, Kind.Number, '0'),
          beside(wire, Kind.Punctuator, '/'),
          beside(wire, Kind.Number, '0'),
        ],
  );
}

/**
 * @param {WireToken} wire
 * @param {number} kind
 * @param {string | WireToken[]} content
 */
function set(wire, kind, content) {
  wire[0] = kind;
  wire[1] = content;
  return wire;
}

/**
 * @param {WireToken} wire
 * @param {Token} token
 */
function setContent(wire, token) {
  const { type, value } = token;
  const raw = value === token.rawValue ? token.raw : undefined;
  switch (type) {
    case Type.Delimiter: {
      const kind = DELIMITERS.get(value);
      if (kind === undefined)
        throw new TypeError(`a delimiter is "()", "[]" or "{}", not ${describe(value)}`);
      if (value !== token.rawValue) wire[2] &= ~UNIT;
      return set(wire, kind, unreadOf(token)?.wires ?? encode(token.inner ?? []));
    }
    case Type.StringLiteral:
      return set(
        wire,
        Kind.String,
        typeof value === 'string' && raw ? raw : JSON.stringify(String(value)),
      );
    case Type.NumericLiteral:
      return typeof value !== 'string' && raw
        ? set(wire, Kind.Number, raw)
        : setNumber(wire, value);
    case Type.RegularExpression:
      return set(wire, Kind.Regex, raw ?? String(value).toWellFormed());
    case Type.Template: {
      const unchanged = token.parts && value?.raw === token.rawValue;
      return set(
        wire,
        Kind.Template,
        unchanged
          ? encode(token.parts ?? [])
          : [beside(wire, Kind.TemplateText, String(value?.raw ?? value).toWellFormed())],
      );
    }
    case Type.JSXElement:
      return set(wire, Kind.Jsx, encode(token.parts ?? []));
    case Type.SyntaxTemplate:
      return set(wire, Kind.SyntaxTemplate, encode(token.parts ?? []));
    default:
      if (!(type in SPELLED_KINDS)) throw new TypeError(`${type} is not a type of token`);
      if (value === undefined) throw new TypeError('a token has no value');
      return set(wire, SPELLED_KINDS[type], String(value).toWellFormed());
  }
}

/**
 * @param {WireToken} group
 * @param {Comment[]} comments
 */
function addCloser(group, comments) {
  const closer = beside(group, Kind.Closer, '');
  closer.push(comments.map(encodeComment));
  if (Array.isArray(group[1])) group[1] = [...group[1], closer];
}

/**
 * A token with a place but no content yet.
 * @param {Syntax} syntax
 * @param {number} flags
 * @returns {WireToken}
 */
function placeOf({ token, context }, flags) {
  const range = rangeOf(token);
  return [
    Kind.Name,
    '',
    flags,
    Number.isSafeInteger(context) ? context : MACRO_CONTEXT,
    position(range?.[0]),
    position(range?.[1]),
    0,
  ];
}

/**
 * @param {Syntax[]} list
 * @returns {WireToken[]}
 */
function encode(list) {
  if (!Array.isArray(list))
    throw new TypeError(`expected an array of syntax objects, but got ${describe(list)}`);
  /** @type {WireToken[]} */
  const wires = [];
  /** @type {Token | undefined} */
  let earlier;
  /** @type {Token | undefined} */
  let previous;
  let hasBrackets = false;
  for (const syntax of list) {
    if (!isSyntax(syntax))
      throw new TypeError(`expected a syntax object, but got ${describe(syntax)}`);
    const { token } = syntax;
    if (token.type === Type.EOF) continue;
    const own = token.flags ?? SPACE;
    const gap = previous ? gapBetween(earlier, previous, token) : own & GAP;
    const wire = setContent(placeOf(syntax, (own & WIRE_FLAGS & ~GAP) | gap), token);
    if (token.leadingComments?.length) wire.push(token.leadingComments.map(encodeComment));
    if (token.closingComments?.length) addCloser(wire, token.closingComments);

    const joined =
      own & SECOND_HALF &&
      gap === 0 &&
      previous?.type === Type.Punctuator &&
      previous.value + token.value;
    if (joined === '**' || joined === '?.') wires[wires.length - 1][1] = joined;
    else if (isPath(wire)) wires.push(...splitPath(wire));
    else wires.push(wire);
    hasBrackets ||= isBracket(wire);
    earlier = previous;
    previous = token;
  }
  return hasBrackets ? pairBrackets(wires) : wires;
}

module.exports = { encode, placeOf };
