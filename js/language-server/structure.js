// Outlines, folds, inlay hints and colours.
'use strict';

const { SemanticTokensBuilder, SymbolKind } = require('vscode-languageserver');
const { mentionsIn, ownDefinitions } = require('../editor/mentions.js');
const { distinct } = require('../editor/spans.js');
const { extentOf, foldsOf, hintOffset } = require('../editor/structure.js');
const { fileOf } = require('./documents.js');

/** @import { DocumentSymbol, FoldingRange, InlayHint, SymbolInformation } from 'vscode-languageserver' */
/** @import { View } from '../checking/view.js' */
/** @import { Definition, Span } from '../editor/types.js' */
/** @import { Exchange } from './exchange.js' */
/** @import { Features } from './server.js' */

/** @type {Set<SymbolKind>} */
const VARIABLES = new Set([SymbolKind.Variable, SymbolKind.Constant]);

/** @type {(exchange: Exchange, definition: Definition) => SymbolInformation} */
const informationOn = (exchange, definition) => ({
  name: definition.macro,
  kind: SymbolKind.Function,
  location: exchange.location(definition),
});

/**
 * A symbol that a macro has named leaves its children in its place.
 * @type {(exchange: Exchange, view: View, symbols: DocumentSymbol[]) => DocumentSymbol[]}
 */
function writtenSymbols(exchange, view, symbols) {
  const source = exchange.source();
  const written = symbols.flatMap((symbol) => {
    const children = writtenSymbols(exchange, view, symbol.children ?? []);
    const selectionRange = exchange.written(symbol.selectionRange);
    if (!selectionRange) return children;
    const extent = extentOf(view, {
      span: source.span(exchange.range(symbol.range)),
      name: source.span(selectionRange),
      isPlainVariable: children.length === 0 && VARIABLES.has(symbol.kind),
    });
    const name = exchange.reword(symbol.name);
    return [{ ...symbol, name, range: source.range(extent), selectionRange, children }];
  });
  return distinct(written, ({ selectionRange }) => selectionRange);
}

/** @type {(exchange: Exchange, symbols: SymbolInformation[]) => SymbolInformation[]} */
const writtenInformation = (exchange, symbols) =>
  symbols.flatMap((symbol) => {
    if (!exchange.hasMacros(symbol.location.uri)) return [symbol];
    const file = String(fileOf(symbol.location.uri));
    const name = exchange.reword(symbol.name, file);
    const location = exchange.mapped(symbol.location);
    const { start, end } = exchange.source(file).span(location.range);
    const isWritten = exchange.workspace.sourceOf(file).slice(start, end).includes(name);
    return isWritten ? [{ ...symbol, name, location }] : [];
  });

/** @param {Exchange} exchange */
async function outline(exchange) {
  const { view } = exchange;
  const found = await exchange.ask();
  if (!view) return found;
  const macros = ownDefinitions(view);
  if (!exchange.settings.nestsSymbols)
    return [
      ...macros.map((each) => informationOn(exchange, each)),
      ...writtenInformation(exchange, found ?? []),
    ];
  const source = exchange.source();
  const own = macros.map((each) => ({
    name: each.macro,
    detail: each.kind,
    kind: SymbolKind.Function,
    range: source.range(each),
    selectionRange: source.range(each.name),
  }));
  return [...own, ...writtenSymbols(exchange, view, found ?? [])].sort(
    (a, b) => source.offset(a.range.start) - source.offset(b.range.start),
  );
}

/** @param {Exchange} exchange */
async function folds(exchange) {
  const { view, mapper, file } = exchange;
  /** @type {FoldingRange[] | null} */
  const found = await exchange.ask();
  if (!view) return found;
  const [source, text] = [exchange.source(), exchange.text()];
  const mapped = (found ?? []).flatMap(({ startLine, endLine, startCharacter, kind }) => {
    const lineEnd = (/** @type {number} */ line) => text.offset({ line, character: Infinity });
    const start =
      startCharacter === undefined
        ? lineEnd(startLine) - 1
        : text.offset({ line: startLine, character: startCharacter });
    const opener = mapper.written(file, { start, end: start + 1 });
    if (!opener || (view.analysis.useAt(opener.start)?.end ?? 0) > opener.end) return [];
    // The line after the fold has its closer, if the editor folds whole lines.
    const end = mapper.span(file, { start: lineEnd(endLine) - 1, end: lineEnd(endLine) }).end;
    return [
      { startLine: source.position(opener.start).line, endLine: source.position(end).line, kind },
    ];
  });
  const own = foldsOf(view).map((group) => {
    const { start, end } = source.range(group);
    return { startLine: start.line, endLine: end.line - 1 };
  });
  const all = [...mapped, ...own].filter(({ startLine, endLine }) => startLine < endLine);
  return distinct(all, ({ startLine }) => startLine).sort((a, b) => a.startLine - b.startLine);
}

