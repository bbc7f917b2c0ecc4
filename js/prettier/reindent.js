// Prints an island: its tokens, comments, spaces and line breaks as they are, with new indentation.
//
// A line is one level deeper than the line that opened its group. A line that goes on from the one
// above, and was written deeper than that, stays deeper.
'use strict';

const { builders } = require('prettier').doc;
const { verbatim } = require('./print.js');

/** @import { Doc } from 'prettier' */
/** @import { Span } from '../analysis/types.js' */
/** @import { TokenTree } from '../index.js' */
/** @import { Island, Source } from './source.js' */
/** @typedef {Span & { doc: Doc }} Printed */

const { hardline, indent, join, lineSuffix } = builders;

/** In a template literal or a JSX element, white space is content. @param {TokenTree} token */
const isGroup = ({ kind, open }) => kind !== 'jsx' && open !== undefined && !open.includes('`');

/**
 * Whether a token's lines can be moved sideways, as those of JSX text can.
 * @param {TokenTree} token
 * @returns {boolean}
 */
const isMovable = ({ kind, text, children }) =>
  children ? children.every(isMovable) : kind === 'jsxText' || !text?.includes('\n');

/** @param {string} comment */
function printComment(comment) {
  if (comment.startsWith('//')) return lineSuffix(comment.trimEnd());
  const [first, ...rest] = comment.split('\n');
  if (!rest.every((line) => line.trimStart().startsWith('*'))) return verbatim(comment);
  return join(hardline, [first.trimEnd(), ...rest.map((line) => ` ${line.trim()}`)]);
}

class Reindenter {
  /** @type {Doc[]} */
  parts = [];
  #level = 0;
  #source;
  #island;
  #printed;
  #comments;
  /** How far the source has been printed. */
  #at;

  /**
   * @param {Source} source
   * @param {Island} island
   * @param {Printed[]} printed
   */
  constructor(source, island, printed) {
    this.#source = source;
    this.#island = island;
    this.#printed = new Map(printed.map((part) => [part.start, part]));
    this.#comments = source.read.comments.filter(
      ({ start }) => island.start <= start && start < island.end,
    );
    this.#at = island.start;
    this.#sequence(source.around(island).tokens, island.end, true);
  }

  /** @param {Doc} doc */
  #put(doc) {
    for (let level = 0; level < this.#level; level++) doc = indent(doc);
    this.parts.push(doc);
  }

  /** @param {number} offset */
  #indentationAt(offset) {
    const { text } = this.#source;
    return text.slice(text.lastIndexOf('\n', offset) + 1, offset + 1).search(/\S/);
  }

  /**
   * Prints the white space up to an offset.
   * @param {number} offset
   * @param {() => number} levelOfLine Asked if a line starts there.
   * @param {string} [space] What to print if none does.
   */
  #advance(offset, levelOfLine, space) {
    const gap = this.#source.text.slice(this.#at, offset);
    const breaks = gap.split('\n').length - 1;
    if (breaks > 0) this.#level = levelOfLine();
    this.#put(breaks === 0 ? (space ?? gap) : breaks === 1 ? hardline : [hardline, hardline]);
  }

  /**
   * @param {TokenTree[]} tokens
   * @param {number} end Where the comments after them end.
   * @param {boolean} [isTop]
   */
  #sequence(tokens, end, isTop = false) {
    const base = isTop ? 0 : this.#level + 1;
    const { kind, pieces, start: islandStart } = this.#island;
    const isOperation = isTop && kind === 'operator';
    /** How deep the lines were written that this one may line up with. */
    const depths = isTop ? [this.#indentationAt(islandStart)] : [];
    let goesOn = isTop;
    /** @param {number} offset */
    const levelAt = (offset) => {
      if (isOperation) return 1;
      const depth = this.#indentationAt(offset);
      while (depths.length > 1 && depth < depths[depths.length - 1]) depths.pop();
      if (depths.length === 0 || (goesOn && depth > depths[depths.length - 1])) depths.push(depth);
      return base + depths.length - 1;
    };
    /** @param {number} offset */
    const commentsUpTo = (offset) => {
      for (const comment of this.#comments) {
        if (comment.start < this.#at || comment.start >= offset) continue;
        const isTrailing = /^[ \t]*\/\//.test(this.#source.text.slice(this.#at, comment.end));
        if (isTrailing) {
          this.#put(lineSuffix(this.#source.text.slice(this.#at, comment.end).trimEnd()));
        } else {
          this.#advance(comment.start, () => levelAt(comment.start));
          this.#put(printComment(comment.text));
        }
        this.#at = comment.end;
      }
    };

    for (const token of tokens) {
      if (token.start >= this.#at) {
        commentsUpTo(token.start);
        const isBesideOperand =
          isOperation &&
          pieces.length === 2 &&
          (this.#at === pieces[0].end || token.start === pieces[1].start);
        this.#advance(token.start, () => levelAt(token.start), isBesideOperand ? ' ' : undefined);
        this.#token(token);
      }
      goesOn = isTop || (token.text !== ',' && token.text !== ';');
    }
    commentsUpTo(end);
  }

  /** @param {TokenTree} token */
  #leaf(token) {
    const text = this.#source.slice(token);
    if (token.kind !== 'jsx' || !isMovable(token)) return verbatim(text);
    const margin = new RegExp(`\\n[ \\t]{0,${this.#indentationAt(token.start)}}`);
    return join(hardline, text.split(margin));
  }

  /** @param {TokenTree} token */
  #token(token) {
    const printed = this.#printed.get(token.start);
    if (printed || !isGroup(token)) {
      this.#put(printed?.doc ?? this.#leaf(token));
      this.#at = (printed ?? token).end;
      return;
    }
    const { open = '', close = '', children = [] } = token;
    const level = this.#level;
    this.#put(open);
    this.#at = token.start + open.length;
    this.#sequence(children, token.end);
    this.#advance(token.end - close.length, () => level);
    this.#level = level;
    this.#put(close);
    this.#at = token.end;
  }
}

/**
 * @param {Source} source
 * @param {Island} island
 * @param {Printed[]} printed The parts of it that have a doc already.
 */
const reindent = (source, island, printed) => new Reindenter(source, island, printed).parts;

module.exports = { reindent };
