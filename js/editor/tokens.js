// A source's token trees, and the imports and exports among them.
'use strict';

const { read } = require('../index.js');
const { touches } = require('./spans.js');

/** @import { Tree } from '../checking/bodies.js' */
/** @import { Span } from './types.js' */

/**
 * `name` is before `as` and `alias` after it. Without `as` they are the same object.
 * @typedef {{ name: Span & { text: string }, alias: Span & { text: string } }} ListEntry
 *
 * @typedef {Span & {
 *   keyword: 'import' | 'export',
 *   braces?: Tree,
 *   entries: ListEntry[],
 *   specifier?: string,
 *   quote?: string,
 *   isForSyntax: boolean,
 *   isForTypes: boolean,
 * }} Link
 */

const LONG_SOURCE = 20_000;

/** @type {Tokens | undefined} Questions come in bursts about one text. */
let latest;

class Tokens {
  /** @type {(file: string, source: string) => Tokens} */
  static of(file, source) {
    if (latest?.file !== file || latest.source !== source) latest = new Tokens(file, source);
    return latest;
  }

  /**
   * Of a long source, only the imports and the top-level statement at an offset, by indentation.
   * @type {(file: string, source: string, offset: number) => Tokens}
   */
  static near(file, source, offset) {
    if (source.length < LONG_SOURCE) return Tokens.of(file, source);
    const starts = Array.from(source.matchAll(/^(?:import\b|[a-z])/gm), ({ index, 0: text }) => ({
      index,
      text,
    }));
    const afterImports =
      starts[starts.findLastIndex(({ text }) => text === 'import') + 1]?.index ?? source.length;
    const start = Math.max(
      afterImports,
      starts.findLast(({ index }) => index <= offset)?.index ?? 0,
    );
    const end = starts.find(({ index }) => index > Math.max(start, offset))?.index;
    const part = source.slice(0, afterImports).padEnd(start) + source.slice(start, end);
    return new Tokens(file, source, part);
  }

  /**
   * @param {string} file
   * @param {string} source
   * @param {string} [part] What to read of it, at the same offsets.
   */
  constructor(file, source, part = source) {
    const { tokens, comments } = read(part, { filename: file });
    this.file = file;
    this.source = source;
    this.trees = /** @type {Tree[]} */ (tokens);
    this.comments = comments;
    this.links = this.trees.flatMap((_, index) => this.#linkAt(index) ?? []);
  }

  /**
   * The trees around an offset, the outermost first.
   * @param {number} offset
   */
  around(offset) {
    const path = [];
    /** @param {Tree} tree */
    const isAround = ({ kind, start, end }) =>
      kind.endsWith('Text') ? touches({ start, end }, offset) : start < offset && offset < end;
    for (let tree = this.trees.find(isAround); tree; tree = tree.children?.find(isAround))
      path.push(tree);
    return path;
  }

  /**
   * Whether an offset is in a comment, a string or the like.
   * @param {number} offset
   */
  isInText(offset) {
    const isInComment = this.comments.some(
      ({ start, end, text }) => start < offset && offset < end + Number(text.startsWith('//')),
    );
    return (
      isInComment || /^(?:string|reg|template|jsx)/.test(this.around(offset).at(-1)?.kind ?? '')
    );
  }

  /**
   * @param {number} index
   * @returns {Link | undefined}
   */
  #linkAt(index) {
    const { trees } = this;
    const { text: keyword, start } = trees[index];
    if ((keyword !== 'import' && keyword !== 'export') || trees[index - 1]?.text === '.') return;
    const isForTypes = trees[index + 1]?.text === 'type';
    let at = index + 1 + Number(isForTypes);
    if (keyword === 'export' && trees[at]?.kind !== 'braces' && trees[at]?.text !== '*') return;
    /** @param {Tree | undefined} tree */
    const isInClause = (tree) =>
      tree?.kind === 'identifier' ? tree.text !== 'from' : /^[*,]$/.test(tree?.text ?? '');
    while (isInClause(trees[at])) at++;
    const braces = trees[at]?.kind === 'braces' ? trees[at++] : undefined;
    const hasFrom = trees[at]?.text === 'from';
    if (hasFrom) at++;
    const hasPath = trees[at]?.kind === 'string' && (hasFrom || at === index + 1);
    const path = hasPath ? trees[at++].text : undefined;
    if (!path && !braces) return;
    const isForSyntax = trees[at]?.text === 'for' && trees[at + 1]?.text === 'syntax';
    if (isForSyntax || (trees[at]?.text === 'with' && trees[at + 1]?.kind === 'braces')) at += 2;
    if (trees[at]?.text === ';') at++;
    return {
      keyword,
      start,
      end: trees[at - 1].end,
      braces,
      entries: this.#entriesIn(braces?.children ?? []),
      specifier: path?.slice(1, -1),
      quote: path?.[0],
      isForSyntax,
      isForTypes,
    };
  }

  /**
   * @param {Tree[]} trees
   * @returns {ListEntry[]}
   */
  #entriesIn(trees) {
    /** @type {Tree[][]} */
    const items = [[]];
    for (const tree of trees) {
      if (tree.text === ',') items.push([]);
      else items[items.length - 1].push(tree);
    }
    /** @param {Tree} tree An operator is in parentheses. */
    const nameOf = (tree) => {
      const { start } = tree.children?.[0] ?? tree;
      const { end } = tree.children?.at(-1) ?? tree;
      return { start, end, text: this.source.slice(start, end) };
    };
    return items
      .filter((item) => item.length === 1 || (item.length === 3 && item[1].text === 'as'))
      .map(([first, , last]) => {
        const name = nameOf(first);
        return { name, alias: last ? nameOf(last) : name };
      });
  }
}

module.exports = { Tokens };
