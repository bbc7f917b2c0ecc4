// Fixes, organised imports and other edits, and the commands that expand a use.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { LSPErrorCodes, ResponseError } = require('vscode-languageserver');
const { fileOf } = require('./documents.js');

/** @import { CodeAction, Diagnostic } from 'vscode-languageserver' */
/** @import { Exchange } from './exchange.js' */
/** @import { Features } from './server.js' */

const EXPANSION = 'sweet-rs.expansion';
const SHOW_EXPANSION = 'sweet-rs.showExpansion';
const EXPANDING = 'refactor.expand';
const ABOUT_IMPORTS = /^source\.(?:organize|removeUnused|sort)Imports/;

/** @type {string | undefined} Where expansions are written for the editor to open. */
let folder;

/**
 * Nothing if a part of it is not to the user's own text.
 * @param {Exchange} exchange
 * @param {any} edit A `WorkspaceEdit`.
 */
function workspaceEditOf(exchange, edit) {
  let isWhole = true;
  /** @type {(uri: string, edits: any[]) => [string, any[] | undefined]} */
  const map = (uri, edits) => {
    const file = fileOf(uri) ?? '';
    const mapped = exchange.edits(edits, file);
    isWhole &&= mapped !== undefined;
    return [exchange.hasMacros(uri) ? exchange.uriOf(file) : uri, mapped];
  };
  const changes =
    edit.changes && Object.entries(edit.changes).map(([uri, edits]) => map(uri, edits));
  const documentChanges = edit.documentChanges?.map((/** @type {any} */ change) => {
    if (!change.edits) return change;
    const [uri, edits] = map(change.textDocument.uri, change.edits);
    // TypeScript counts versions of its own.
    return { textDocument: { uri, version: null }, edits };
  });
  return isWhole
    ? { ...edit, changes: changes && Object.fromEntries(changes), documentChanges }
    : undefined;
}

/**
 * @param {Exchange} exchange
 * @param {(action: CodeAction) => boolean} isWanted
 */
async function actionsOfTypeScript(exchange, isWanted) {
  const { range, context } = exchange.params;
  /** @type {Map<string, Diagnostic>} The editor's, by what TypeScript is told. */
  const originals = new Map();
  /** @param {Diagnostic} diagnostic */
  const keyOf = ({ range: { start }, code }) => `${start.line} ${start.character} ${code}`;
  const diagnostics = context.diagnostics.flatMap((/** @type {Diagnostic} */ diagnostic) => {
    const projection = exchange.mapper.projectionOf(exchange.file);
    const copy = projection?.copiesOf(exchange.source().span(diagnostic.range))[0];
    if (projection && !copy) return [];
    const moved = copy ? { ...diagnostic, range: exchange.text().range(copy) } : diagnostic;
    originals.set(keyOf(moved), diagnostic);
    return [moved];
  });
  /** @type {CodeAction[] | null} */
  const actions = await exchange.ask({
    range: exchange.cover(range),
    context: { ...context, diagnostics },
  });
  return (actions ?? []).filter(isWanted).flatMap((action) => {
    const edit = action.edit && workspaceEditOf(exchange, action.edit);
    if (action.edit && !edit) return [];
    const fixed = action.diagnostics?.flatMap((each) => originals.get(keyOf(each)) ?? []);
    return [{ ...action, title: exchange.reword(action.title), edit, diagnostics: fixed }];
  });
}

/** @param {Exchange} exchange */
async function codeActions(exchange) {
  const { file, view, params, service, settings } = exchange;
  if (!view) return actionsOfTypeScript(exchange, () => true);
  /** @type {string[] | undefined} */
  const only = params.context.only;
  /** @type {CodeAction[]} */
  const actions = await actionsOfTypeScript(exchange, ({ kind = '' }) => !ABOUT_IMPORTS.test(kind));
  const skeleton =
    only?.some((kind) => kind === 'source' || ABOUT_IMPORTS.test(kind)) && service.skeletonOf(file);
  if (skeleton) {
    exchange.show([[file, skeleton]]);
    actions.push(
      ...(await actionsOfTypeScript(exchange, ({ kind = '' }) => ABOUT_IMPORTS.test(kind))),
    );
  }

  const position = params.range.start;
  const isWanted =
    settings.offersExpansion && (only?.some((kind) => EXPANDING.startsWith(kind)) ?? true);
  if (!isWanted || !view.analysis.useAt(exchange.source().offset(position))) return actions;
  for (const step of [false, true]) {
    const title = step ? 'Expand macro by one step' : 'Expand macro';
    const argument = { uri: params.textDocument.uri, position, step };
    const command = { title, command: SHOW_EXPANSION, arguments: [argument] };
    actions.push({ title, kind: EXPANDING, command });
  }
  return actions;
}

/** @param {Exchange} exchange */
async function executeCommand(exchange) {
  const { command, arguments: [{ uri, position, step } = Object()] = [] } = exchange.params;
  if (command !== EXPANSION && command !== SHOW_EXPANSION) return exchange.ask();
  const file = typeof uri === 'string' && position && fileOf(uri);
  if (!file)
    throw new ResponseError(
      LSPErrorCodes.RequestFailed,
      `${command} takes { uri, position } of a file.`,
    );
  const source = exchange.source(file);
  const found = exchange.service.expand(file, source.offset(position), Boolean(step));
  if (!found) return null;
  const { use, text, failure } = found;
  if (text === undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, failure);
  if (command === SHOW_EXPANSION) show(exchange, file, text);
  return { macro: use.definition.macro, range: source.range(use), text };
}

/** @type {(exchange: Exchange, file: string, text: string) => void} */
function show({ connection, settings }, file, text) {
  if (!settings.showsDocuments)
    return void connection.sendNotification('window/showMessage', { type: 3, message: text });
  if (!folder) {
    const made = (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-')));
    process.on('exit', () => fs.rmSync(made, { recursive: true, force: true }));
  }
  // An editor would not read a file again that it has open.
  const name = `expansion-${fs.readdirSync(folder).length + 1}${path.extname(file).replace('.sjs', '.js')}`;
  fs.writeFileSync(path.join(folder, name), `// @ts-nocheck\n${text}\n`);
  const uri = pathToFileURL(path.join(folder, name)).href;
  connection.sendRequest('window/showDocument', { uri, takeFocus: true }).catch(() => {});
}

/** @param {Exchange} exchange */
async function format(exchange) {
  const { range, position } = exchange.params;
  const edits = position
    ? await exchange.askAtFirst()
    : await exchange.ask(range && { range: exchange.cover(range) });
  return edits && exchange.edits(edits, exchange.file, 'formatting');
}

/** @type {Features} */
const ACTIONS = {
  'textDocument/codeAction': codeActions,
  'workspace/executeCommand': executeCommand,
  'textDocument/formatting': format,
  'textDocument/rangeFormatting': format,
  'textDocument/onTypeFormatting': format,

  async 'workspace/willRenameFiles'(exchange) {
    exchange.show(exchange.service.skeletons());
    const edit = await exchange.ask();
    return edit && workspaceEditOf(exchange, edit);
  },
};

module.exports = { ACTIONS, COMMANDS: [EXPANSION, SHOW_EXPANSION], EXPANDING };
