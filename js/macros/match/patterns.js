// Reads the pattern of an arm.
//
//   pattern  primary ("|" primary)* ("as" name)*
//   primary  constant | name | "===" operand | "instanceof" operand object? | (pattern) | array | object
//   operand  path | (expression)
'use strict';

const {
  Type,
  endOfPath,
  is,
  isDotted,
  isName,
  isStringOrNumber,
  isWord,
  spellingOf,
  unwrapped,
} = require('../shared/tokens.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Api, Field, Operand, Pattern, PatternOf } from './types.js' */

/** @type {Pattern} */
const ANY = { kind: 'any' };
const CONSTANT_NAMES = new Set(['undefined', 'NaN', 'Infinity']);

/** @param {Syntax} name */
const identityOf = (name) => `${name.token.value} ${name.context}`;

/**
 * Those of its first choices, which the others bind too.
 * @param {Pattern} pattern
 * @param {Syntax[]} names
 */
function namesIn(pattern, names = []) {
  if (pattern.kind === 'either') namesIn(pattern.choices[0], names);
  if (pattern.kind === 'array') for (const item of pattern.items) namesIn(item, names);
  if (pattern.kind === 'object') for (const field of pattern.fields) namesIn(field.pattern, names);
  if (pattern.kind === 'named') namesIn(pattern.pattern, names).push(pattern.name);
  else if ('rest' in pattern && pattern.rest) names.push(pattern.rest);
  return names;
}

/** @param {Syntax} syntax */
function literalIdOf({ token: { type, value } }) {
  if (type === Type.String) return `"${value}`;
  if (type === Type.Template) return value.raw.includes('${') ? undefined : `"${value.cooked}`;
  if (type === Type.Number) return typeof value === 'bigint' ? `${value}n` : `${value}`;
  const isLiteral = type === Type.Boolean || type === Type.Null || CONSTANT_NAMES.has(value);
  return isLiteral ? value : undefined;
}

class PatternReader {
  #api;
  /** @type {Syntax[]} */
  #list = [];
  #at = 0;
  /** @type {Syntax | undefined} Where an error at the end of the list points. */
  #end;
  #unknowns = 0;

  /** @param {Api} api */
  constructor(api) {
    this.#api = api;
  }

  /**
   * @param {Syntax[]} list All that an arm has before its guard or arrow.
   * @param {boolean} hasArrow
   */
  read(list, hasArrow) {
    [this.#list, this.#at, this.#end] = [list, 0, list.at(-1)];
    const pattern = this.#pattern();
    if (this.#next || !hasArrow) throw this.#expected('`=>` after the pattern');
    return { pattern, names: this.#namesOnce(pattern) };
  }

  get #next() {
    return /** @type {Syntax | undefined} */ (this.#list[this.#at]);
  }

  #bump() {
    return this.#list[this.#at++];
  }

  /** @param {string} spelling */
  #eat(spelling) {
    return is(this.#next, spelling) ? this.#bump() : undefined;
  }

  /** @param {string} what */
  #expected(what) {
    return this.#api.throwSyntaxError('match', `expected ${what}`, this.#next ?? this.#end);
  }

  /**
   * @template Result
   * @param {string} after What may follow all that is read.
   * @param {() => Result} read
   */
  #inside(after, read) {
    const group = this.#bump();
    const [list, at, end] = [this.#list, this.#at, this.#end];
    [this.#list, this.#at, this.#end] = [group.token.inner, 0, group];
    const result = read();
    if (this.#next) throw this.#expected(after);
    [this.#list, this.#at, this.#end] = [list, at, end];
    return result;
  }

  /** @returns {Pattern} */
  #pattern() {
    let pattern = this.#primary();
    if (is(this.#next, '|')) pattern = this.#either(pattern);
    while (this.#eat('as')) {
      const name = this.#name();
      if (name) pattern = { kind: 'named', name, pattern, isBare: false };
    }
    return pattern;
  }

  /**
   * @param {Pattern} first
   * @returns {Pattern}
   */
  #either(first) {
    const choices = [first];
    const wanted = namesIn(first);
    while (this.#eat('|')) {
      const choice = this.#primary();
      const names = this.#namesOnce(choice);
      const ids = [...wanted, ...names].map(identityOf);
      const odd = [...wanted, ...names].find(
        (_, index) => ids.indexOf(ids[index]) === ids.lastIndexOf(ids[index]),
      );
      if (odd) {
        const { value } = odd.token;
        const advice = `to compare with it, write \`=== ${value}\``;
        const message = `\`${value}\` must be bound on both sides of \`|\`; ${advice}`;
        this.#api.throwSyntaxError('match', message, odd);
      }
      choices.push(choice);
    }
    return { kind: 'either', choices };
  }

  /** @param {Pattern} pattern */
  #namesOnce(pattern) {
    const names = namesIn(pattern);
    const again = names.find(({ token, context }, index) =>
      names.some((other, at) => at < index && is(other, token.value) && other.context === context),
    );
    if (!again) return names;
    const message = `\`${again.token.value}\` is bound twice in one pattern`;
    return this.#api.throwSyntaxError('match', message, again);
  }

  /** @returns {Pattern} */
  #primary() {
    const next = this.#next;
    if (is(next, '{}')) return this.#object();
    if (is(next, '[]')) return this.#array();
    if (is(next, '()')) return this.#inside('`)`', () => this.#pattern());
    if (this.#eat('instanceof')) {
      const operand = this.#operand('a class');
      if (is(this.#next, '{}')) return { ...this.#object(), class: operand };
      return { kind: 'object', class: operand, fields: [] };
    }
    if (this.#eat('==='))
      return { kind: 'equal', operand: this.#literal() ?? this.#operand('a value') };
    const operand = is(this.#list[this.#at + 1], '.') ? this.#operand('a name') : this.#literal();
    if (operand) return { kind: 'equal', operand };
    if (!isName(next)) throw this.#expected('a pattern');
    const name = this.#name();
    return name ? { kind: 'named', name, pattern: ANY, isBare: true } : ANY;
  }

  /** Gives nothing for `_`. */
  #name() {
    const next = this.#next;
    if (!isName(next) || CONSTANT_NAMES.has(next?.token.value)) throw this.#expected('a name');
    this.#at++;
    return is(next, '_') ? undefined : next;
  }

  /** @returns {Operand | undefined} */
  #literal() {
    const next = this.#next;
    if (!next) return undefined;
    if (this.#eat('-')) {
      if (this.#next?.token.type !== Type.Number && !is(this.#next, 'Infinity'))
        throw this.#expected('a number');
      const size = this.#bump();
      const id = `-${literalIdOf(size)}`.replace(/^-(0n?)$/, '$1');
      return { code: [next, size], id, isLiteral: true };
    }
    const id = literalIdOf(next);
    if (id !== undefined) return { code: [this.#bump()], id, isLiteral: true };
    return next.token.type === Type.Template ? this.#unknown([this.#bump()]) : undefined;
  }

  /**
   * @param {string} what
   * @returns {Operand}
   */
  #operand(what) {
    const start = this.#at;
    this.#at = is(this.#next, '()') ? start + 1 : endOfPath(this.#list, start);
    if (this.#at === start) throw this.#expected(`${what}: a name, a path or \`(expression)\``);
    const code = this.#list.slice(start, this.#at);
    const path = unwrapped(code);
    if (!isDotted(path)) return this.#unknown(code);
    return { code: path, id: `${spellingOf(path)} ${path[0].context}`, isLiteral: false };
  }

  /** @param {Syntax[]} code */
  #unknown(code) {
    return { code, id: `?${this.#unknowns++}`, isLiteral: false };
  }

  /** @returns {Pattern} */
  #array() {
    /** @type {PatternOf<'array'>} */
    const array = { kind: 'array', items: [], isOpen: false, rest: undefined };
    return this.#inside('`,` or `]`', () => {
      while (this.#next && !array.isOpen) {
        array.isOpen = this.#eat('...') !== undefined;
        if (!array.isOpen) array.items.push(this.#pattern());
        else if (this.#next && !is(this.#next, ',')) array.rest = this.#name();
        if (!this.#eat(',')) return array;
      }
      if (this.#next) throw this.#expected('`]`, since `...` comes last');
      return array;
    });
  }

  #object() {
    /** @type {PatternOf<'object'>} */
    const object = { kind: 'object', class: undefined, fields: [], rest: undefined };
    return this.#inside('`,` or `}`', () => {
      let isOpen = false;
      while (this.#next && !isOpen) {
        isOpen = this.#eat('...') !== undefined;
        if (isOpen) object.rest = this.#name();
        else object.fields.push(this.#field());
        if (!this.#eat(',')) return object;
      }
      if (this.#next) throw this.#expected('`}`, since `...` comes last');
      return object;
    });
  }

  /** @returns {Field} */
  #field() {
    if (!isWord(this.#next) && !isStringOrNumber(this.#next)) throw this.#expected('a field');
    const key = this.#bump();
    const isOptional = this.#eat('?') !== undefined;
    if (this.#eat(':')) return { key, pattern: this.#pattern(), isOptional };
    if (!isName(key)) throw this.#expected('`:` and a pattern');
    const { value } = key.token;
    /** @type {Pattern} */
    const pattern = CONSTANT_NAMES.has(value)
      ? { kind: 'equal', operand: { code: [key], id: value, isLiteral: true } }
      : { kind: 'named', name: key, pattern: ANY, isBare: true };
    return { key, pattern: value === '_' ? ANY : pattern, isOptional };
  }
}

/**
 * @param {Pattern} pattern
 * @returns {boolean}
 */
function fitsAnything(pattern) {
  if (pattern.kind === 'named') return fitsAnything(pattern.pattern);
  return pattern.kind === 'either' ? pattern.choices.some(fitsAnything) : pattern.kind === 'any';
}

module.exports = { PatternReader, fitsAnything, identityOf, namesIn };
