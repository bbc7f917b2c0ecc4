// Spells a compile-time value as an expression that makes an equal one.
//
// The value may come from another realm, so kinds are told by their tags and not by `instanceof`.
'use strict';

class NotData extends Error {}

/**
 * @param {unknown} value
 * @returns {{ literal: string } | { problem: string }}
 */
function spell(value) {
  try {
    return { literal: literalOf(value, 'value', new Set()) };
  } catch (error) {
    if (error instanceof NotData)
      return { problem: `only data can be written into the program, but ${error.message}` };
    throw error;
  }
}

/**
 * @param {unknown} value
 * @param {string} path How to reach it, for errors.
 * @param {Set<object>} enclosing
 * @returns {string}
 */
function literalOf(value, path, enclosing) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol')
    throw new NotData(`${subject(path)} is a ${typeof value}`);
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);

  if (enclosing.has(value)) throw new NotData(`${subject(path)} refers back to what holds it`);
  enclosing.add(value);
  const literal = objectLiteral(value, path, (part, step) =>
    literalOf(part, path + step, enclosing),
  );
  enclosing.delete(value);
  return literal;
}

/**
 * @param {any} object
 * @param {string} path
 * @param {(part: unknown, step: string) => string} spellPart
 */
function objectLiteral(object, path, spellPart) {
  const tag = Object.prototype.toString.call(object).slice('[object '.length, -1);
  const prototype = Object.getPrototypeOf(object);
  const items = () => spellPart([...object], '');

  // A Buffer is written as the Uint8Array that it is, which needs no Node.
  if (ArrayBuffer.isView(object) && tag !== 'DataView') return `new ${tag}(${items()})`;
  const className = prototype === null ? tag : prototype.constructor?.name;
  if (className === tag) {
    if (tag === 'Array') return `[${elements(object, spellPart)}]`;
    if (tag === 'Map' || tag === 'Set') return `new ${tag}(${items()})`;
    if (tag === 'Date') return `new Date(${object.getTime()})`;
    if (tag === 'RegExp') return String(object);
    if (tag === 'Object' || tag === 'Module') return `{ ${properties(object, path, spellPart)} }`;
  }
  throw new NotData(`${subject(path)} is an instance of ${className || 'a class'}`);
}

/**
 * @param {object} object
 * @param {string} path
 * @param {(part: unknown, step: string) => string} spellPart
 */
function properties(object, path, spellPart) {
  if (Object.getOwnPropertySymbols({ ...object }).length > 0)
    throw new NotData(`${subject(path)} has a symbol as a key`);
  const written = Object.entries(object).map(([key, part]) => {
    const isName = /^[A-Za-z_$][\w$]*$/.test(key);
    const name = isName ? key : JSON.stringify(key);
    // Written out, `__proto__: x` would set the prototype.
    return `${key === '__proto__' ? '["__proto__"]' : name}: ${spellPart(part, isName ? `.${key}` : `[${name}]`)}`;
  });
  return Object.getPrototypeOf(object) === null ? ['__proto__: null', ...written] : written;
}

/**
 * A hole stays a hole, and a last one needs its own comma.
 * @param {unknown[]} array
 * @param {(part: unknown, step: string) => string} spellPart
 */
function elements(array, spellPart) {
  return Array.from(array, (item, index) =>
    index in array ? `${spellPart(item, `[${index}]`)},` : ',',
  ).join('');
}

/** @param {string} path */
const subject = (path) => (path === 'value' ? 'the value' : `\`${path}\``);

module.exports = { spell };
