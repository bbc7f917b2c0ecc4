// New syntax objects. Each takes its hygiene, its line and its position from another, its context.
'use strict';

const { describe } = require('../protocol/errors.js');
const { regexValue } = require('./decode.js');
const {
  Type,
  SPACE,
  UNIT,
  MADE,
  MACRO_CONTEXT,
  Syntax,
  Token,
  isSyntax,
  lineOf,
  rangeOf,
} = require('./objects.js');

/**
 * The syntax object that a macro means by an object, by a template's array or by null.
 * @param {any} context
 * @returns {Syntax | undefined}
 */
function contextOf(context) {
  const first = Array.isArray(context) ? context[0] : context;
  if (first == null || isSyntax(first)) return first ?? undefined;
  if (typeof first.toSyntax === 'function') return first.toSyntax();
  throw new TypeError(
    `a context is a syntax object, an array of one, or null, not ${describe(context)}`,
  );
}

/**
 * @param {number} type
 * @param {unknown} value
 * @param {unknown} context
 */
function make(type, value, context) {
  const model = contextOf(context);
  const token = new Token(type, value, model?.token.lineNumber, model && rangeOf(model.token));
  token.flags = SPACE | MADE;
  if (!model) return new Syntax(token, MACRO_CONTEXT);
  token.lineStart = lineOf(model.token);
  token.previousLine = model.token.previousLine;
  return new Syntax(token, model.context);
}

/**
 * @param {string} name
 * @param {number} type
 * @returns {(text: string, context: unknown) => Syntax}
 */
const spelledMaker = (name, type) => (text, context) => {
  if (typeof text !== 'string')
    throw new TypeError(`${name} takes a string, not ${describe(text)}`);
  return make(type, text, context);
};

const makeIdent = spelledMaker('makeIdent', Type.Identifier);
const makeKeyword = spelledMaker('makeKeyword', Type.Keyword);
const makePunc = spelledMaker('makePunc', Type.Punctuator);

/**
 * @param {string} pattern
 * @param {string | undefined} flags
 * @param {unknown} context
 */
function makeRegex(pattern, flags, context) {
  return make(Type.RegularExpression, regexValue(pattern, flags ?? ''), context);
}

/**
 * @param {string} kind
 * @param {Syntax[]} inner
 * @param {unknown} context
 */
function makeDelim(kind, inner, context) {
  if (kind !== '()' && kind !== '[]' && kind !== '{}')
    throw new TypeError(`makeDelim takes "()", "[]" or "{}", not ${describe(kind)}`);
  if (!Array.isArray(inner))
    throw new TypeError(`makeDelim takes an array of syntax objects, not ${describe(inner)}`);
  const syntax = make(Type.Delimiter, kind, context);
  syntax.token.inner = inner;
  return syntax;
}

/**
 * One operand, which gets parentheses in the output only where it needs them.
 * @param {Syntax[]} inner
 * @param {unknown} context
 */
function makeUnit(inner, context) {
  const syntax = makeDelim('()', inner, context);
  syntax.token.flags |= UNIT;
  syntax.token.rawValue = '()';
  return syntax;
}

/**
 * @param {number | bigint} number
 * @param {unknown} context
 * @returns {Syntax}
 */
function makeNumber(number, context) {
  if (Number.isNaN(number))
    return makeUnit(
      [makeNumber(0, context), makePunc('/', context), makeNumber(0, context)],
      context,
    );
  if (number < 0 || Object.is(number, -0))
    return makeUnit([makePunc('-', context), makeNumber(-number, context)], context);
  return make(Type.NumericLiteral, number, context);
}

/**
 * @param {any} object
 * @param {unknown} context
 * @param {unknown[]} holders The objects that it is inside of.
 */
function makeCollection(object, context, holders) {
  if (holders.includes(object)) throw new TypeError('a value that contains itself has no literal');
  /** @param {unknown} value */
  const literal = (value) =>
    isSyntax(value) ? value : makeLiteral(value, context, [...holders, object]);
  /** @param {Syntax[][]} entries */
  const withCommas = (entries) =>
    entries.flatMap((entry, index) => (index > 0 ? [makePunc(',', context), ...entry] : entry));
  if (Array.isArray(object))
    return makeDelim('[]', withCommas(Array.from(object, (value) => [literal(value)])), context);

  const prototype = Object.getPrototypeOf(object);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null)
    throw new TypeError(`${describe(object)} has no literal`);
  const properties = Object.entries(object).map(([name, value]) => {
    // Only a computed `__proto__` is an ordinary property.
    const key = name === '__proto__' ? makeDelim('[]', [literal(name)], context) : literal(name);
    return [key, makePunc(':', context), literal(value)];
  });
  return makeUnit([makeDelim('{}', withCommas(properties), context)], context);
}

/**
 * @param {unknown} value
 * @param {unknown} context
 * @param {unknown[]} holders
 * @returns {Syntax}
 */
function makeLiteral(value, context, holders) {
  switch (typeof value) {
    case 'string':
      return make(Type.StringLiteral, value, context);
    case 'number':
    case 'bigint':
      return makeNumber(value, context);
    case 'boolean':
      return make(Type.BooleanLiteral, String(value), context);
    case 'undefined':
      return makeIdent('undefined', context);
    case 'object':
      if (value === null) return make(Type.NullLiteral, 'null', context);
      if (value instanceof RegExp) return makeRegex(value.source, value.flags, context);
      return makeCollection(value, context, holders);
    default:
      throw new TypeError(`${describe(value)} has no literal`);
  }
}

/**
 * @param {unknown} value
 * @param {unknown} context
 */
const makeValue = (value, context) => makeLiteral(value, context, []);

module.exports = {
  contextOf,
  make,
  makeIdent,
  makeKeyword,
  makePunc,
  makeRegex,
  makeDelim,
  makeValue,
};
