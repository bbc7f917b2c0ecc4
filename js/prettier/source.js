// A file with macros, as a tree of islands and pieces.
//
// An island is text that is not JavaScript: a use, a definition, a template, or part of a macro's
// import or export. A piece is JavaScript: the whole file, or what a use's pattern took as an
// expression, a statement, a block or a type. Each holds some of the other.
'use strict';

const path = require('node:path');
const { analyzeAnyModule } = require('../checking/shared.js');
const { isSource } = require('../files/kinds.js');
const { read } = require('../index.js');

/** @import { Span, Use } from '../analysis/types.js' */
/** @import { TokenTree } from '../index.js' */

/**
 * @typedef {Span & { kind: 'program' | 'expr' | 'stmt' | 'block' | 'type' | 'quoted' }} Piece
 *   A `quoted` one is also in the expansion as a string, so that its spelling matters.
 * @typedef {Span & {
 *   kind: 'use' | 'operator' | 'statement' | 'name' | 'specifier',
 *   pieces: Piece[],
 *   ownsSemicolon?: boolean,
 * }} Island A semicolon that it owns comes after its span.
 */

/** @type {Map<string | null, Piece['kind']>} */
const KIND_OF_CLASS = new Map([
  ['expr', 'expr'],
  ['jsx', 'expr'],
  ['stmt', 'stmt'],
  ['block', 'block'],
  ['type', 'type'],
]);

/**
 * @param {Span} outer
 * @param {Span} inner
 */
const contains = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;

/**
 * Those that no earlier or larger one overlaps, in order.
 * @template {Span} Item
 * @param {Item[]} spans
 */
function outermost(spans) {
  let reached = 0;
  return spans
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .filter(({ start, end }) => start >= reached && end > start && (reached = end));
}

class Source {
  /**
   * @param {string} text
   * @param {string} filename
   */
  constructor(text, filename) {
    this.text = text;
    this.filename = filename;
    const { analysis, mask } = analyzeAnyModule(text, { filename });
    this.analysis = analysis;
    /** A module that is imported for syntax is a program only with its templates masked. */
    this.program = mask?.text ?? text;
    this.templates = mask?.forms ?? [];
  }

  /** @type {import('../index.js').ReadResult | undefined} */
  #read;
  /** @type {Island[] | undefined} */
  #islands;

  get read() {
    return (this.#read ??= read(this.text, { filename: this.filename }));
  }

  /** At any depth. */
  get islands() {
    if (this.#islands) return this.#islands;
    const { uses, definitions } = this.analysis;
    const own = definitions.filter(({ file }) => path.resolve(file) === this.filename);
    /** @type {Island[]} */
    const all = [
      ...own.map(({ start, end }) => kept('statement', { start, end })),
      ...uses
        .filter((use) => !own.some((definition) => contains(definition, use)))
        .filter((use) => !this.#isTag(use))
        .map((use) => this.#islandOf(use)),
      ...this.#placeholders(),
      ...this.templates.map((template) => kept('use', template)),
      ...moduleIslands(this.read.tokens),
    ];
    return (this.#islands = all.map((island) => this.#trimmed(island)));
  }

  /** @param {Span} span */
  slice({ start, end }) {
    return this.text.slice(start, end);
  }

  /**
   * The tokens of a span, and what is around them in the innermost group that holds it.
   * @param {Span} span
   */
  around(span) {
    /** @type {TokenTree | undefined} */
    let group;
    let siblings = this.read.tokens;
    for (;;) {
      const inner = siblings.find(({ start, end }) => start < span.start && span.end < end);
      if (!inner?.children) break;
      [group, siblings] = [inner, inner.children];
    }
    return {
      group,
      before: siblings.findLast(({ end }) => end <= span.start),
      tokens: siblings.filter((token) => contains(span, token)),
      after: siblings.find(({ start }) => start >= span.end),
    };
  }

  /** In the right operand of an operator, a `%` or `^` that the expansion lacks stands for a value. */
  #placeholders() {
    const { uses, ranges } = this.analysis;
    const operands = uses
      .filter(({ definition }) => definition.kind === 'operator')
      .map(({ name, end }) => ({ start: name.end, end }));
    const copies = ranges.filter(({ kind }) => kind === 'verbatim').map(({ source }) => source);
    /** @type {(token: TokenTree) => Island[]} */
    const within = (token) => {
      if (token.children) return token.children.flatMap(within);
      const isOne =
        token.kind === 'punctuator' &&
        (token.text === '%' || token.text === '^') &&
        operands.some((operand) => contains(operand, token)) &&
        !copies.some((copy) => contains(copy, token)) &&
        !uses.some(({ name }) => contains(name, token));
      return isOne ? [kept('name', token)] : [];
    };
    return operands.length > 0 ? this.read.tokens.flatMap(within) : [];
  }

  /**
   * Prettier reads such a use as the element that it is.
   * @param {Use} use
   */
  #isTag(use) {
    const tokens = this.text[use.start] === '<' ? this.around(use).tokens : [];
    return tokens.length === 1 && tokens[0].kind === 'jsx';
  }

  /**
   * @param {Use} use
   * @returns {Island}
   */
  #islandOf(use) {
    const isOperator = use.definition.kind === 'operator';
    const strings = this.#stringsWrittenBy(use);
    const taken = use.captures
      .filter((capture) => isOperator || KIND_OF_CLASS.has(capture.class))
      .filter((capture) => contains(use, capture) && !contains(capture, use.name));
    const pieces = outermost(taken).map(({ start, end, class: className }) => {
      const spelling = withoutLayout(this.slice({ start, end }));
      const isQuoted = strings.some((string) => string.includes(spelling));
      const kind = isQuoted ? 'quoted' : isOperator ? 'expr' : KIND_OF_CLASS.get(className);
      return /** @type {Piece} */ ({ kind, start, end });
    });
    const { before } = this.around(use);
    const start = before?.text === 'export' ? before.start : use.start;
    return { kind: isOperator ? 'operator' : 'use', start, end: use.end, pieces };
  }

  /** @param {Use} use */
  #stringsWrittenBy(use) {
    const { code, ranges } = this.analysis;
    return ranges
      .filter(({ kind, source }) => kind === 'template' && contains(source, use))
      .flatMap((range) => code.slice(range.code.start, range.code.end).match(STRING) ?? [])
      .map((string) => withoutLayout(string.slice(1, -1)));
  }

  /**
   * Leaves a last semicolon to the code around, where it ends the statement.
   * @param {Island} island
   * @returns {Island}
   */
  #trimmed(island) {
    const [previous, last] = this.around(island).tokens.slice(-2);
    if (last?.text !== ';' || island.pieces.at(-1)?.end === island.end) return island;
    return { ...island, end: previous.end, ownsSemicolon: true };
  }
}

