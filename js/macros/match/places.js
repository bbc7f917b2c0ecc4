// The parts of a subject, and the simplest tests of them.
'use strict';

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Operand, Test } from './types.js' */

/** The subject, or a part of it. There is one object for each, so `===` compares places. */
class Place {
  /** @type {Map<string, Place> | undefined} */
  #children;
  /** @type {Syntax[] | undefined} What reads it. A root has that from the start. */
  code;
  /** @type {Syntax | undefined} The user's token for its key. */
  written;
  /** @type {Place[] | undefined} Those of a subject like `[a, b]`, whose array is never made. */
  columns;
  /** @type {Operand[]} All that arms compare it with. */
  compared = [];
  isRead = false;

  /**
   * @param {Place} [parent]
   * @param {string | number} [key] Only that of an item is a number.
   */
  constructor(parent, key = '') {
    this.parent = parent;
    this.key = key;
  }

  get isTakenApart() {
    return this.#children !== undefined;
  }

  /** @param {string | number} key */
  child(key) {
    let child = (this.#children ??= new Map()).get(`${key}`);
    if (!child) this.#children.set(`${key}`, (child = new Place(this, key)));
    return child;
  }
}

/**
 * @param {Test} test
 * @param {Test} other
 */
const isSame = (test, other) => test.place === other.place && test.id === other.id;

/**
 * @param {Place} place
 * @param {'object' | 'array' | 'nan' | 'present' | 'proof' | 'absent'} kind
 * @returns {Test}
 */
const simple = (place, kind) => ({ kind, place, id: kind });

/**
 * @param {Place} place
 * @param {Operand[]} operands
 * @returns {Test}
 */
function equal(place, operands) {
  return { kind: 'equal', place, id: `=${operands.map(({ id }) => id).join('\0=')}`, operands };
}

/** @param {Operand} operand */
const mayBeUndefined = ({ id, isLiteral }) => !isLiteral || id === 'undefined';

module.exports = { Place, equal, isSame, mayBeUndefined, simple };
