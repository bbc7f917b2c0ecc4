// Hover, definitions, references and rename.
'use strict';

const { LSPErrorCodes, ResponseError } = require('vscode-languageserver');
const {
  describe,
  referencesTo,
  renamingsOf,
  highlightsOf,
  whyNotRenamed,
} = require('../editor/mentions.js');
const { distinct } = require('../editor/spans.js');
const { fileOf } = require('./documents.js');

/** @import { Range } from 'vscode-languageserver' */
/** @import { Description, Renaming } from '../editor/types.js' */
/** @import { Exchange } from './exchange.js' */
/** @import { Features } from './server.js' */

/** @param {Description} description */
const markdownOf = ({ signature, documentation }) => ({
  kind: 'markdown',
  value: `\`\`\`typescript\n${signature}\n\`\`\`\n${documentation}`,
});

/**
 * The edits of a `WorkspaceEdit` in either of its forms, by their URI.
 * @param {any} edit
 * @returns {[string, import('vscode-languageserver').TextEdit[]][]}
 */
const editsByUri = ({ changes, documentChanges }) => [
  ...Object.entries(changes ?? {}),
  ...(documentChanges ?? []).flatMap((/** @type {any} */ { textDocument, edits }) =>
    edits ? [[textDocument.uri, edits]] : [],
  ),
];

/**
 * @template {{ uri: string, range: Range }} Found
 * @param {Exchange} exchange
 * @param {Found[]} found
 * @returns {(Found & Pick<Renaming, 'prefix' | 'suffix'>)[]}
 */
function mentionsOf(exchange, found) {
  const plain = found.filter(({ uri }) => !exchange.hasMacros(uri));
  const inTexts = found
    .filter(({ uri }) => exchange.hasMacros(uri))
    .map((each) => {
      const file = String(fileOf(each.uri));
      return /** @type {Renaming & { each: Found }} */ ({
        file,
        ...exchange.text(file).span(each.range),
        each,
      });
    });
  const mapped = exchange.mapper.mentions(inTexts).map(({ each, prefix, suffix, ...excerpt }) => ({
    ...each,
    ...exchange.location(excerpt),
    prefix,
    suffix,
  }));
  return [...distinct(plain), ...mapped];
}

/** @param {Exchange} exchange */
async function locations(exchange) {
  const found = exchange.mapped(await exchange.askAtAll());
  return distinct(found, (/** @type {any} */ each) => [
    each.targetUri ?? each.uri,
    each.targetSelectionRange ?? each.range,
  ]);
}

/** @param {string} message */
const refusal = (message) => new ResponseError(LSPErrorCodes.RequestFailed, message);

/** @param {{ uri: string, range: Range, newText: string }[]} edits */
function workspaceEditOf(edits) {
  /** @type {Record<string, unknown[]>} */
  const changes = {};
  for (const { uri, range, newText } of edits) (changes[uri] ??= []).push({ range, newText });
  return { changes };
}

/** @param {Exchange} exchange */
async function rename(exchange) {
  const { mention, workspace, params } = exchange;
  if (mention) {
    const reason = whyNotRenamed(workspace, mention, params.newName);
    if (reason) throw refusal(reason);
    const edits = renamingsOf(workspace, mention).map((each) => ({
      ...exchange.location(each),
      newText: (each.prefix ?? '') + params.newName,
    }));
    return workspaceEditOf(edits);
  }
  workspace.settle();
  const answers = await exchange.askAtAll();
  const found = answers
    .flatMap(editsByUri)
    .flatMap(([uri, edits]) => edits.map((edit) => ({ ...edit, uri })));
  if (!found.some(({ uri }) => exchange.hasMacros(uri))) return answers[0] ?? null;
  const edits = mentionsOf(exchange, found).map(({ uri, range, newText, prefix, suffix }) => ({
    uri,
    range,
    newText: (prefix ?? '') + exchange.reword(newText, fileOf(uri)) + (suffix ?? ''),
  }));
  return workspaceEditOf(edits);
}

/**
 * The editor gives an item back as it got it.
 * @param {Exchange} exchange
 */
async function calls(exchange) {
  const { item } = exchange.params;
  const showing = exchange.shown.get(exchange.file);
  const [range, selectionRange] = [item.range, item.selectionRange].map((each) =>
    exchange.cover(each),
  );
  const found = await exchange.ask({
    item: { ...item, uri: showing?.uri ?? item.uri, range, selectionRange },
  });
  return (
    found?.map((/** @type {any} */ call) =>
      exchange.mapped(call, call.from && fileOf(call.from.uri)),
    ) ?? null
  );
}

/** @type {Features} */
const NAVIGATION = {
  async 'textDocument/hover'(exchange) {
    const { mention } = exchange;
    if (!mention) return exchange.mapped(await exchange.askAtFirst());
    const contents = markdownOf(describe(mention.definition));
    return { contents, range: exchange.location(mention).range };
  },

  async 'textDocument/definition'(exchange) {
    const definition = exchange.mention?.definition;
    if (!definition) return locations(exchange);
    return [exchange.location({ file: definition.file, ...definition.name })];
  },
  'textDocument/typeDefinition': locations,
  'textDocument/implementation': locations,

  async 'textDocument/references'(exchange) {
    const { mention, workspace, params } = exchange;
    if (!mention) return mentionsOf(exchange, await exchange.askAtAll());
    return referencesTo(workspace, mention)
      .filter(({ role }) => role !== 'definition' || params.context?.includeDeclaration)
      .map((each) => exchange.location(each));
  },

  async 'textDocument/documentHighlight'(exchange) {
    const { mention, view } = exchange;
    if (view && mention)
      return highlightsOf(view, mention).map((each) => ({ range: exchange.location(each).range }));
    const found = await exchange.askAtAll();
    const mapped = found.map((each) => ({ ...each, range: exchange.written(each.range) }));
    return distinct(
      mapped.filter(({ range }) => range),
      ({ range }) => range,
    );
  },

  async 'textDocument/prepareRename'(exchange) {
    const { mention, workspace } = exchange;
    if (!mention) return exchange.mapped(await exchange.askAtFirst());
    const reason = whyNotRenamed(workspace, mention);
    if (reason) throw refusal(reason);
    return { range: exchange.location(mention).range, placeholder: mention.name };
  },
  'textDocument/rename': rename,

  'callHierarchy/incomingCalls': calls,
  'callHierarchy/outgoingCalls': calls,
};

module.exports = { NAVIGATION, editsByUri, markdownOf };
