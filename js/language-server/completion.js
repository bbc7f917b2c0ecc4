// Completion and signature help.
'use strict';

const { CompletionItemKind } = require('vscode-languageserver');
const { markdownOf } = require('./navigation.js');

/** @import { Suggestion } from '../editor/types.js' */
/** @import { Exchange } from './exchange.js' */
/** @import { Features } from './server.js' */

const KINDS = {
  word: CompletionItemKind.Keyword,
  macro: CompletionItemKind.Function,
  api: CompletionItemKind.Function,
};

/** @type {Exchange | undefined} An item is resolved in the text that it was offered for. */
let latest;

/** @type {(exchange: Exchange, suggestion: Suggestion) => object} */
function itemOf(exchange, { label, kind, sortText, description, import: from }) {
  const item = {
    label,
    kind: KINDS[kind],
    sortText,
    documentation: description && markdownOf(description),
  };
  if (!from) return kind === 'macro' ? { ...item, detail: 'macro' } : item;
  return {
    ...item,
    detail: `Add import from "${from.specifier}"`,
    labelDetails: { description: from.specifier },
    additionalTextEdits: [{ range: exchange.source().range(from.edit), newText: from.edit.text }],
  };
}

/** @param {Exchange} exchange */
async function complete(exchange) {
  const { file } = exchange;
  if (!file) return exchange.ask();
  const completion = exchange.service.complete(file, exchange.offset);
  const { projection, position } = completion;
  if (projection) exchange.show([[file, projection]]);
  latest = exchange;
  const [answer] = await Promise.all([
    position === undefined
      ? null
      : exchange.ask(projection && { position: exchange.text().position(position) }),
    // They are worked out while TypeScript is busy.
    exchange.sent().then(() => completion.suggestions),
  ]);
  const list = Array.isArray(answer) ? { items: answer } : answer;

  const items = [];
  for (const item of list?.items ?? []) {
    const label = completion.labelFor(item.label, item.sortText ?? '');
    if (label === undefined) continue;
    if (projection && item.textEdit) item.textEdit = exchange.mapped(item.textEdit);
    if (item.additionalTextEdits)
      item.additionalTextEdits = exchange.edits(item.additionalTextEdits);
    items.push(
      label === item.label ? item : { ...item, label, insertText: label, filterText: label },
    );
  }
  const own = completion.suggestionsBeside(items.length, exchange.params.context?.triggerCharacter);
  if (!list && own.length === 0) return null;
  return {
    isIncomplete: list?.isIncomplete ?? false,
    itemDefaults: exchange.mapped(list?.itemDefaults),
    items: [...own.map((each) => itemOf(exchange, each)), ...items],
  };
}

/** @type {Features} */
const COMPLETION = {
  'textDocument/completion': complete,

  async 'completionItem/resolve'(exchange) {
    const item = exchange.params;
    if (!item.data) return item;
    if (!latest?.mapper.projectionOf(latest.file)) return (await exchange.ask()) ?? item;
    const offering = latest;
    exchange.shown = offering.shown;
    const { detail, documentation, additionalTextEdits } = (await exchange.ask()) ?? item;
    const edits =
      additionalTextEdits && !item.additionalTextEdits && offering.edits(additionalTextEdits);
    return {
      ...item,
      ...offering.mapped({ detail, documentation }),
      ...(edits && { additionalTextEdits: edits }),
    };
  },

  async 'textDocument/signatureHelp'(exchange) {
    const { file, view, service } = exchange;
    if (!view) return exchange.ask();
    const { projection, position } = service.draftOfCall(view, exchange.offset);
    if (position === undefined) return null;
    exchange.show([[file, projection]]);
    return exchange.mapped(await exchange.ask({ position: exchange.text().position(position) }));
  },
};

module.exports = { COMPLETION };
