// Simple patterns as plain types, which a checker compares far faster than it searches.
'use strict';

const { joined } = require('../shared/quote.js');
const { fitsAnything } = require('./patterns.js');

/** @import { Tokens } from '../../macro-api.js' */
/** @import { Quote } from '../shared/quote.js' */
/** @import { Field, Operand, Pattern } from './types.js' */

/**
 * @param {Pattern} pattern
 * @returns {Pattern[]}
 */
function choicesOf(pattern) {
  if (pattern.kind === 'named') return choicesOf(pattern.pattern);
  return pattern.kind === 'either' ? pattern.choices.flatMap(choicesOf) : [pattern];
}

/**
 * Whether a value of its shape always fits it, and shows that each of its parts can occur. Only at
 * the top does checker.d.ts tell an object from a primitive or a function with the same keys.
 * @param {Pattern} pattern
 * @param {boolean} isTop
 * @returns {boolean}
 */
function hasShape(pattern, isTop) {
  switch (pattern.kind) {
    case 'any':
      return true;
    case 'named':
      return hasShape(pattern.pattern, isTop);
    case 'equal':
      return pattern.operand.isLiteral && !/NaN|Infinity/.test(pattern.operand.id);
    case 'either':
      return false;
    case 'array':
      return pattern.items.every((item) => hasShape(item, false));
    case 'object':
      return (
        isTop &&
        !pattern.class &&
        new Set(pattern.fields.map(({ key }) => `${key.token.value}`)).size ===
          pattern.fields.length &&
        pattern.fields.every((field) => !field.isOptional && hasShape(field.pattern, false))
      );
  }
}

/**
 * One for each alternative that asks for anything. Nothing if one of them has no shape.
 * @param {Pattern[]} patterns
 * @param {Quote} code
 * @param {(field: Field) => Tokens} keyOf
 * @param {(operand: Operand) => Tokens | undefined} typeOf
 */
function shapesOf(patterns, code, keyOf, typeOf) {
  /** @param {Field} field */
  const fieldOf = (field) => code`${keyOf(field)}: ${shapeOf(field.pattern)}`;
  /** @type {(pattern: Pattern) => Tokens} */
  const shapeOf = (pattern) => {
    if (pattern.kind === 'named') return shapeOf(pattern.pattern);
    if (pattern.kind === 'equal') return typeOf(pattern.operand) ?? code`never`;
    if (pattern.kind === 'object') return code`{ ${joined(pattern.fields.map(fieldOf), code`;`)} }`;
    if (pattern.kind !== 'array') return code`unknown`;
    const rest = pattern.isOpen ? [code`...unknown[]`] : [];
    return code`readonly [${joined([...pattern.items.map(shapeOf), ...rest], code`,`)}]`;
  };
  const choices = patterns.flatMap(choicesOf).filter((each) => !fitsAnything(each));
  return choices.every((each) => hasShape(each, true)) ? choices.map(shapeOf) : undefined;
}

module.exports = { shapesOf };
