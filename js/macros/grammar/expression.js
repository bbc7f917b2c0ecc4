// Questions that every stage asks of an expression, and the error that they all throw.
'use strict';

/** @import { Expression, Span } from './types.js' */

/** A mistake in the literal of the named rule. */
class GrammarError extends Error {
  /**
   * @param {string} message
   * @param {string} rule
   * @param {Span} span
   */
  constructor(message, rule, { offset, length }) {
    super(message);
    this.rule = rule;
    this.span = { offset, length };
  }
}

/**
 * Whether it only looks at the text, and so is no piece of its sequence.
 * @param {Expression} expression
 */
function onlyLooks({ kind }) {
  return kind === 'assertion' || kind === 'lookahead';
}

/**
 * The expression and all those inside it, outermost first.
 * @param {Expression} expression
 * @returns {Expression[]}
 */
function descendants(expression) {
  const children =
    'items' in expression
      ? expression.items.map((item) => item.body)
      : 'alternatives' in expression
        ? expression.alternatives
        : 'body' in expression
          ? [expression.body]
          : [];
  return [expression, ...children.flatMap(descendants)];
}

module.exports = { GrammarError, onlyLooks, descendants };
