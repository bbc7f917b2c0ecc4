// Makes one doc of a file, by turns from its pieces and its islands.
'use strict';

const { printPiece, verbatim } = require('./print.js');
const { reindent } = require('./reindent.js');
const { contains, outermost } = require('./source.js');

/** @import { Doc, ParserOptions } from 'prettier' */
/** @import { Mask } from './print.js' */
/** @import { Island, Piece, Source } from './source.js' */

const INFIX_WORDS = ['as', 'satisfies', 'in', 'instanceof', 'of', 'extends'];

class Layout {
  #source;
  #options;
  #frozen;
  #prefix = '$m';

  /**
   * @param {Source} source
   * @param {ParserOptions} options
   * @param {Set<Island>} frozen Those to copy as they are.
   */
  constructor(source, options, frozen) {
    this.#source = source;
    this.#options = options;
    this.#frozen = frozen;
    while (source.text.includes(this.#prefix)) this.#prefix += '_';
  }

  /**
   * Gives nothing if Prettier cannot read the piece.
   * @param {Piece} piece
   * @returns {Promise<Doc | undefined>}
   */
  async piece(piece) {
    const source = this.#source;
    if (piece.kind === 'quoted') return verbatim(source.slice(piece));
    const islands = outermost(source.islands.filter((island) => contains(piece, island)));
    const isFragment = piece.kind !== 'program';
    if (isFragment && islands[0] && contains(islands[0], piece)) return this.#island(islands[0]);

    /** @type {Map<string, Mask>} */
    const masks = new Map();
    let masked = '';
    let copied = piece.start;
    for (const island of islands) {
      const name = this.#nameFor(island, masks.size);
      const mask = await this.#mask(island, name, piece);
      masks.set(name, mask);
      masked += `${source.text.slice(copied, island.start)}${mask.standIn}`;
      copied = island.end;
    }
    masked += source.text.slice(copied, piece.end);
    return printPiece(piece.kind, masked, masks, this.#options);
  }

  /**
   * Prettier lays out calls and assignments by whether a name is short, so it has the island's width.
   * @param {Island} island
   * @param {number} index
   */
  #nameFor(island, index) {
    const width = this.#source.slice(island).replace(/\s+/g, ' ').length;
    return `${this.#prefix}${index}$`.padEnd(Math.min(width, this.#options.printWidth), '_');
  }

  /**
   * @param {Island} island
   * @param {string} name
   * @param {Piece} piece The one that it is in.
   * @returns {Promise<Mask>}
   */
  async #mask(island, name, piece) {
    const source = this.#source;
    const text = source.slice(island);
    const { group, before, after } = source.around(island);
    const hasSemicolon = after?.text === ';';
    const isClosed = /[};]$/.test(text) || island.kind === 'statement';
    const keepsEnd =
      island.ownsSemicolon || this.#frozen.has(island) || (isClosed && !hasSemicolon);
    const needsEnd =
      isClosed && after && after.end <= piece.end && this.#startsStatement(after, island);
    // The name must not run into a word that the island touches, as in `return[1] |> f`.
    const space = /[\w$]/.test(source.text[island.start - 1] ?? '') ? ' ' : '';
    return {
      doc: await this.#island(island),
      text,
      standIn: island.kind === 'specifier' ? `"${name}"` : space + name + (needsEnd ? ';' : ''),
      isInParentheses: group?.kind === 'parens' && contains(piece, group) && !before && !after,
      semicolon: keepsEnd ? hasSemicolon : undefined,
    };
  }

  /**
   * Whether the token after an island that ends as a statement does begins the next one.
   * @param {import('../index.js').TokenTree} token
   * @param {Island} island
   */
  #startsStatement(token, island) {
    const { text } = this.#source;
    if (token.text === ';') return false;
    if (island.kind === 'statement' || text[island.end - 1] === ';') return true;
    if (token.kind === 'punctuator') return ['++', '--', '!', '@'].includes(String(token.text));
    if (!['parens', 'brackets', 'template'].includes(token.kind))
      return !INFIX_WORDS.includes(String(token.text));
    return text.slice(island.end, token.start).includes('\n');
  }

  /**
   * @param {Island} island
   * @returns {Promise<Doc>}
   */
  async #island(island) {
    const source = this.#source;
    if (this.#frozen.has(island)) return verbatim(source.slice(island));
    const printed = [];
    for (const taken of island.pieces) {
      const piece = this.#printable(taken, island);
      const doc = await this.piece(piece);
      if (doc) printed.push({ ...piece, doc });
    }
    // A use in tokens that the pattern took as they are, such as `{ $body ... }`.
    const inner = source.islands.filter(
      (other) => contains(island, other) && !contains(other, island),
    );
    for (const other of outermost(inner)) {
      if (!printed.some(({ start, end }) => start < other.end && other.start < end))
        printed.push({ ...other, doc: await this.#island(other) });
    }
    return reindent(source, island, printed);
  }

  /**
   * The part of a piece that Prettier can print without taking a token off its ends or adding one.
   * @param {Piece} piece
   * @param {Island} island
   * @returns {Piece}
   */
  #printable(piece, island) {
    const { tokens, after } = this.#source.around(piece);
    if (piece.kind === 'stmt') {
      const endsLine = /^[ \t]*(\n|\/\/)/.test(this.#source.text.slice(piece.end, piece.end + 200));
      const isOpen =
        !/[};]$/.test(this.#source.slice(piece)) &&
        (!endsLine || after?.text === ';' || piece.end === island.end);
      return isOpen ? { ...piece, kind: 'expr' } : piece;
    }
    const inner = tokens.length === 1 && tokens[0].kind === 'parens' ? tokens[0].children : [];
    if (!inner?.length || piece.kind === 'quoted') return piece;
    return this.#printable(
      { ...piece, start: inner[0].start, end: inner[inner.length - 1].end },
      island,
    );
  }
}

/**
 * @param {Source} source
 * @param {ParserOptions} options
 * @param {Set<Island>} frozen
 */
function layOut(source, options, frozen) {
  const whole = { start: 0, end: source.text.length };
  return new Layout(source, options, frozen).piece({ kind: 'program', ...whole });
}

module.exports = { layOut };
