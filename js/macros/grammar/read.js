// Reads a rule's literal into an expression, with one method for each production.
//
// Plain groups leave no trace. A rule, an alternative and the inside of a group always give a node:
// where the notation has none to give, as for `^`, the result is a sequence around it.
'use strict';

const { atomAt, isUnicode, matchAt, quote, standardSpelling } = require('./characters.js');
const { GrammarError, onlyLooks } = require('./expression.js');

/** @import { Expression, Item, Span } from './types.js' */

const NAME = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;
const LABEL = new RegExp(`(${NAME}):`, 'uy');
const NAMED_GROUP = new RegExp(`\\(\\?<(${NAME})>`, 'uy');
const REFERENCE = new RegExp(`(${NAME})@`, 'uy');
const QUANTIFIER = /[*+?]|\{(\d+)(?:,(\d*))?\}/y;
const MAX_NESTING = 200;

class Reader {
  /** Just after the opening slash. */
  at = 1;
  nesting = 0;

  /**
   * @param {string} rule
   * @param {string} literal
   */
  constructor(rule, literal) {
    this.rule = rule;
    this.body = literal.slice(0, literal.lastIndexOf('/'));
    this.flags = literal.slice(this.body.length + 1);
  }

  read() {
    this.checkFlags();
    const expression = this.choice();
    if (this.eat(/\)/y)) throw this.error('this `)` closes no group', this.since(this.at - 1));
    return neverNull(expression);
  }

  checkFlags() {
    [...this.flags].forEach((flag, index) => {
      const span = { offset: this.body.length + 1 + index, length: 1 };
      const earlier = this.flags.slice(0, index);
      if (!'imsuv'.includes(flag))
        throw this.error(`a rule takes the flags i, m, s, u and v, but not ${flag}`, span);
      if (earlier.includes(flag)) throw this.error(`the flag ${flag} is given twice`, span);
      if (isUnicode(flag) && isUnicode(earlier))
        throw this.error('the flags u and v exclude each other', span);
    });
  }

  /**
   * `sequence | sequence`
   * @returns {Expression}
   */
  choice() {
    const start = this.at;
    const alternatives = [this.sequence()];
    while (this.eat(/\|/y)) alternatives.push(this.sequence());
    if (alternatives.length === 1) return alternatives[0];
    return { kind: 'choice', alternatives: alternatives.map(neverNull), ...this.since(start) };
  }

  /**
   * `term term label:sequence`
   * @returns {Expression}
   */
  sequence() {
    const start = this.at;
    if (++this.nesting > MAX_NESTING)
      throw this.error(`groups and labels nest over ${MAX_NESTING} deep`, this.since(start - 1));
    /** @type {Item[]} */
    const items = [];
    while (this.eat(/ */y) && !this.atEndOfSequence()) {
      const label = this.label(LABEL);
      if (!label) items.push(asItem(this.term()));
      else if (this.eat(/ */y) && this.atEndOfSequence()) {
        throw this.error(
          `the label \`${label.name}:\` names nothing; write \`\\:\` for a colon`,
          label,
        );
      } else items.push({ label, body: this.sequence() });
    }
    this.nesting--;
    const [first] = items;
    if (items.length === 1 && !first.label && !onlyLooks(first.body)) return first.body;
    return { kind: 'sequence', items, ...this.since(start) };
  }

  atEndOfSequence() {
    return this.at === this.body.length || '|)'.includes(this.body[this.at]);
  }

  /** @param {RegExp} notation */
  label(notation) {
    const start = this.at;
    const found = this.eat(notation);
    return found && { name: found[1], ...this.since(start) };
  }

  /**
   * `assertion`, or `primary quantifier`
   * @returns {Expression}
   */
  term() {
    const start = this.at;
    const stray = this.eat(QUANTIFIER);
    if (stray) {
      const advice = `put it right after what it repeats, or write \`\\${stray[0]}\``;
      throw this.error(`\`${stray[0]}\` has nothing to repeat; ${advice}`, this.since(start));
    }
    const assertion = this.assertion();
    if (assertion) return assertion;

    const body = this.primary();
    const quantifierStart = this.at;
    const quantifier = this.eat(QUANTIFIER);
    if (!quantifier) return body;
    if (this.eat(/\?/y)) {
      const advice = 'say where it stops, as in `((?!end) .)*`';
      throw this.error(`lazy repetition is not supported; ${advice}`, this.since(quantifierStart));
    }
    const [spelling, least, most] = quantifier;
    if (spelling === '?') return { kind: 'option', body, ...this.since(start) };
    const min = Number(least ?? spelling === '+');
    const max = least !== undefined && most === undefined ? min : Number(most || Infinity);
    if (min > max)
      throw this.error(
        `the numbers in \`${spelling}\` are out of order`,
        this.since(quantifierStart),
      );
    return { kind: 'repetition', min, max, body, ...this.since(start) };
  }

  /** @returns {Expression | null} */
  assertion() {
    const { at: start, flags } = this;
    const anchor = this.eat(/[$^]|\\[bB]/y);
    if (anchor) return { kind: 'assertion', source: anchor[0], flags, ...this.since(start) };
    const opener = this.eat(/\(\?<?[=!]/y)?.[0];
    if (!opener) return null;
    const body = this.restOfGroup(start);
    const span = this.since(start);
    if (opener.includes('<'))
      return { kind: 'assertion', source: `${opener}${this.asRegExp(body)})`, flags, ...span };
    const source = this.body.slice(start + opener.length, this.at - 1).trim();
    return { kind: 'lookahead', negated: opener.endsWith('!'), body, source, ...span };
  }

  /** @returns {Expression} */
  primary() {
    const start = this.at;
    const reference = this.label(REFERENCE);
    if (reference) return { kind: 'reference', ...reference };
    if (this.eat(/\(\?:/y))
      return { kind: 'text', body: this.restOfGroup(start), ...this.since(start) };
    const label = this.label(NAMED_GROUP);
    if (label)
      return {
        kind: 'sequence',
        items: [{ label, body: this.restOfGroup(start) }],
        ...this.since(start),
      };
    if (this.eat(/\(\?/y))
      throw this.error(
        'expected `:`, `=`, `!`, `<=`, `<!` or `<name>` after `(?`',
        this.since(start),
      );
    if (this.eat(/\(/y)) return this.restOfGroup(start);
    return this.characters();
  }

  /** @param {number} start */
  restOfGroup(start) {
    const body = this.choice();
    if (!this.eat(/\)/y))
      throw this.error('this group is not closed', { offset: start, length: 1 });
    return body;
  }

  /**
   * One class, or the longest constant. A quantifier takes only the last character, as usual.
   * @returns {Expression}
   */
  characters() {
    const { at: start, flags } = this;
    const first = this.atom();
    if (first.text === undefined)
      return { kind: 'characters', source: first.source, flags, ...this.since(start) };
    let { text } = first;
    while (
      !this.atEndOfSequence() &&
      ![/[ ($^]|\\[bB]/y, QUANTIFIER, LABEL, REFERENCE].some((next) => this.sees(next))
    ) {
      const before = this.at;
      const next = this.atom();
      if (next.text === undefined || this.sees(QUANTIFIER)) {
        this.at = before;
        break;
      }
      text += next.text;
    }
    return { kind: 'characters', source: quote(text), flags, text, ...this.since(start) };
  }

  atom() {
    const start = this.at;
    if (this.eat(/\\(?:[1-9]\d*|k<[^>]*>)/y))
      throw this.error('backreferences are not supported', this.since(start));
    const atom = atomAt(this.body, start, this.flags);
    if (!atom) throw this.error('this class is not closed', { offset: start, length: 1 });
    this.at += atom.spelling.length;
    const source = standardSpelling(atom.spelling);
    try {
      // A lone backslash is the first half of a `\c` that is no escape.
      RegExp(source === '\\' ? '\\c' : source, this.flags);
    } catch (error) {
      const reason = String(error).split(': ').at(-1)?.toLowerCase();
      throw this.error(`\`${atom.spelling}\` is not valid here: ${reason}`, this.since(start));
    }
    return { source, text: atom.text };
  }

  /**
   * The inside of a lookbehind, which is left to the engine because rules only run forwards.
   * @param {Expression} expression
   * @returns {string}
   */
  asRegExp(expression) {
    /** @param {Expression} inner */
    const grouped = (inner) => `(?:${this.asRegExp(inner)})`;
    switch (expression.kind) {
      case 'characters':
      case 'assertion':
        return expression.source;
      case 'lookahead':
        return `(?${expression.negated ? '!' : '='}${this.asRegExp(expression.body)})`;
      case 'reference':
        throw this.error('a lookbehind cannot use a rule', expression);
      case 'sequence':
        return expression.items.map((item) => grouped(item.body)).join('');
      case 'choice':
        return expression.alternatives.map(grouped).join('|');
      case 'repetition':
        return `${grouped(expression.body)}{${expression.min},${expression.max === Infinity ? '' : expression.max}}`;
      case 'option':
        return `${grouped(expression.body)}?`;
      case 'text':
        return grouped(expression.body);
    }
  }

  /** @param {RegExp} sticky */
  sees(sticky) {
    return matchAt(sticky, this.body, this.at);
  }

  /** @param {RegExp} sticky */
  eat(sticky) {
    const found = this.sees(sticky);
    if (found) this.at += found[0].length;
    return found;
  }

  /** @param {number} offset */
  since(offset) {
    return { offset, length: this.at - offset };
  }

  /**
   * @param {string} message
   * @param {Span} span
   */
  error(message, span) {
    return new GrammarError(message, this.rule, span);
  }
}

/**
 * A group that holds just `label:...` hands its label to the sequence around it.
 * @param {Expression} body
 * @returns {Item}
 */
function asItem(body) {
  return body.kind === 'sequence' && body.items.length === 1 && body.items[0].label
    ? body.items[0]
    : { body };
}

/**
 * From a rule or an alternative, null means failure. So a lone option becomes a sequence of one
 * piece.
 * @param {Expression} body
 * @returns {Expression}
 */
function neverNull(body) {
  return body.kind === 'option'
    ? { kind: 'sequence', items: [{ body }], offset: body.offset, length: body.length }
    : body;
}

/**
 * @param {string} rule Its name.
 * @param {string} literal As written, with its slashes and flags.
 */
function readRule(rule, literal) {
  return new Reader(rule, literal).read();
}

module.exports = { readRule };
