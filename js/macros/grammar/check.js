// Finds the mistakes that take the whole grammar to see. The parsers of a grammar that passes
// always end: every unbounded loop and every cycle of rules consumes a character.
'use strict';

const { GrammarError, descendants } = require('./expression.js');

/** @import { Expression, ExpressionOf, Rules } from './types.js' */
/** @typedef {(expression: Expression) => boolean} Predicate */

/** What every node has, and a label would hide. */
const NODE_MEMBERS = [
  'start',
  'end',
  'map',
  'length',
  'toString',
  'valueOf',
  'constructor',
  '__proto__',
];

/** @param {Rules} rules */
function checkGrammar(rules) {
  const canBeEmpty = emptiness(rules);
  for (const [rule, body] of rules) {
    for (const expression of descendants(body)) {
      if (expression.kind === 'reference') checkReference(rule, expression, rules);
      if (expression.kind === 'sequence') checkLabels(rule, expression);
      if (expression.kind === 'repetition') checkRepetition(rule, expression, canBeEmpty);
    }
  }
  checkLeftRecursion(rules, canBeEmpty);
}

/**
 * @param {string} rule
 * @param {ExpressionOf<'reference'>} reference
 * @param {Rules} rules
 */
function checkReference(rule, reference, rules) {
  if (rules.has(reference.name)) return;
  const known = [...rules.keys()].join(', ');
  throw new GrammarError(
    `there is no rule \`${reference.name}\`; this grammar has ${known}`,
    rule,
    reference,
  );
}

/**
 * @param {string} rule
 * @param {ExpressionOf<'sequence'>} sequence
 */
function checkLabels(rule, { items }) {
  const seen = new Set();
  for (const label of items.flatMap((item) => item.label ?? [])) {
    if (NODE_MEMBERS.includes(label.name)) {
      throw new GrammarError(
        `a label cannot be \`${label.name}\`, which every node already has`,
        rule,
        label,
      );
    }
    if (seen.has(label.name))
      throw new GrammarError(
        `the label \`${label.name}\` is used twice in one sequence`,
        rule,
        label,
      );
    seen.add(label.name);
  }
}

/**
 * @param {string} rule
 * @param {ExpressionOf<'repetition'>} repetition
 * @param {Predicate} canBeEmpty
 */
function checkRepetition(rule, repetition, canBeEmpty) {
  if (repetition.max > Math.max(repetition.min, 1) && canBeEmpty(repetition.body)) {
    throw new GrammarError(
      'this repeats something that can match the empty string',
      rule,
      repetition,
    );
  }
}

/**
 * Gives the test of whether an expression can succeed without consuming anything.
 * @param {Rules} rules
 * @returns {Predicate}
 */
function emptiness(rules) {
  const emptyRules = new Set();
  /** @type {Predicate} */
  const canBeEmpty = (expression) => {
    switch (expression.kind) {
      case 'characters':
        // Only `[\q{}]` does.
        return (
          expression.flags.includes('v') && new RegExp(expression.source, expression.flags).test('')
        );
      case 'assertion':
      case 'lookahead':
      case 'option':
        return true;
      case 'reference':
        return emptyRules.has(expression.name);
      case 'sequence':
        return expression.items.every((item) => canBeEmpty(item.body));
      case 'choice':
        return expression.alternatives.some(canBeEmpty);
      case 'repetition':
        return expression.min === 0 || canBeEmpty(expression.body);
      case 'text':
        return canBeEmpty(expression.body);
    }
  };
  for (let known = -1; known < emptyRules.size;) {
    known = emptyRules.size;
    for (const [rule, body] of rules) if (canBeEmpty(body)) emptyRules.add(rule);
  }
  return canBeEmpty;
}

/**
 * @param {Rules} rules
 * @param {Predicate} canBeEmpty
 */
function checkLeftRecursion(rules, canBeEmpty) {
  const cleared = new Set();
  /**
   * @param {string} rule
   * @param {string[]} callers
   */
  const visit = (rule, callers) => {
    if (cleared.has(rule)) return;
    const path = [...callers, rule];
    for (const reference of leadingReferences(
      /** @type {Expression} */ (rules.get(rule)),
      canBeEmpty,
    )) {
      const { name } = reference;
      if (path.includes(name)) {
        const cycle = [...path.slice(path.indexOf(name)), name].join(' -> ');
        const advice = 'write a repetition instead, as in `term@ (\\+ term@)*`';
        throw new GrammarError(
          `\`${name}\` is left recursive (${cycle}); ${advice}`,
          rule,
          reference,
        );
      }
      visit(name, path);
    }
    cleared.add(rule);
  };
  for (const rule of rules.keys()) visit(rule, []);
}

/**
 * The rules that an expression may call before it has consumed anything.
 * @param {Expression} expression
 * @param {Predicate} canBeEmpty
 * @returns {Generator<ExpressionOf<'reference'>>}
 */
function* leadingReferences(expression, canBeEmpty) {
  if (expression.kind === 'reference') yield expression;
  else if (expression.kind === 'choice') {
    for (const alternative of expression.alternatives)
      yield* leadingReferences(alternative, canBeEmpty);
  } else if (expression.kind === 'sequence') {
    for (const { body } of expression.items) {
      yield* leadingReferences(body, canBeEmpty);
      if (!canBeEmpty(body)) break;
    }
  } else if ('body' in expression) yield* leadingReferences(expression.body, canBeEmpty);
}

module.exports = { checkGrammar };
