// The code that every grammar starts with: the base classes of its nodes, and the record of the
// furthest failure. Members that are no business of the user's start with `$`, as no label can.
'use strict';

/**
 * @typedef {(code: string) => string} TypeScriptOnly Gives the code in TypeScript, and nothing in
 *   JavaScript.
 */

const PRELUDE_NAMES = ['Node', 'Leaf', 'List'];

/** @param {TypeScriptOnly} ts */
const nodeClass = (ts) => `
class Node {
  ${ts('declare $start: number; declare $end: number; readonly [index: number]: unknown;')}
  start() { return this.$start; }
  end() { return this.$end; }
  get length() { return 0; }
  $pieces() { return Array.from({ length: this.length }, (_, index) => this[index]); }
  $with(pieces${ts(': unknown[]')})${ts(': this')} {
    return new (this.constructor${ts(' as any')})(this.$start, this.$end, ...pieces);
  }
  toString()${ts(': string')} {
    let text = "";
    for (let index = 0; index < this.length; index++) text += String(this[index] ?? "");
    return text;
  }
  map(f${ts(': (node: Node) => unknown')})${ts(': this')} {
    const result = f(this);
    if (result === true) return this;
    if (result !== false && result !== undefined && result !== this) return result${ts(' as this')};
    const before = this.$pieces();
    const after = before.map((piece) => piece instanceof Node ? piece.map(f) : piece);
    return after.every((piece, index) => piece === before[index]) ? this : this.$with(after);
  }
}`;

/** @param {TypeScriptOnly} ts */
const leafClass = (ts) => `
class Leaf extends Node {
  ${ts('declare $text: string;')}
  constructor(start${ts(': number')}, end${ts(': number')}, text${ts(': string')}) {
    super();
    this.$start = start;
    this.$end = end;
    this.$text = text;
  }
  ${ts('override ')}toString() { return this.$text; }
}`;

/** @param {TypeScriptOnly} ts */
const listClass = (ts) => `
class List${ts('<Item>')} extends Node {
  ${ts('declare $length: number; [index: number]: Item;')}
  constructor(start${ts(': number')}, end${ts(': number')}, items${ts(': Item[]')}) {
    super();
    this.$start = start;
    this.$end = end;
    this.$length = items.length;
    for (let index = 0; index < items.length; index++) this[index] = items[index]${ts('!')};
  }
  ${ts('override ')}get length() { return this.$length; }
  ${ts('override ')}$with(items${ts(': unknown[]')})${ts(': this')} {
    return new (this.constructor${ts(' as any')})(this.$start, this.$end, items);
  }
  [Symbol.iterator]() { return (this.$pieces()${ts(' as Item[]')}).values(); }
}`;

/**
 * `furthest` is infinite except during `explain`, so that a parse pays one comparison for each
 * miss.
 * @param {TypeScriptOnly} ts
 */
const entryPoints = (ts) => `
let furthest = Infinity;
let expected${ts(': string[]')} = [];
function miss(at${ts(': number')}, expectation${ts(': string')}) {
  if (at < furthest) return;
  if (at > furthest) expected = [];
  furthest = at;
  if (!expected.includes(expectation)) expected.push(expectation);
}
function run${ts('<Result>')}(parser${ts(': (text: string, at: number) => Result | null')}, text${ts(': string')}, from${ts(': number')}) {
  if (typeof text !== "string") throw new TypeError("The text to parse must be a string");
  if (!Number.isInteger(from) || from < 0) throw new RangeError("The place to parse from must be an index");
  if (from <= text.length) return parser(text, from);
  miss(from, "more text");
  return null;
}
function explain(parser${ts(': (text: string, at: number) => unknown')}, text${ts(': string')}, from${ts(': number')}) {
  furthest = from;
  expected = [];
  try {
    if (run(parser, text, from) !== null) return null;
    const lines = text.slice(0, furthest).split("\\n");
    const line = lines.length;
    const column = (lines.pop() ?? "").length + 1;
    const choices = [expected.slice(0, -1).join(", "), ...expected.slice(-1)].filter(Boolean).join(" or ");
    return { position: furthest, line, column, expected, message: line + ":" + column + ": expected " + choices };
  } finally {
    furthest = Infinity;
  }
}`;

/**
 * A class that nothing uses is left out, as TypeScript's `noUnusedLocals` demands.
 * @param {string} code The rest of the grammar's code.
 * @param {TypeScriptOnly} ts
 */
function prelude(code, ts) {
  /** @param {string} name */
  const uses = (name) => new RegExp(`(?:new|extends) ${name}\\b`).test(code);
  return (
    nodeClass(ts) +
    (uses('Leaf') ? leafClass(ts) : '') +
    (uses('List') ? listClass(ts) : '') +
    entryPoints(ts)
  );
}

module.exports = { PRELUDE_NAMES, prelude };
