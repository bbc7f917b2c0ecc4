// The tokens that have been written, with the gap and the comments that wait for the next.
'use strict';

const { GAP, Kind } = require('../../syntax/objects.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Origin, Visit } from '../types.js' */

/**
 * @param {WireToken} token
 * @param {string[]} comments
 */
function addComments(token, comments) {
  token[7] = [...(token[7] ?? []), ...comments.map(String)];
}

class Tokens {
  /** @type {WireToken[]} Those of the innermost open group. */
  list = [];
  /** How many there are in all. */
  count = 0;
  gap = 0;
  /** @type {string[] | undefined} */
  comments;
  /** @type {WireToken[][]} */
  #outer = [];
  #origin;

  /** @param {Origin} origin For the tokens that have none of their own. */
  constructor(origin) {
    this.#origin = origin;
  }

  /** How many groups are open. */
  get depth() {
    return this.#outer.length;
  }

  /**
   * @param {number} kind
   * @param {WireToken[1]} content
   * @param {Origin} [origin]
   */
  add(kind, content, origin) {
    const { context, start, end } = origin ?? this.#origin;
    /** @type {WireToken} */
    const token = [kind, content, this.gap, context, start, end, 0];
    if (this.comments) addComments(token, this.comments);
    this.comments = undefined;
    this.gap = 0;
    this.count++;
    this.list.push(token);
  }

  /** @param {number} kind */
  open(kind) {
    /** @type {WireToken[]} */
    const children = [];
    this.add(kind, children);
    this.#outer.push(this.list);
    this.list = children;
  }

  close() {
    if (this.comments) this.add(Kind.Closer, '');
    this.gap = 0;
    this.list = /** @type {WireToken[]} */ (this.#outer.pop());
  }

  /**
   * Puts the tokens of the latest node into a group.
   * @param {Visit} visit
   * @param {number} kind
   * @param {number} flags
   * @param {string[]} [comments] Those before the group.
   */
  enclose({ start, outerComments }, kind, flags, comments) {
    const children = this.list.splice(start);
    const { context, start: from, end } = this.#origin;
    /** @type {WireToken} */
    const group = [kind, children, flags, context, from, end, 0];
    const [first] = children;
    if (first) {
      group[2] |= first[2] & GAP;
      first[2] &= ~GAP;
      if (outerComments > 0) addComments(group, first[7]?.splice(0, outerComments) ?? []);
    }
    if (comments?.length) addComments(group, comments);
    this.list.push(group);
  }

  /** @param {string[]} comments */
  commentNext(comments) {
    this.comments = [...(this.comments ?? []), ...comments];
  }

  /**
   * Puts comments before the closer or `;` that was written last, or else after what was.
   * @param {string[]} comments
   * @param {boolean} endsInAngle Whether the last token is a closer too.
   */
  commentEnd(comments, endsInAngle) {
    const last = this.list.at(-1);
    if (!last || this.comments) return this.commentNext(comments);
    const [kind, content] = last;
    if (endsInAngle || (kind === Kind.Punctuator && content === ';'))
      return addComments(last, comments);
    if (typeof content === 'string' || kind === Kind.Template || kind === Kind.Jsx)
      return this.commentNext(comments);
    const { context, start, end } = this.#origin;
    if (content.at(-1)?.[0] !== Kind.Closer)
      content.push([Kind.Closer, '', 0, context, start, end, 0]);
    addComments(content[content.length - 1], comments);
  }
}

module.exports = { Tokens };
