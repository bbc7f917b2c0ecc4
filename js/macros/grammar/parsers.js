// Writes a grammar's parsing functions: one for each rule, with no closure and no table to
// interpret.
//
// The code for an expression either advances `at` and falls through, or runs the statements given
// to it as `fail`. Whoever goes on after a failure puts `at` back. Inside `(?:...)` and lookaheads
// no node is built, so a rule used there gets a second function that only finds its end.
'use strict';

const { isUnicode, rangesOf } = require('./characters.js');
const { onlyLooks } = require('./expression.js');
const { Names, capitalized } = require('./names.js');

/** @import { Expression, ExpressionOf, Rules } from './types.js' */
/** @import { Classes } from './classes.js' */
/** @import { TypeScriptOnly } from './prelude.js' */

/** Beyond this many ranges a class is left to a regular expression. */
const MAX_INLINE_RANGES = 10;

/** @type {Record<string, (multiline: boolean) => string>} */
const ANCHOR_NAMES = {
  '^': (multiline) => `the start of ${multiline ? 'a line' : 'the text'}`,
  $: (multiline) => `the end of ${multiline ? 'a line' : 'the text'}`,
  '\\b': () => 'a word boundary',
};

/** The functions of a grammar, each written when it is first asked for. */
class Parsers {
  /** @type {Map<string, { name: string, rule: string, builds: boolean }>} */
  #functions = new Map();
  /** @type {Map<string, string>} */
  #regExps = new Map();

  /**
   * @param {Rules} rules
   * @param {Names} names
   * @param {Classes} classes
   * @param {TypeScriptOnly} ts
   */
  constructor(rules, names, classes, ts) {
    this.rules = rules;
    this.names = names;
    this.classes = classes;
    this.ts = ts;
  }

