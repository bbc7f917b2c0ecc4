// What compile-time code throws, and how that is told to the core.
'use strict';

/** @import { Reply, WireToken } from './index.js' */

const LONGEST_MESSAGE = 4000;

/** A complaint about some syntax, as opposed to a crash of the macro. */
class SyntaxFault extends SyntaxError {
  /**
   * @param {string} message
   * @param {WireToken} [at]
   */
  constructor(message, at) {
    super(message);
    this.at = at;
  }
}

/** The macro does not match, which lets a pattern that uses it as a class try something else. */
class Mismatch extends SyntaxError {}

/** The core could not answer a query. */
class QueryFailure extends SyntaxError {}

/**
 * A value in a few words, for a message.
 * @param {any} value
 */
function describe(value) {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const name = value.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

/** @param {any} thrown */
function messageOf(thrown) {
  if (typeof thrown === 'string') return thrown;
  if (typeof thrown?.message !== 'string') return `it threw ${describe(thrown)}`;
  const isPlain =
    !thrown.name ||
    thrown.name === 'Error' ||
    thrown instanceof SyntaxFault ||
    thrown instanceof Mismatch ||
    thrown instanceof QueryFailure;
  return isPlain ? thrown.message : `${thrown.name}: ${thrown.message}`;
}

/**
 * @param {any} thrown
 * @param {string} script The name of a procedure in stack traces.
 */
function lineIn(thrown, script) {
  const stack = String(thrown?.stack);
  const index = stack.indexOf(`${script}:`);
  return index < 0 ? undefined : parseInt(stack.slice(index + script.length + 1), 10) || undefined;
}

/**
 * @param {any} thrown
 * @param {string} [script] The name of the running procedure in stack traces.
 * @returns {Reply}
 */
function errorReply(thrown, script) {
  try {
    const text = messageOf(thrown);
    const message = (
      text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}...` : text
    ).toWellFormed();
    if (thrown instanceof Mismatch) return { type: 'error', message, mismatch: true };
    if (thrown instanceof SyntaxFault) return { type: 'error', message, at: thrown.at };
    const unbound = /^ReferenceError: (\S+) is not defined$/.exec(message)?.[1];
    return { type: 'error', message, line: script ? lineIn(thrown, script) : undefined, unbound };
  } catch {
    return { type: 'error', message: 'it threw something that cannot be shown' };
  }
}

module.exports = { SyntaxFault, Mismatch, QueryFailure, describe, errorReply };
