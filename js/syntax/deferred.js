// Large groups in a macro's input, whose children become syntax objects when they are first read.
//
// Most macros only pass such a group on, and then it goes back to the core as it came.
'use strict';

/** @import { WireToken } from '../protocol/index.js' */
/** @import { Syntax, Token } from './objects.js' */

/**
 * @typedef {object} Deferral
 * @property {WireToken[]} wires Without a closer.
 * @property {(wires: WireToken[]) => Syntax[]} decode
 * @property {{ children: Syntax[] }} [opened]
 */

/** For fewer tokens, an accessor costs more than it saves. */
const LARGE = 32;

const DEFERRAL = Symbol('deferral');

/** It is the token's own, since macros clone tokens key by key. */
const INNER = {
  enumerable: true,
  configurable: true,
  /** @this {{ [DEFERRAL]: Deferral }} */
  get() {
    const deferral = this[DEFERRAL];
    return (deferral.opened ??= { children: deferral.decode(deferral.wires) }).children;
  },
  /**
   * @this {{ [DEFERRAL]: Deferral }} Or an object that inherits from such a token.
   * @param {Syntax[]} value
   */
  set(value) {
    const field = { value, writable: true, enumerable: true, configurable: true };
    if (Object.hasOwn(this, DEFERRAL)) this[DEFERRAL].opened = { children: value };
    else Object.defineProperty(this, 'inner', field);
  },
};

/**
 * @param {WireToken[]} wires
 * @param {number} room
 * @returns {number} What is left of it, or else less than 0.
 */
function roomAfter(wires, room) {
  room -= wires.length;
  for (let i = 0; room >= 0 && i < wires.length; i++) {
    const content = wires[i][1];
    if (typeof content !== 'string') room = roomAfter(content, room);
  }
  return room;
}

/** @param {WireToken[]} wires */
const isLarge = (wires) => roomAfter(wires, LARGE) < 0;

/**
 * @param {Token} token
 * @param {Pick<Deferral, 'wires' | 'decode'>} source
 */
function defer(token, { wires, decode }) {
  Object.defineProperty(token, DEFERRAL, { value: { wires, decode, opened: undefined } });
  Object.defineProperty(token, 'inner', INNER);
}

/**
 * @param {any} token
 * @returns {Deferral | undefined} Only while nobody has read or replaced the children.
 */
function unreadOf(token) {
  const deferral = token[DEFERRAL];
  if (deferral === undefined || deferral.opened) return undefined;
  return Object.getOwnPropertyDescriptor(token, 'inner')?.get === INNER.get ? deferral : undefined;
}

module.exports = { defer, isLarge, unreadOf };
