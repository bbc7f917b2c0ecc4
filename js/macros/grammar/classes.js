// Writes the classes of a grammar's nodes.
//
// A rule has a class, and so has each of its alternatives and each sequence. Other pieces are plain
// `Leaf` and `List` nodes. The class of a rule that only chooses, or only refers to another, has no
// instances of its own: `instanceof` asks the classes that it can give.
'use strict';

const { onlyLooks } = require('./expression.js');
const { capitalized } = require('./names.js');

/** @import { Expression, ExpressionOf, Rules } from './types.js' */
/** @import { Names } from './names.js' */
/** @import { TypeScriptOnly } from './prelude.js' */

class Classes {
  /** @type {Map<Expression, string>} */
  #own = new Map();

  /**
   * @param {Rules} rules
   * @param {Names} names
   * @param {TypeScriptOnly} ts
   */
  constructor(rules, names, ts) {
    this.rules = rules;
    this.names = names;
    this.ts = ts;
    for (const [rule, body] of rules) this.#own.set(body, names.fresh(`${capitalized(rule)}Node`));
    for (const [rule, body] of rules) this.#nameClasses(body, capitalized(rule), true);
  }

  /**
   * @param {Expression} expression
   * @param {string} stem
   * @param {boolean} isResult Whether the rule may give this expression's node as its own.
   */
  #nameClasses(expression, stem, isResult) {
    const { kind } = expression;
    const needsClass =
      kind === 'sequence' || (isResult && kind !== 'choice' && kind !== 'reference');
    if (needsClass && !this.#own.has(expression))
      this.#own.set(expression, this.names.fresh(`${stem}Part`));
    if (kind === 'choice')
      for (const alternative of expression.alternatives)
        this.#nameClasses(alternative, stem, isResult);
    if (kind === 'sequence')
      for (const { body } of expression.items) this.#nameClasses(body, stem, false);
    if (kind === 'repetition' || kind === 'option') this.#nameClasses(expression.body, stem, false);
  }

  /** @param {Expression} expression */
  classOf(expression) {
    return this.#own.get(expression) ?? (expression.kind === 'repetition' ? 'List' : 'Leaf');
  }

  /**
   * The TypeScript type of what an expression gives.
   * @param {Expression} expression
   */
  typeOf(expression) {
    return [...this.#results(expression, new Set())].join(' | ');
  }

  /**
   * @param {Expression} expression
   * @param {Set<string>} visitedRules
   * @returns {Set<string>}
   */
  #results(expression, visitedRules) {
    switch (expression.kind) {
      case 'choice':
        return new Set(
          expression.alternatives.flatMap((alternative) => [
            ...this.#results(alternative, visitedRules),
          ]),
        );
      case 'option':
        return this.#results(expression.body, visitedRules).add('null');
      case 'reference':
        if (visitedRules.has(expression.name)) return new Set();
        return this.#results(
          /** @type {Expression} */ (this.rules.get(expression.name)),
          visitedRules.add(expression.name),
        );
      default: {
        const name = this.classOf(expression);
        return new Set([
          name === 'List' && 'body' in expression ? `List<${this.typeOf(expression.body)}>` : name,
        ]);
      }
    }
  }

  /** @param {(rule: string) => string} parserOf */
  write(parserOf) {
    const { ts } = this;
    const parsers = new Map([...this.rules].map(([rule, body]) => [body, parserOf(rule)]));
    return [...this.#own]
      .map(([expression, name]) => {
        const parser = parsers.get(expression);
        const statics =
          parser === undefined
            ? ''
            : `
        static parse(text${ts(': string')}, from = 0)${ts(`: ${this.typeOf(expression)} | null`)} { return run(${parser}, text, from); }
        static explain(text${ts(': string')}, from = 0) { return explain(${parser}, text, from); }`;
        const { base, members } = this.#shape(expression);
        if (base === null) return `class ${name} { ${members} ${statics} }`;
        // Without a brand, TypeScript takes classes of one shape for one type, and `instanceof`
        // narrows to nothing.
        return `class ${name} extends ${base} { ${ts(`declare readonly $class: "${name}";`)} ${members} ${statics} }`;
      })
      .join('\n');
  }

  /** @param {Expression} expression */
  #shape(expression) {
    const { ts } = this;
    switch (expression.kind) {
      case 'sequence':
        return { base: 'Node', members: this.#sequenceMembers(expression) };
      case 'repetition':
        return { base: `List${ts(`<${this.typeOf(expression.body)}>`)}`, members: '' };
      case 'choice':
      case 'reference': {
        const tests = [...this.#results(expression, new Set())]
          .map((name) => `node instanceof ${name}`)
          .join(' || ');
        const signature = ts(`: unknown): node is ${this.typeOf(expression)}`) || ')';
        return {
          base: null,
          members: `static [Symbol.hasInstance](node${signature} { return ${tests}; }`,
        };
      }
      default:
        return { base: 'Leaf', members: '' };
    }
  }

  /**
   * The pieces are named fields behind numbered getters, since V8 stores those in the node itself.
   * @param {ExpressionOf<'sequence'>} sequence
   */
  #sequenceMembers({ items }) {
    const { ts } = this;
    const pieces = items.filter((item) => !onlyLooks(item.body));
    /** @param {(index: number, type: string, label?: string) => string} write */
    const each = (write) =>
      pieces.map(({ body, label }, index) => write(index, this.typeOf(body), label?.name)).join('');
    return `
      ${ts(each((index, type) => `declare $${index}: ${type};`))}
      constructor(start${ts(': number')}, end${ts(': number')}${each((index, type) => `, piece${index}${ts(`: ${type}`)}`)}) {
        super();
        this.$start = start;
        this.$end = end;
        ${each((index) => `this.$${index} = piece${index};`)}
      }
      ${ts('override ')}get length() { return ${pieces.length}; }
      ${each((index) => `get ${index}() { return this.$${index}; }`)}
      ${each((index, _, label) => (label ? `${label}() { return this.$${index}; }` : ''))}`;
  }
}

module.exports = { Classes };
