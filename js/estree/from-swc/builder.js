// What the converters share: where each node is, and what SWC said of it that ESTree says in its
// parent.
'use strict';

/** @import { Node, Span } from '../types.js' */

/** The distance between the positions of two tokens in a row. */
const TOKEN = 4;
const NOWHERE = { start: 0, end: 0 };
const START_OF_FILE = [0, 0, 0, 1, 0, 1, 0];

class Builder {
  /** @type {Map<Node, Span>} With the parentheses or brackets around the node. */
  #extents = new Map();
  /** @type {Set<Node>} */
  parenthesized = new Set();
  /** @type {Set<Node>} Keys and properties that stood in brackets. */
  computed = new Set();

  /** @param {import('../../protocol/index.js').Tree} tree */
  constructor(tree) {
    this.tree = tree;
    this.typescript = /\.([mc]?ts|tsx)$/.test(tree.files?.[0] ?? '');
  }

  /** @param {Node} node */
  isPlaced(node) {
    return this.#extents.has(node);
  }

  /**
   * @param {Span | undefined} span
   * @param {Node} node
   */
  at(span, node) {
    const { start, end } = span?.start ? span : this.#spanOfChildren(node);
    this.#extents.set(node, { start, end });
    const { tokens, places, files } = this.tree;
    const token = start ? tokens?.[start >> 2] : undefined;
    if (token)
      node.origin = {
        context: token[0],
        start: token[1],
        end: Math.max(token[2], tokens?.[end >> 2]?.[2] ?? 0),
      };
    if (!places) return node;

    const first = (start && places[start >> 2]) || START_OF_FILE;
    let last = (end && places[end >> 2]) || first;
    // A node that a macro put together may end in another file, or before it starts.
    if (last[0] !== first[0] || last[1] < first[1]) last = first;
    node.start = first[1];
    node.end = last[2];
    node.loc = {
      source: files?.[first[0]] ?? null,
      start: { line: first[3], column: first[4] },
      end: { line: last[5], column: last[6] },
    };
    return node;
  }

  /**
   * Places a program from the start of its file to the last token there.
   * @param {Node} node
   */
  atWholeFile(node) {
    this.#extents.set(node, NOWHERE);
    const { places = [], files } = this.tree;
    const last = places.reduce(
      (/** @type {number[]} */ best, place) =>
        place[0] === 0 && place[2] > best[2] ? place : best,
      START_OF_FILE,
    );
    const loc = {
      source: files?.[0] ?? null,
      start: { line: 1, column: 0 },
      end: { line: last[5], column: last[6] },
    };
    return Object.assign(node, { start: 0, end: last[2], loc });
  }

  /**
   * @param {Node} node
   * @returns {Span}
   */
  #spanOfChildren(node) {
    const spans = Object.values(node)
      .flat()
      .map((child) => this.extent(child))
      .filter((span) => span.start);
    if (spans.length === 0) return NOWHERE;
    return spans.reduce((all, span) => ({
      start: Math.min(all.start, span.start),
      end: Math.max(all.end, span.end),
    }));
  }

  /** @param {Node} node */
  extent(node) {
    return this.#extents.get(node) ?? NOWHERE;
  }

  /**
   * Notes the delimiters around a node, which belong to its parent's range and not to its own.
   * @param {Node} node
   * @param {Span} span
   */
  enclose(node, span) {
    if (span.start) this.#extents.set(node, span);
    return node;
  }

  /**
   * @param {Node} first
   * @param {Node} last
   * @returns {Span}
   */
  between(first, last) {
    return { start: this.extent(first).start, end: this.extent(last).end };
  }

  /**
   * From the token `skip` tokens after the one at `position`, up to `end`.
   * @param {number} position
   * @param {number} end
   * @returns {Span}
   */
  after(position, end, skip = 1) {
    return { start: position ? Math.min(position + skip * TOKEN, end) : end, end };
  }

  /**
   * TS-ESTree's fields: all of them in a TypeScript file, elsewhere those that say something.
   * @param {Record<string, any>} fields
   */
  ts(fields) {
    if (this.typescript) return fields;
    return Object.fromEntries(
      Object.entries(fields).filter(
        ([, value]) => value && value.length !== 0 && value !== 'value',
      ),
    );
  }

  /**
   * @param {Span} span
   * @param {string} name
   */
  identifier(span, name, optional = false, typeAnnotation = null) {
    return this.at(span, {
      type: 'Identifier',
      name,
      ...this.ts({ decorators: [], optional, typeAnnotation }),
    });
  }

  /**
   * A second node for the same token, as the two sides of a shorthand are.
   * @param {Node} node
   */
  copy(node) {
    return this.at(this.extent(node), { ...node });
  }

  /**
   * The message of the error that this statement or member stands in for.
   * @param {Span} span
   */
  failure(span) {
    return this.tree.broken?.[span.start];
  }
}

module.exports = { Builder, TOKEN };
