// What can be seen to be wrong with the arms without knowing any type.
'use strict';

const {
  is,
  isName,
  isStringOrNumber,
  isWord,
  mentions,
  unwrapped,
} = require('../shared/tokens.js');
const { fitsAnything } = require('./patterns.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Api, Arm, Field, Pattern } from './types.js' */

/** Alternatives multiply. Past this many shapes, an arm is taken to be reachable. */
const MOST_SHAPES = 64;
/** Deeper in an arm may lie the expansions of other uses, which cost more to search than a query. */
const NEAR = 3;

/**
 * Whether the first fits every value that the second does.
 * @param {Pattern} wide
 * @param {Pattern} narrow
 * @returns {boolean}
 */
function covers(wide, narrow) {
  if (wide.kind === 'any') return true;
  if (wide.kind === 'named') return covers(wide.pattern, narrow);
  if (narrow.kind === 'named') return covers(wide, narrow.pattern);
  if (narrow.kind === 'either') return narrow.choices.every((each) => covers(wide, each));
  switch (wide.kind) {
    case 'either':
      return wide.choices.some((each) => covers(each, narrow));
    case 'equal':
      return narrow.kind === 'equal' && wide.operand.id === narrow.operand.id;
    case 'array': {
      if (narrow.kind !== 'array') return false;
      const extra = narrow.items.length - wide.items.length;
      const hasLength = wide.isOpen ? extra >= 0 : extra === 0 && !narrow.isOpen;
      return hasLength && wide.items.every((item, at) => covers(item, narrow.items[at]));
    }
    case 'object': {
      if (narrow.kind === 'array')
        return !wide.class && wide.fields.every((field) => coversField(field, []));
      return (
        narrow.kind === 'object' &&
        wide.class?.id === narrow.class?.id &&
        wide.fields.every((field) => coversField(field, narrow.fields))
      );
    }
  }
}

/**
 * @param {Field} wide
 * @param {Field[]} fields
 */
function coversField({ key, pattern, isOptional }, fields) {
  if (isOptional && fitsAnything(pattern)) return true;
  return fields.some(
    (narrow) =>
      narrow.key.token.value === key.token.value &&
      (isOptional || !narrow.isOptional) &&
      covers(pattern, narrow.pattern),
  );
}

/**
 * @template Item
 * @param {Item[][]} lists
 * @returns {Item[][]} Each way to take one item from every list, up to one more than the most.
 */
const productOf = (lists) =>
  lists.reduce(
    (heads, list) =>
      heads.flatMap((head) => list.map((item) => [...head, item])).slice(0, MOST_SHAPES + 1),
    /** @type {Item[][]} */ ([[]]),
  );

/**
 * Patterns that together fit what it does: one for each alternative, and for each length of an array
 * below `longest`.
 * @param {Pattern} pattern
 * @param {number} longest
 * @returns {Pattern[]}
 */
function shapesOf(pattern, longest) {
  switch (pattern.kind) {
    case 'named':
      return shapesOf(pattern.pattern, longest);
    case 'either':
      return pattern.choices.flatMap((each) => shapesOf(each, longest));
    case 'array': {
      const { items, isOpen } = pattern;
      if (isOpen && items.length < longest) {
        const longer = { ...pattern, items: items.concat({ kind: 'any' }) };
        return shapesOf(
          { kind: 'either', choices: [{ ...pattern, isOpen: false }, longer] },
          longest,
        );
      }
      const lists = productOf(items.map((item) => shapesOf(item, 0)));
      return lists.map((each) => ({ ...pattern, items: each }));
    }
    case 'object': {
      const choices = pattern.fields.map((field) =>
        shapesOf(field.pattern, longest).map((each) => ({ ...field, pattern: each })),
      );
      return productOf(choices).map((fields) => ({ ...pattern, fields }));
    }
    default:
      return [pattern];
  }
}

/**
 * Whether it may take several earlier arms to cover it.
 * @param {Pattern} pattern
 * @param {number} longest
 * @returns {boolean}
 */
function hasShapes(pattern, longest) {
  if (pattern.kind === 'named') return hasShapes(pattern.pattern, longest);
  if (pattern.kind === 'object')
    return pattern.fields.some((each) => hasShapes(each.pattern, longest));
  if (pattern.kind !== 'array') return pattern.kind === 'either';
  const { items, isOpen } = pattern;
  return (isOpen && items.length < longest) || items.some((item) => hasShapes(item, 0));
}

/**
 * @param {Pattern} pattern
 * @param {Pattern[]} earlier
 * @param {number} longest The most items that an earlier array with `...` has.
 */
function isCovered(pattern, earlier, longest) {
  if (!hasShapes(pattern, longest)) return earlier.some((wide) => covers(wide, pattern));
  const shapes = shapesOf(pattern, longest);
  return (
    shapes.length <= MOST_SHAPES &&
    shapes.every((shape) => earlier.some((wide) => covers(wide, shape)))
  );
}

/**
 * Calls back with each name that stands alone for a pattern, and whether it is its field's key too.
 * @param {Pattern} pattern
 * @param {(name: Syntax, isKey: boolean) => void} visit
 * @param {Syntax} [key]
 */
function forEachBareName(pattern, visit, key) {
  if (pattern.kind === 'named' && pattern.isBare) visit(pattern.name, pattern.name === key);
  else if (pattern.kind === 'named') forEachBareName(pattern.pattern, visit);
  else if (pattern.kind === 'either') forEachBareName(pattern.choices[0], visit);
  else if (pattern.kind === 'array') for (const item of pattern.items) forEachBareName(item, visit);
  else if (pattern.kind === 'object')
    for (const field of pattern.fields) forEachBareName(field.pattern, visit, field.key);
}

/**
 * @param {Api} api
 * @param {Syntax} name
 */
const isDeclared = (api, name) =>
  api.declarationOf(name, { meaning: 'value', follow: false }) !== null;

/**
 * @param {Api} api
 * @param {Syntax} keyword
 * @param {Arm} arm
 */
function warnOfComparisons(api, keyword, { pattern, guard, result }) {
  const code = guard ? [guard, ...result] : result;
  forEachBareName(pattern, (name, isKey) => {
    const { value } = name.token;
    if (value[0] === '_' || mentions(code, value, NEAR)) return;
    const isGlobal = /^[A-Z]/.test(value) && value in globalThis;
    if (!isGlobal && !isDeclared(api, api.makeIdent(value, keyword))) return;
    if (mentions(code, value, Infinity)) return;
    const comparison = `${isKey ? `${value}: ` : ''}=== ${value}`;
    api.warn(
      `match: \`${value}\` is a new name here, and fits every value; to compare with the \`${value}\` outside, write \`${comparison}\``,
      name,
    );
  });
}

/**
 * Braces after the arrow are an object. Those that cannot be one were meant as a block.
 * @param {Api} api
 * @param {Arm} arm
 */
function refuseBlock(api, { result }) {
  const [braces, more] = unwrapped(result);
  if (more || !is(braces, '{}')) return;
  const { inner } = braces.token;
  const [first, second] = inner;
  const semicolon = inner.find((each) => is(each, ';'));
  const isKey = (isWord(first) || isStringOrNumber(first)) && is(second, ':');
  const isShorthand = isName(first) && (!second || is(second, ','));
  if (!semicolon && (!first || isKey || isShorthand || is(first, '...'))) return;
  try {
    api.toAst(result);
  } catch {
    const message =
      'the result of an arm is an expression, not a block; for statements, write `do { ... }`';
    api.throwSyntaxError('match', message, semicolon ?? braces);
  }
}

/**
 * @param {Api} api
 * @param {Syntax} keyword
 * @param {Arm[]} arms
 */
function reportMistakes(api, keyword, arms) {
  if (arms.length === 0)
    api.throwSyntaxError('match', 'expected at least one arm, such as `_ => 0`', keyword);
  /** @type {Pattern[]} */
  const earlier = [];
  let longest = 0;
  for (const arm of arms) {
    const { pattern, guard, start } = arm;
    const isName = pattern.kind === 'any' || (pattern.kind === 'named' && pattern.isBare);
    if (isName && !guard && arm !== arms.at(-1)) {
      const name = pattern.kind === 'named' ? pattern.name.token.value : '_';
      const advice = name === '_' ? '' : `; to compare with it, write \`=== ${name}\``;
      const message = `\`${name}\` fits every value, so the arms after it are never tried${advice}`;
      api.throwSyntaxError('match', message, start);
    }
    refuseBlock(api, arm);
    if (isCovered(pattern, earlier, longest))
      api.warn(
        'match: this arm is never reached, since those before it fit all that it does',
        start,
      );
    warnOfComparisons(api, keyword, arm);
    if (guard) continue;
    earlier.push(pattern);
    if (pattern.kind === 'array' && pattern.isOpen)
      longest = Math.max(longest, pattern.items.length);
  }
}

module.exports = { reportMistakes };
