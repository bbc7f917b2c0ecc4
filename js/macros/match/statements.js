// The statements of a plan, as the body of a `do`.
//
// Where each branch ends in an arm they are `if ... else` and `switch ... default`. Otherwise they
// follow each other in a labelled block, which an arm leaves.
'use strict';

const { is } = require('../shared/tokens.js');
const { isTotal } = require('./plan.js');

/** @import { Tokens } from '../../macro-api.js' */
/** @import { Quote } from '../shared/quote.js' */
/** @import { Expressions } from './expressions.js' */
/** @import { Audience, Case, Row, Step, Test } from './types.js' */

/** Each `else` is a level of nesting to a parser. */
const LONGEST_CHAIN = 20;

/**
 * An `if` with those that are all of its body.
 * @param {{ test: Test, steps: Step[] }} step
 */
function conjunctionOf({ test, steps }) {
  const tests = [test];
  for (let [only] = steps; steps.length === 1; [only] = steps) {
    if (only.kind !== 'if' || only.test.kind === 'collect') break;
    tests.push(only.test);
    steps = only.steps;
  }
  return { tests, steps };
}

/**
 * @param {Step[]} steps
 * @returns {boolean}
 */
function isChain(steps) {
  if (!isTotal(steps) || steps.length > LONGEST_CHAIN) return false;
  return steps.every((step) => {
    if (step.kind === 'if') return isChain(conjunctionOf(step).steps);
    if (step.kind === 'switch') return step.cases.every((each) => isChain(each.steps));
    return step.kind === 'read' || !step.row.guard;
  });
}

/** @param {Step[]} steps */
const declaresNames = ([step, other]) =>
  !other && step.kind === 'arm' && step.row.bindings.length > 0;

/** @param {Row} row */
const jumps = ({ result }) => is(result[0], 'throw') || is(result[0], 'return');

class Statements {
  #code;
  #expressions;
  #audience;

  /**
   * @param {Quote} code
   * @param {Expressions} expressions
   * @param {Audience} audience
   */
  constructor(code, expressions, audience) {
    this.#code = code;
    this.#expressions = expressions;
    this.#audience = audience;
  }

  /**
   * @param {Step[]} steps They end in an arm.
   * @param {() => Tokens} opening Gives what comes first, once it is known what the steps read.
   * @returns {Tokens}
   */
  of(steps, opening) {
    if (!isChain(steps)) {
      const statements = this.#sequence(steps, 'end');
      return this.#code`matched: { ${opening()} ${statements} }`;
    }
    const statements = this.#chain(steps);
    // The names of an only arm must not reach the subject.
    return [opening(), declaresNames(steps) ? this.#block(statements) : statements];
  }

  /** @param {Tokens[]} statements */
  #block(statements) {
    return statements.length === 1 ? statements[0] : this.#code`{ ${statements} }`;
  }

  /**
   * @param {Row} row
   * @param {boolean} leaves
   * @returns {Tokens[]}
   */
  #arm(row, leaves) {
    const code = this.#code;
    // `do { }` at the start of a statement would be a loop.
    const body = [is(row.result[0], 'do') ? code`(${row.result});` : code`${row.result};`];
    if (leaves && !jumps(row)) body.push(code`break matched;`);
    const declarations = [
      ...(row.collects ?? []).map((test) => this.#expressions.collect(test)),
      ...this.#expressions.declarations(row.bindings),
      ...(row.mentions ?? []),
    ];
    return declarations.concat(row.guard ? [code`if (${row.guard}) ${this.#block(body)}`] : body);
  }

  /**
   * The constant that the step needs, if any.
   * @param {Step} step
   * @returns {Tokens[]}
   */
  #before(step) {
    const expressions = this.#expressions;
    if (step.kind === 'if' && step.test.kind === 'collect') return [expressions.collect(step.test)];
    if (step.kind !== 'read') return [];
    const tag = expressions.freshName('tag');
    expressions.tags.set(step.place, tag);
    return [this.#code`const ${tag} = ${expressions.read(step.place)};`];
  }