  /**
   * @param {string} rule
   * @param {boolean} builds Whether it gives a node or null, rather than an end or -1.
   */
  functionFor(rule, builds) {
    const verb = builds ? 'parse' : 'skip';
    const key = `${verb} ${rule}`;
    const entry = this.#functions.get(key) ?? {
      name: this.names.fresh(verb + capitalized(rule)),
      rule,
      builds,
    };
    this.#functions.set(key, entry);
    return entry.name;
  }

  /** @param {{ source: string, flags: string }} pattern */
  regExpFor({ source, flags }) {
    const creation = `new RegExp(${JSON.stringify(source)}, "${flags}y")`;
    const name = this.#regExps.get(creation) ?? this.names.fresh('pattern');
    this.#regExps.set(creation, name);
    return name;
  }

  write() {
    const functions = [];
    // Writing one function may ask for more, and the loop sees those too.
    for (const { name, rule, builds } of this.#functions.values())
      functions.push(new RuleWriter(this, rule).write(name, builds));
    return [
      ...[...this.#regExps].map(([creation, name]) => `const ${name} = ${creation};`),
      ...functions,
    ].join('\n');
  }
}

/** Writes one function. */
class RuleWriter {
  code = '';
  locals = new Names([]);

  /**
   * @param {Parsers} parsers
   * @param {string} rule
   */
  constructor(parsers, rule) {
    this.parsers = parsers;
    this.classes = parsers.classes;
    this.ts = parsers.ts;
    this.rule = rule;
    this.body = /** @type {Expression} */ (parsers.rules.get(rule));
  }

  /**
   * @param {string} name
   * @param {boolean} builds
   */
  write(name, builds) {
    const { ts, body } = this;
    const result = this.expression(body, builds, builds ? 'return null;' : 'return -1;');
    const type = builds ? `${this.classes.typeOf(body)} | null` : 'number';
    return `function ${name}(text${ts(': string')}, from${ts(': number')})${ts(`: ${type}`)} {
      let at = from;
      ${this.code}
      return ${builds ? result : 'at'};
    }`;
  }

  /**
   * Writes the code for an expression. If it `builds`, the result is the variable that has its
   * node.
   * @param {Expression} expression
   * @param {boolean} builds
   * @param {string} fail
   * @returns {string}
   */
  expression(expression, builds, fail) {
    switch (expression.kind) {
      case 'characters':
      case 'text':
        return this.leaf(expression, builds, fail);
      case 'assertion':
        return this.assertion(expression, fail);
      case 'lookahead':
        return this.lookahead(expression, fail);
      case 'reference':
        return this.reference(expression, builds, fail);
      case 'sequence':
        return this.sequence(expression, builds, fail);
      case 'choice':
        return this.choice(expression, expression.alternatives, builds, fail);
      case 'option':
        return this.choice(expression, [expression.body, null], builds, fail);
      case 'repetition':
        return this.repetition(expression, builds, fail);
    }
  }

  /**
   * @param {ExpressionOf<'characters' | 'text'>} leaf
   * @param {boolean} builds
   * @param {string} fail
   */
  leaf(leaf, builds, fail) {
    const start = builds ? this.constant('start', 'at') : '';
    if (leaf.kind === 'text') this.expression(leaf.body, false, fail);
    else this.characters(leaf, this.miss(describe(leaf)) + fail);
    if (!builds) return '';
    const text =
      leaf.kind === 'characters' && isExact(leaf)
        ? JSON.stringify(leaf.text)
        : `text.slice(${start}, at)`;
    return this.node(leaf, start, [text]);
  }

  /**
   * @param {ExpressionOf<'characters'>} characters
   * @param {string} fail
   */
  characters(characters, fail) {
    const { source, flags, text } = characters;
    if (text !== undefined && isExact(characters)) {
      const differs =
        text.length === 1
          ? `text.charCodeAt(at) !== ${text.charCodeAt(0)}`
          : `!text.startsWith(${JSON.stringify(text)}, at)`;
      this.code += `if (${differs}) { ${fail} } at += ${text.length};`;
      return;
    }
    const ranges = isUnicode(flags) || (text?.length ?? 1) > 1 ? [] : rangesOf(source, flags);
    if (ranges.length === 0 || ranges.length > MAX_INLINE_RANGES) {
      const pattern = this.parsers.regExpFor(characters);
      this.code += `${pattern}.lastIndex = at; if (!${pattern}.test(text)) { ${fail} } at = ${pattern}.lastIndex;`;
      return;
    }
    // Past the end the code is NaN, which is in no range.
    const code = this.constant('code', 'text.charCodeAt(at)');
    const tests = ranges.map(([first, last]) =>
      first === last ? `${code} === ${first}` : `${code} >= ${first} && ${code} <= ${last}`,
    );
    this.code += `if (!(${tests.join(' || ')})) { ${fail} } at += 1;`;
  }

  /**
   * @param {ExpressionOf<'assertion'>} assertion
   * @param {string} fail
   */
  assertion(assertion, fail) {
    const pattern = this.parsers.regExpFor(assertion);
    const expectation =
      ANCHOR_NAMES[assertion.source]?.(assertion.flags.includes('m')) ?? assertion.source;
    this.code += `${pattern}.lastIndex = at; if (!${pattern}.test(text)) { ${this.miss(expectation)} ${fail} }`;
    return '';
  }

  /**
   * @param {ExpressionOf<'lookahead'>} lookahead
   * @param {string} fail
   */
  lookahead({ negated, body, source }, fail) {
    const start = this.constant('start', 'at');
    if (!negated) {
      this.expression(body, false, fail);
      this.code += `at = ${start};`;
      return '';
    }
    // What misses inside is just what was hoped for, so it is not recorded.
    const saved = this.constant('saved', 'furthest');
    const absent = this.locals.fresh('absent');
    const restore = `at = ${start}; furthest = ${saved};`;
    this.code += `furthest = Infinity; ${absent}: {`;
    this.expression(body, false, `break ${absent};`);
    this.code += `${restore} ${this.miss(`anything but ${source}`)} ${fail} } ${restore}`;
    return '';
  }

  /**
   * @param {ExpressionOf<'reference'>} reference
   * @param {boolean} builds
   * @param {string} fail
   */
  reference({ name }, builds, fail) {
    const result = this.constant(
      builds ? 'node' : 'end',
      `${this.parsers.functionFor(name, builds)}(text, at)`,
    );
    this.code += builds
      ? `if (${result} === null) { ${fail} } at = ${result}.$end;`
      : `if (${result} < 0) { ${fail} } at = ${result};`;
    return result;
  }

  /**
   * @param {ExpressionOf<'sequence'>} sequence
   * @param {boolean} builds
   * @param {string} fail
   */
  sequence(sequence, builds, fail) {
    const start = builds ? this.constant('start', 'at') : '';
    const pieces = [];
    for (const { body } of sequence.items) {
      const piece = this.expression(body, builds, fail);
      if (!onlyLooks(body)) pieces.push(piece);
    }
    return builds ? this.node(sequence, start, pieces) : '';
  }

  /**
   * @param {Expression} choice
   * @param {(Expression | null)[]} alternatives Null is the empty one of an option.
   * @param {boolean} builds
   * @param {string} fail
   */
  choice(choice, alternatives, builds, fail) {
    const start = this.constant('start', 'at');
    const chosen = this.locals.fresh('chosen');
    const done = this.locals.fresh('choice');
    if (builds) this.code += `let ${chosen}${this.ts(`: ${this.classes.typeOf(choice)}`)};`;
    this.code += `${done}: {`;
    alternatives.forEach((alternative, index) => {
      const next = index < alternatives.length - 1 ? this.locals.fresh('attempt') : null;
      if (next) this.code += `${next}: {`;
      const result = alternative
        ? this.expression(alternative, builds, next ? `break ${next};` : fail)
        : 'null';
      if (builds) this.code += `${chosen} = ${result};`;
      if (next) this.code += `break ${done}; } at = ${start};`;
    });
    this.code += '}';
    return chosen;
  }

  /**
   * @param {ExpressionOf<'repetition'>} repetition
   * @param {boolean} builds
   * @param {string} fail
   */
  repetition(repetition, builds, fail) {
    const { min, max, body } = repetition;
    const start = builds ? this.constant('start', 'at') : '';
    const items = this.locals.fresh('items');
    const count = builds ? `${items}.length` : this.locals.fresh('count');
    const counts = !builds && (min > 0 || max < Infinity);
    const loop = this.locals.fresh('loop');
    if (builds)
      this.code += `const ${items}${this.ts(`: Array<${this.classes.typeOf(body)}>`)} = [];`;
    if (counts) this.code += `let ${count} = 0;`;

    this.code += `${loop}: while (${max < Infinity ? `${count} < ${max}` : 'true'}) {`;
    // Where a run of characters inside a word ends, one more of them is not worth suggesting.
    const isRun = !builds && body.kind === 'characters';
    if (isRun) this.characters(body, `break ${loop};`);
    else {
      const item = this.expression(
        body,
        builds,
        `at = ${this.constant('start', 'at')}; break ${loop};`,
      );
      if (builds) this.code += `${items}.push(${item});`;
    }
    this.code += counts ? `${count} += 1; }` : '}';

    if (min > 0)
      this.code += `if (${count} < ${min}) { ${isRun ? this.miss(describe(body)) : ''} ${fail} }`;
    return builds ? this.node(repetition, start, [items]) : '';
  }

  /**
   * The statement that records a miss. A rule that is one word goes by its name until it has begun.
   * @param {string} expectation
   */
  miss(expectation) {
    const { body } = this;
    const isWord = body.kind === 'text' || (body.kind === 'characters' && body.text === undefined);
    return `miss(at, ${isWord ? `at === from ? ${JSON.stringify(this.rule)} : ` : ''}${JSON.stringify(expectation)});`;
  }

  /**
   * @param {Expression} expression
   * @param {string} start
   * @param {string[]} contents
   */
  node(expression, start, contents) {
    return this.constant(
      'node',
      `new ${this.classes.classOf(expression)}(${[start, 'at', ...contents].join(', ')})`,
    );
  }

  /**
   * @param {string} stem
   * @param {string} value
   */
  constant(stem, value) {
    const name = this.locals.fresh(stem);
    this.code += `const ${name} = ${value};`;
    return name;
  }
}

/**
 * Whether it is a constant that comparing code units decides.
 * @param {ExpressionOf<'characters'>} characters
 */
function isExact({ text, flags }) {
  return (
    text !== undefined && !flags.includes('i') && !(isUnicode(flags) && /\p{Surrogate}/u.test(text))
  );
}

/** @param {ExpressionOf<'characters'>} characters */
function describe({ text, source }) {
  if (text !== undefined) return JSON.stringify(text);
  return source === '.' ? 'any character' : source;
}

module.exports = { Parsers };
