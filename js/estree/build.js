// Builds the objects of a tree. src/estree/stream.rs is the other half.
//
// The steps are those of a stack machine, so depth costs nothing. Only the core knows the fields of
// a node: it spells each shape as a type and keys, such as "Identifier name start end loc".
'use strict';

const { cookRegex } = require('../syntax/cook.js');

/** @import { Tree } from '../protocol/index.js' */

/** @typedef {{ size: number, make: (stack: unknown[], at: number) => object }} Shape */

// The low bits of a step. The others are its operand.
const OPCODE_BITS = 3;
/** Pushes the value at an index. */
const VALUE = 0;
/** Pushes the number that follows. */
const INTEGER = 1;
/** Makes an array of so many values. */
const LIST = 2;
/** Makes an object of the shape that is spelled by the value at an index. */
const OBJECT = 3;
/** Pushes a `start`, an `end` and a `loc`, from the index of a file's name and six more numbers. */
const PLACE = 4;
/** Gives the literal on top its BigInt or regular expression. */
const COOK = 5;
/** Takes so many numbers, as the `openers` of the node below them. */
const PARENTHESIZE = 6;

// A number is spelled from its lowest digit.
const DIGIT_BITS = 5;
const LAST_DIGIT = '0'.charCodeAt(0);
const OTHER_DIGIT = ']'.charCodeAt(0);

/** @type {Map<string, Shape>} By spelling. The grammar has a few hundred. */
const SHAPES = new Map();

/**
 * An object literal is several times as fast as adding keys one by one, which is left for where
 * code may not be made from text.
 * @param {string} type Empty for an object that is no node.
 * @param {string[]} keys
 * @returns {Shape['make']}
 */
function makerOf(type, keys) {
  const fields = keys.map((key, index) => `${key}: stack[at + ${index}]`);
  if (type) fields.unshift(`type: "${type}"`);
  try {
    return /** @type {Shape['make']} */ (new Function('stack', 'at', `return { ${fields} };`));
  } catch {
    return (stack, at) => {
      /** @type {Record<string, unknown>} */
      const object = type ? { type } : {};
      for (const key of keys) object[key] = stack[at++];
      return object;
    };
  }
}

/** @param {string} spelling */
function shapeOf(spelling) {
  let shape = SHAPES.get(spelling);
  if (!shape) {
    const [type, ...keys] = spelling.split(' ');
    SHAPES.set(spelling, (shape = { size: keys.length, make: makerOf(type, keys) }));
  }
  return shape;
}

class Numbers {
  #text;
  #at = 0;

  /** @param {string} text */
  constructor(text) {
    this.#text = text;
  }

  get hasMore() {
    return this.#at < this.#text.length;
  }

  /** Wraps at 32 bits, so a difference may be negative. */
  next() {
    for (let number = 0, shift = 0; ; shift += DIGIT_BITS) {
      const code = this.#text.charCodeAt(this.#at++);
      if (code >= OTHER_DIGIT) number |= (code - OTHER_DIGIT) << shift;
      else return number | ((code - LAST_DIGIT) << shift);
    }
  }
}

/**
 * @param {Numbers} numbers
 * @param {unknown} source
 */
function readLocation(numbers, source) {
  const start = { line: numbers.next(), column: numbers.next() };
  return { source, start, end: { line: start.line + numbers.next(), column: numbers.next() } };
}

/**
 * @param {Tree} tree
 * @returns {any[]} What is left on the stack: the tree, and for a macro any comments.
 */
function build({ values, steps }) {
  const numbers = new Numbers(steps);
  /** @type {Shape[]} By the index of the spelling. */
  const shapes = Array(values.length);
  /** @type {any[]} */
  const stack = [null];
  let top = 0;
  while (numbers.hasMore) {
    const step = numbers.next();
    const operand = step >>> OPCODE_BITS;
    switch (step & ((1 << OPCODE_BITS) - 1)) {
      case VALUE:
        stack[top++] = values[operand];
        break;
      case INTEGER:
        stack[top++] = numbers.next();
        break;
      case LIST:
        top -= operand;
        stack[top] = operand === 0 ? [] : stack.slice(top, top + operand);
        top++;
        break;
      case OBJECT: {
        const { size, make } = (shapes[operand] ??= shapeOf(String(values[operand])));
        top -= size;
        stack[top] = make(stack, top);
        top++;
        break;
      }
      case PLACE: {
        const start = numbers.next();
        stack[top++] = start;
        stack[top++] = start + numbers.next();
        stack[top++] = readLocation(numbers, values[operand]);
        break;
      }
      case COOK: {
        const literal = stack[top - 1];
        const { regex, bigint } = literal;
        literal.value = regex ? cookRegex(regex.pattern, regex.flags) : BigInt(bigint);
        break;
      }
      case PARENTHESIZE:
        top -= operand;
        stack[top - 1].origin.openers = stack.slice(top, top + operand);
    }
  }
  return stack.slice(0, top);
}

module.exports = { build };