  /** @param {Step[]} steps Whose block has ended. */
  #forget(steps) {
    for (const step of steps) if (step.kind === 'read') this.#expressions.tags.delete(step.place);
  }

  /**
   * @param {Case} each
   * @param {Tokens[]} body
   */
  #clause({ test, steps }, body) {
    const code = this.#code;
    const labels = test.operands.map((each) => code`case ${this.#expressions.operand(each)}:`);
    return [labels, this.#clauseBody(steps, body)];
  }

  /**
   * @param {Step[]} steps
   * @param {Tokens[]} body
   */
  #clauseBody(steps, body) {
    const [first] = steps;
    const declares = declaresNames(steps) || first.kind === 'read';
    return declares ? this.#code`{ ${body} }` : body;
  }

  /**
   * @param {Step[]} steps
   * @returns {Tokens[]}
   */
  #chain(steps) {
    const code = this.#code;
    const [step, ...later] = steps;
    if (step.kind === 'arm') return this.#arm(step.row, false);
    const statements = this.#before(step);
    /** @param {Step[]} inner */
    const closed = (inner) =>
      inner[0].kind === 'arm' && jumps(inner[0].row)
        ? this.#chain(inner)
        : [...this.#chain(inner), code`break;`];
    if (step.kind === 'read') {
      statements.push(...this.#chain(later));
      this.#forget([step]);
    } else if (step.kind === 'switch') {
      const value = this.#expressions.compared(step.place);
      const clauses = step.cases.map((each) => this.#clause(each, closed(each.steps)));
      const otherwise = this.#clauseBody(later, this.#chain(later));
      statements.push(code`switch (${value}) { ${clauses} default: ${otherwise} }`);
    } else {
      const { tests, steps: inner } = conjunctionOf(step);
      const condition = this.#expressions.all(tests);
      const body = this.#chain(inner);
      const rest = this.#chain(later);
      const otherwise = later[0].kind === 'if' ? this.#block(rest) : code`{ ${rest} }`;
      statements.push(code`if (${condition}) { ${body} } else ${otherwise}`);
    }
    return statements;
  }

  /**
   * @param {Step[]} steps
   * @param {'end' | 'if' | 'case'} home What they are the body of.
   * @returns {Tokens[]}
   */
  #sequence(steps, home) {
    const code = this.#code;
    /** @type {Tokens[]} */
    const statements = [];
    for (const step of steps) {
      const isLast = step === steps.at(-1);
      statements.push(...this.#before(step));
      if (step.kind === 'arm') {
        const arm = this.#arm(step.row, home !== 'end' || !isLast);
        if (steps.length > 1 && step.row.bindings.length > 0) statements.push(this.#block(arm));
        else statements.push(...arm);
      } else if (step.kind === 'if') {
        const { tests, steps: inner } = conjunctionOf(step);
        const condition = this.#expressions.all(tests);
        const body = this.#sequence(inner, 'if');
        const block = inner[0].kind === 'arm' ? this.#block(body) : code`{ ${body} }`;
        statements.push(code`if (${condition}) ${block}`);
      } else if (step.kind === 'switch') {
        statements.push(this.#switch(step, home !== 'if' || !isLast));
      }
    }
    this.#forget(steps);
    return statements;
  }

  /**
   * @param {Extract<Step, { kind: 'switch' }>} step
   * @param {boolean} isFollowed
   */
  #switch({ place, cases }, isFollowed) {
    const code = this.#code;
    const value = this.#expressions.compared(place);
    const clauses = cases.map((each) => {
      const body = this.#sequence(each.steps, 'case');
      return this.#clause(each, isTotal(each.steps) ? body : [...body, code`break;`]);
    });
    // TypeScript calls the code after a `switch` unreachable if that has a case for every value.
    const needsDefault =
      this.#audience.hasTypes && isFollowed && cases.every(({ steps }) => isTotal(steps));
    return code`switch (${value}) { ${clauses} ${needsDefault ? code`default: break;` : []} }`;
  }
}

module.exports = { Statements };
