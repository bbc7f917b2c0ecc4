// The spelling of each name, literal and piece of text in a node, as exactly one token.
'use strict';

const { cookBigInt, cookNumber, cookString, cookTemplate } = require('../../syntax/cook.js');
const { Kind } = require('../../syntax/objects.js');

/** @import { Node } from '../types.js' */

/** @typedef {{ spelling: string, kind: number }} Leaf */

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$\p{Join_Control}]*$/u;
const JSX_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$\p{Join_Control}-]*$/u;
const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function if import
  in instanceof new null return super switch this throw true try typeof var void while with`.split(
    /\s+/,
  ),
);
const STRING = /^("([^"\\\r\n]|\\\r\n|\\[^])*"|'([^'\\\r\n]|\\\r\n|\\[^])*')$/;
const NUMBER = /^\.?\d([\w.]|(?<=[eE])[+-])*$/;
const BIGINT = /^(0[xX][\da-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+|\d[\d_]*)n$/;

/** @type {Record<string, string>} */
const ENTITIES = { '{': '&#123;', '}': '&#125;', '<': '&lt;', '>': '&gt;' };
/** @type {Record<string, string>} */
const LINE_ESCAPES = { '\n': '\\n', '\r': '\\r', '\u2028': '\\u2028', '\u2029': '\\u2029' };

/**
 * Whether a reserved word is an ordinary name in that field of that node.
 * @param {string} name
 * @param {Node | undefined} parent
 * @param {string} field
 */
function mayBeReserved(name, parent, field) {
  // On its own it may be meant for a key, unless it would read as a value.
  if (!parent) return !/^(this|super|null|true|false|debugger)$/.test(name);
  if (
    /^(MetaProperty|ExportSpecifier|TSQualifiedName|TSEnumMember|TSNamedTupleMember)$/.test(
      parent.type,
    )
  )
    return field !== 'initializer';
  if (field === 'key' || field === 'property') return !parent.computed;
  if (field === 'params') return name === 'this';
  if (field === 'typeName') return name === 'const';
  return field === 'imported' || field === 'exported' || field === 'qualifier';
}

/**
 * @param {Node} node An identifier of any kind.
 * @param {Node | undefined} parent
 * @param {string} field
 * @returns {Leaf}
 */
function nameLeaf({ type, name }, parent, field) {
  if (typeof name !== 'string' || !(type === 'JSXIdentifier' ? JSX_NAME : NAME).test(name)) {
    throw new TypeError(`${JSON.stringify(name)} is not a valid name for a node of type ${type}`);
  }
  if (type === 'Identifier' && RESERVED.has(name) && !mayBeReserved(name, parent, field)) {
    throw new TypeError(`"${name}" is a reserved word, so it cannot be an Identifier node here`);
  }
  return { spelling: name, kind: Kind.Name };
}

/**
 * @param {string} pattern
 * @param {string} flags
 * @returns {Leaf}
 */
function regexLeaf(pattern, flags) {
  const body = pattern.replace(
    /\\?([\n\r\u2028\u2029])|\\./g,
    (text, lineBreak) => LINE_ESCAPES[lineBreak] ?? text,
  );
  const source = body.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\//g, (text) =>
    text === '/' ? '\\/' : text,
  );
  if (!/^[a-z]*$/.test(flags) || !/^(?!\*)(\\.|\[(\\.|[^\]\\])*\]|[^\\[])*$/.test(source)) {
    throw new TypeError(`/${pattern}/${flags} is not a regular expression`);
  }
  return { spelling: `/${source || '(?:)'}/${flags}`, kind: Kind.Regex };
}

/**
 * The value decides. `raw` is kept only while it still spells that value.
 * @param {Node} node A literal that is not negative or NaN.
 * @returns {Leaf}
 */
function literalLeaf({ value, raw, regex, bigint }) {
  /** @type {(shape: RegExp, cook: (raw: string) => unknown, otherwise: string) => string} */
  const spell = (shape, cook, otherwise) =>
    typeof raw === 'string' && shape.test(raw) && cook(raw) === value ? raw : otherwise;

  if (value === null || value === undefined) {
    if (regex) return regexLeaf(String(regex.pattern), String(regex.flags ?? ''));
    if (/^\d+$/.test(bigint)) return { spelling: `${bigint}n`, kind: Kind.Number };
  }
  if (value === null || typeof value === 'boolean')
    return { spelling: String(value), kind: Kind.Reserved };
  if (typeof value === 'string')
    return { spelling: spell(STRING, cookString, JSON.stringify(value)), kind: Kind.String };
  if (typeof value === 'number')
    return {
      spelling: spell(NUMBER, cookNumber, value === Infinity ? '1e999' : String(value)),
      kind: Kind.Number,
    };
  if (typeof value === 'bigint')
    return { spelling: spell(BIGINT, cookBigInt, `${value}n`), kind: Kind.Number };
  // Not `instanceof`: a macro may run in another realm.
  if (Object.prototype.toString.call(value) === '[object RegExp]') {
    const [, pattern, flags = ''] = /^\/(.*)\/([a-z]*)$/.exec(raw) ?? [];
    const isValueAsRead =
      regex && pattern === value.source && [...flags].sort().join('') === value.flags;
    if (!isValueAsRead) return regexLeaf(value.source, value.flags);
    return regexLeaf(
      String(regex.pattern),
      regex.flags === value.flags ? flags : String(regex.flags),
    );
  }
  throw new TypeError(`a Literal node cannot have a value of type ${typeof value}`);
}

/** @param {Node} node */
function templateText({ value, origin }) {
  const { raw, cooked } = value ?? {};
  const isRawStale = raw === origin?.raw && typeof raw === 'string' && cooked !== cookTemplate(raw);
  if (typeof cooked === 'string' && (typeof raw !== 'string' || isRawStale))
    return cooked.replace(/[\\`]|\$\{/g, '\\$&').replaceAll('\r', '\\r');
  if (typeof raw !== 'string')
    throw new TypeError('a TemplateElement node needs value.raw or value.cooked');
  return raw.replace(/(\\[^])|`|\$\{|\\$/g, (text, escape) => escape ?? `\\${text}`);
}

/** @param {Node} node */
function jsxText({ value, raw }) {
  return String(value ?? raw).replace(/[{}<>]/g, (character) => ENTITIES[character]);
}

/** @param {Node} node The string of a JSX attribute. */
function jsxString({ value, raw }) {
  if (raw === `'${value}'` && !value.includes("'")) return raw;
  return `"${value.replaceAll('"', '&quot;')}"`;
}

/**
 * @param {Node} node
 * @param {Node | undefined} parent
 * @param {string} field
 * @returns {Leaf}
 */
function leafOf(node, parent, field) {
  switch (node.type) {
    case 'TemplateElement':
      return { spelling: templateText(node), kind: Kind.TemplateText };
    case 'JSXText':
      return { spelling: jsxText(node), kind: Kind.JsxText };
    case 'Literal':
      return parent?.type === 'JSXAttribute' && typeof node.value === 'string'
        ? { spelling: jsxString(node), kind: Kind.JsxString }
        : literalLeaf(node);
    default:
      return nameLeaf(node, parent, field);
  }
}

module.exports = { leafOf };
