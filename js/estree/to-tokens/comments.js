// Comments on their way through the printer and the reader. Like leaves they travel as numbers: the
// text has `/*0*/` where the first list of comments belongs.
'use strict';

/** @import { Node } from '../types.js' */

/** Written after a node, for comments that belong before its closer. */
const AFTER_CLOSER = /([)\]};]?)((?:\0\d+\0)+)|(\/?>)\v(\d+)\v/g;
const ENDS_IN_ANGLE = /^(JSXOpening|TSTypeParameter[DI])/;

/** Where a comment would be read as text. */
const AMID_TEXT = /^(children|(opening|closing)(Element|Fragment))$/;

/** Before parentheses that are only to keep what they hold in one piece. */
const UNIT_MARKER = '/*unit*/';

/** @param {number | string} number */
const marker = (number) => ` /*${number}*/ `;

class Comments {
  /** @type {string[][]} */
  #lists = [];

  /** @param {string[] | undefined} list */
  #number(list) {
    return list?.length ? this.#lists.push(list.map(String)) - 1 : undefined;
  }

  /**
   * Gives a node of the skeleton the text that the printer writes around it.
   * @param {Node} copy
   * @param {{ comments?: string[], closingComments?: string[] }} held
   * @param {string} field Of the parent.
   */
  mark(copy, { comments, closingComments }, field) {
    const isAmidText = AMID_TEXT.test(field);
    const before = isAmidText ? undefined : this.#number(comments);
    if (before !== undefined) copy.before = marker(before);
    const closing = this.#number(closingComments);
    if (closing === undefined) return;
    if (ENDS_IN_ANGLE.test(copy.type)) copy.after = `\v${closing}\v`;
    else if (!isAmidText || /Container|Spread/.test(copy.type)) copy.after = `\0${closing}\0`;
  }

  /** @param {string} printed */
  moveBeforeClosers(printed) {
    if (this.#lists.length === 0) return printed;
    return printed.replace(
      AFTER_CLOSER,
      (_, closer, numbers, angle, number) =>
        (numbers ?? number).match(/\d+/g).map(marker).join('') + (closer ?? angle),
    );
  }

  /** @param {string[]} markers As the reader found them before a token. */
  restore(markers) {
    return markers.flatMap((text) => this.#lists[Number(text.slice(2, -2))] ?? []);
  }
}

module.exports = { Comments, UNIT_MARKER };
