// The argument of a `syntax` macro: an iterator over the tokens after its name.
// The tokens stay in the core, and the context is only a cursor into them.
'use strict';

const { QueryFailure, SyntaxFault, describe } = require('../../protocol/errors.js');
const { decode } = require('../../syntax/decode.js');
const { encode } = require('../../syntax/encode.js');
const { Layout } = require('../../syntax/layout.js');
const { contextOf } = require('../../syntax/make.js');
const { Item } = require('./items.js');
const { PRODUCTIONS } = require('./productions.js');
const { Term } = require('./terms.js');

/** @import { Core } from '../../protocol/core.js' */
/** @import { Cursor, WireToken } from '../../protocol/index.js' */
/** @import { Production } from './productions.js' */

/** @typedef {{ token: WireToken, cursor: Cursor, item?: Item }} Step */

class Context {
  #core;
  #name;
  #start;
  #cursor;
  #layout = new Layout();
  /** @type {Map<Cursor, Step | null>} Macros look ahead and reset a lot. */
  #steps = new Map();

  /**
   * @param {Core} core
   * @param {WireToken} name
   * @param {Cursor} cursor
   */
  constructor(core, name, cursor) {
    this.#core = core;
    this.#name = name;
    this.#start = this.#cursor = cursor;
  }

  name() {
    return new Item(decode([this.#name], false)[0]);
  }

  next() {
    const step = this.#stepAt(this.#cursor);
    if (!step) return { done: true, value: null };
    this.#cursor = step.cursor;
    step.item ??= new Item(decode([step.token], false, this.#layout)[0]);
    return { done: false, value: step.item };
  }

  [Symbol.iterator]() {
    return this;
  }

  /** @param {string} name */
  expand(name) {
    const production = PRODUCTIONS.get(name);
    if (!production)
      throw new TypeError(
        `expand takes "expr", "stmt" or the name of a production, not ${describe(name)}`,
      );
    const first = this.#stepAt(this.#cursor);
    if (!first) return { done: true, value: null };

    const found = this.#parseWhole(production) ?? this.#parseOperand(production);
    if (!found) {
      const wanted = production.types
        ? name
        : production.className.replace(/^expr$/, 'expression').replace('stmt', 'statement');
      throw new SyntaxFault(`expected ${wanted}`, first.token);
    }
    this.#cursor = found.cursor;
    return { done: false, value: found.term };
  }

  mark() {
    return { context: this, cursor: this.#cursor };
  }

  /** @param {{ context: Context, cursor: Cursor }} [marker] */
  reset(marker) {
    if (marker != null && marker.context !== this)
      throw new TypeError('reset takes a marker that `mark` gave for the same context');
    this.#cursor = marker ? marker.cursor : this.#start;
  }

  /** @param {any} delimiter */
  contextify(delimiter) {
    const token = (delimiter?.toSyntax || delimiter?.token) && contextOf(delimiter)?.token;
    const children = token?.inner ?? (delimiter?.kind && token?.parts);
    if (!children) {
      const at = token ? encode([/** @type {any} */ (contextOf(delimiter))])[0] : undefined;
      throw new SyntaxFault(
        `expected a delimiter${token ? '' : `, but got ${describe(delimiter)}`}`,
        at,
      );
    }
    return new Context(
      this.#core,
      this.#name,
      this.#core.ask({ type: 'store', tokens: encode(children) }),
    );
  }

  /**
   * @param {Cursor} cursor
   * @returns {Step | null}
   */
  #stepAt(cursor) {
    if (!this.#steps.has(cursor)) this.#steps.set(cursor, this.#core.ask({ type: 'next', cursor }));
    return this.#steps.get(cursor) ?? null;
  }

  /**
   * @param {Production} production
   * @param {Cursor} cursor
   * @returns {{ term: Term, cursor: Cursor } | undefined}
   */
  #parseAt({ className, types }, cursor) {
    const found = this.#core.ask({ type: 'parse', cursor, class: className });
    if (!found) return undefined;
    const term = new Term(decode(found.tokens, false)[0], this.#core, found.node);
    return !types || types.includes(term.type) ? { term, cursor: found.cursor } : undefined;
  }

  /**
   * Tried first for operands too, since one may be the result of a macro.
   * @param {Production} production
   */
  #parseWhole(production) {
    try {
      return this.#parseAt(production, this.#cursor);
    } catch (error) {
      // What follows an operand need not be code.
      if (production.takes && error instanceof QueryFailure) return undefined;
      throw error;
    }
  }

  /** @param {Production} production */
  #parseOperand(production) {
    if (!production.takes) return undefined;
    /** @type {WireToken[]} */
    const tokens = [];
    let cursor = this.#cursor;
    for (
      let step = this.#stepAt(cursor);
      step && production.takes(tokens, step.token);
      step = this.#stepAt(cursor)
    ) {
      tokens.push(step.token);
      cursor = step.cursor;
    }
    const found = this.#parseAt(production, this.#core.ask({ type: 'store', tokens }));
    return found && !this.#stepAt(found.cursor) ? { term: found.term, cursor } : undefined;
  }
}

module.exports = { Context };
