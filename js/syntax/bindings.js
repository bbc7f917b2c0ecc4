// Pattern variables and their values.
//
// A value is `{ level, match }`: syntax objects at level 0, and otherwise one value of the level
// below for each round. It is null where the variable's part of the pattern was not taken, and
// undefined for a name that the pattern does not have. Macros read and write these in
// `match.patternEnv`.
'use strict';

const { decodeInput } = require('./decode.js');
const { Layout } = require('./layout.js');

/** @import { WireBindings, WireValue } from '../protocol/index.js' */

/** @typedef {{ level: number, match: any[] }} Value */
/** @typedef {Record<string, Value | null>} PatternEnv */
/** @typedef {{ lookup(name: string): Value | null | undefined }} Variables */

/**
 * @param {WireValue | null} wire
 * @param {Layout} layout One for all rounds, which keeps the breaks between them.
 * @returns {Value | null}
 */
function decodeValue(wire, layout) {
  if (wire === null) return null;
  if ('tokens' in wire) return { level: 0, match: decodeInput(wire.tokens, layout) };
  return { level: wire.depth, match: wire.rounds.map((round) => decodeValue(round, layout)) };
}

/** @param {WireBindings} bindings */
function decodeBindings(bindings) {
  /** @type {PatternEnv} */
  const patternEnv = {};
  for (const name in bindings) patternEnv[name] = decodeValue(bindings[name], new Layout());
  return patternEnv;
}

/** One variable, in front of others. */
class Binding {
  /**
   * @param {string} name
   * @param {Value | null} value
   * @param {Variables} outer
   */
  constructor(name, value, outer) {
    this.name = name;
    this.value = value;
    this.outer = outer;
  }

  /** @param {string} name */
  lookup(name) {
    return name === this.name ? this.value : this.outer.lookup(name);
  }
}

module.exports = { Binding, decodeBindings };
