// `sweet-rs/helpers`: tests and makers for the items of `syntax` macros. helpers.d.ts describes
// them.
'use strict';

/** @param {string} kind */
const is = (kind) => (/** @type {any} */ item) =>
  (item?.type === 'RawSyntax' || item?.type === 'RawDelimiter') && item.match(kind);

/** @param {string} kind */
const from = (kind) => (/** @type {any} */ item, /** @type {unknown} */ value) => {
  if (typeof item?.from !== 'function')
    throw new TypeError(`a new ${kind} takes its context from an item, such as \`ctx.name()\``);
  return item.from(kind, value);
};

/** @param {any} item */
exports.unwrap = (item) => {
  if (item?.type === 'RawDelimiter') return { value: item.inner };
  return item?.type === 'RawSyntax' ? { value: item.token.items ?? item.val() } : {};
};

exports.isIdentifier = is('identifier');
exports.isKeyword = is('keyword');
exports.isPunctuator = is('punctuator');
exports.isNumericLiteral = is('number');
exports.isStringLiteral = is('string');
exports.isTemplate = is('template');
exports.isTemplateElement = is('templateElement');
exports.isRegExp = is('regularExpression');
exports.isDelimiter = is('delimiter');
exports.isParens = is('parens');
exports.isBrackets = is('brackets');
exports.isBraces = is('braces');
exports.isSyntaxTemplate = is('syntaxTemplate');

exports.fromIdentifier = from('identifier');
exports.fromKeyword = from('keyword');
exports.fromPunctuator = from('punctuator');
exports.fromNumericLiteral = from('number');
exports.fromStringLiteral = from('string');
exports.fromParens = from('parens');
exports.fromBrackets = from('brackets');
exports.fromBraces = from('braces');