/** @param {Exchange} exchange */
async function inlayHints(exchange) {
  /** @type {InlayHint[] | null} */
  const found = await exchange.ask({ range: exchange.cover(exchange.params.range) });
  const projection = exchange.mapper.projectionOf(exchange.file);
  if (!found || !projection) return exchange.mapped(found);
  const hints = found.flatMap((hint) => {
    const offset = hintOffset(projection, exchange.text().offset(hint.position));
    if (offset === undefined) return [];
    return [
      {
        ...exchange.mapped(hint),
        position: exchange.source().position(offset),
        textEdits: undefined,
      },
    ];
  });
  return distinct(hints, ({ position }) => position);
}

/** @param {Exchange} exchange */
async function colours(exchange) {
  const { view, params, mapper, file } = exchange;
  const found = await exchange.ask(params.range && { range: exchange.cover(params.range) });
  if (!view) return found;
  const type = exchange.settings.macroTokenType;
  /** @type {Map<number, Span & { type: number, modifiers: number }>} */
  const tokens = new Map();
  for (const { start, end } of mentionsIn(view))
    tokens.set(start, { start, end, type, modifiers: 0 });
  const data = found?.data ?? [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    line += data[at];
    character = data[at + 1] + (data[at] === 0 ? character : 0);
    const start = exchange.text().offset({ line, character });
    const span = mapper.written(file, { start, end: start + data[at + 2] });
    if (span && !tokens.has(span.start))
      tokens.set(span.start, { ...span, type: data[at + 3], modifiers: data[at + 4] });
  }
  const builder = new SemanticTokensBuilder();
  for (const token of [...tokens.values()].sort((a, b) => a.start - b.start)) {
    const { line, character } = exchange.source().position(token.start);
    builder.push(line, character, token.end - token.start, token.type, token.modifiers);
  }
  return { data: builder.build().data };
}

/** @type {Features} */
const STRUCTURE = {
  'textDocument/documentSymbol': outline,
  'textDocument/foldingRange': folds,
  'textDocument/inlayHint': inlayHints,
  'textDocument/semanticTokens/full': colours,
  'textDocument/semanticTokens/range': colours,

  async 'workspace/symbol'(exchange) {
    const found = writtenInformation(exchange, (await exchange.ask()) ?? []).filter(
      ({ location }) => !exchange.workspace.isOfSweet(fileOf(location.uri) ?? ''),
    );
    const macros = exchange.service.findDefinitions(exchange.params.query);
    return [...macros.map((each) => informationOn(exchange, each)), ...found];
  },

  /** A skeleton has the source's offsets, so that every position has an answer. */
  async 'textDocument/selectionRange'(exchange) {
    const skeleton = exchange.service.skeletonOf(exchange.file);
    if (skeleton) exchange.show([[exchange.file, skeleton]]);
    return exchange.mapped(await exchange.ask());
  },

  async 'textDocument/codeLens'(exchange) {
    /** @type {import('vscode-languageserver').CodeLens[] | null} */
    const found = await exchange.ask();
    const lenses = found?.map((lens) => ({ ...lens, range: exchange.written(lens.range) }));
    return lenses?.filter(({ range }) => range) ?? null;
  },

  async 'codeLens/resolve'(exchange) {
    const { range, data } = exchange.params;
    exchange.file = fileOf(data?.uri ?? '') ?? '';
    return { ...(await exchange.ask({ range: exchange.cover(range) })), range, data };
  },
};

module.exports = { STRUCTURE };
