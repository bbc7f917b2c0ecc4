// Two liberties that macros for sweet.js 0.7 take with tokens: a path such as `React.DOM.a` in one
// identifier, and brackets as punctuators. Nothing marks such a macro, so the encoder allows both
// in any result.
'use strict';

const { DELIMITERS, Kind } = require('./objects.js');

/** @import { WireToken } from '../protocol/index.js' */

/** As a literal it would add half a millisecond to each start. */
const PATH = String.raw`^[\p{ID_Continue}$]+(\.[\p{ID_Start}$_][\p{ID_Continue}$]*)+$`;
/** @type {RegExp | undefined} */
let path;

/** @param {WireToken} wire */
const isPath = (wire) =>
  wire[0] === Kind.Name &&
  String(wire[1]).includes('.') &&
  (path ??= RegExp(PATH, 'u')).test(String(wire[1]));

/**
 * @param {WireToken} wire Becomes the first name.
 * @returns {WireToken[]}
 */
function splitPath(wire) {
  const [first, ...others] = String(wire[1]).split('.');
  const [, , , context, start, end] = wire;
  wire[1] = first;
  const wires = [wire];
  for (const name of others) {
    wires.push([Kind.Punctuator, '.', 0, context, start, end, 0]);
    wires.push([Kind.Name, name, 0, context, start, end, 0]);
  }
  return wires;
}

/** @param {WireToken} wire */
const isBracket = (wire) =>
  wire[0] === Kind.Punctuator && wire[1].length === 1 && '()[]{}'.includes(String(wire[1]));

/**
 * Makes groups of the brackets that stand in a list as punctuators.
 * @param {WireToken[]} wires
 */
function pairBrackets(wires) {
  /** @type {WireToken[][]} Each but the first starts with its opening bracket. */
  const open = [[]];
  for (const wire of wires) {
    if (!isBracket(wire)) {
      open[open.length - 1].push(wire);
    } else if ('([{'.includes(String(wire[1]))) {
      open.push([wire]);
    } else {
      const [group, ...children] = open.length > 1 ? (open.pop() ?? []) : [];
      const kind = DELIMITERS.get(`${group?.[1]}${wire[1]}`);
      if (kind === undefined) throw new TypeError(`the punctuator \`${wire[1]}\` closes nothing`);
      [group[0], group[1]] = [kind, children];
      open[open.length - 1].push(group);
    }
  }
  if (open.length > 1) throw new TypeError(`the punctuator \`${open[1][0][1]}\` is never closed`);
  return open[0];
}

module.exports = { isBracket, isPath, pairBrackets, splitPath };