const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

/** @param {string} text */
const withoutLayout = (text) => text.replace(/\\+[nt]|[\s\\]/g, '');

/**
 * @param {Island['kind']} kind
 * @param {Span} span
 * @returns {Island}
 */
const kept = (kind, { start, end }) => ({ kind, start, end, pieces: [] });

/**
 * What macros add to imports and exports: `{ (|>) }`, `"a" for syntax` and `export m`.
 * @param {TokenTree[]} tokens
 * @returns {Island[]}
 */
function moduleIslands(tokens) {
  return tokens.flatMap((token, index) => {
    const [before, next, third] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    if (token.kind === 'string' && next?.text === 'for' && third?.text === 'syntax') {
      const { start, end } = token;
      return [{ kind: 'specifier', start, end: third.end, pieces: [{ kind: 'expr', start, end }] }];
    }
    if (token.text === 'export' && before?.text !== '.' && next && next.kind !== 'braces') {
      const endsThere = !third || third.text === ';' || third.line > next.line;
      const isName = next.kind !== 'keyword' || third?.text === ';';
      if (endsThere && isName) return [kept('statement', { start: token.start, end: next.end })];
    }
    const isList = ['import', 'export'].includes(String(before?.text)) || next?.text === 'from';
    if (token.kind !== 'braces' || !isList) return [];
    return (token.children ?? [])
      .filter(({ kind }) => ['parens', 'punctuator', 'keyword'].includes(kind))
      .filter(({ text }) => text !== ',' && text !== 'default')
      .map((name) => kept('name', name));
  });
}

/**
 * Gives nothing for a file without macros, and throws for one that does not compile.
 * @param {string} text
 * @param {import('prettier').ParserOptions} options
 */
function sourceOf(text, { filepath = 'input', parser }) {
  const extension = parser === 'babel' ? '.js' : '.ts';
  const source = new Source(
    text,
    path.resolve(isSource(filepath) ? filepath : filepath + extension),
  );
  const { code, uses, diagnostics, syntaxErrors } = source.analysis;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (code === text && uses.length === 0 && errors.length === 0) return undefined;
  const [error] = [...errors, ...syntaxErrors];
  if (!error) return source;
  const before = text.slice(0, error.start).split('\n');
  const start = { line: before.length, column: before[before.length - 1].length + 1 };
  const message = `${error.message} (${start.line}:${start.column})`;
  throw Object.assign(new SyntaxError(message), { loc: { start } });
}

module.exports = { Source, contains, outermost, sourceOf };
