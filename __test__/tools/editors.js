// Two editors with the same methods: one talks to sweet-language-server, the other to tsserver.
//
// A place is `{ file, offset }`, with the file relative to the project. Spans have `start` and `end`.
'use strict';

const { spawn } = require('node:child_process');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { StreamMessageReader, createMessageConnection } = require('vscode-languageserver/node');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { difference } = require('../../js/editor/spans.js');
const { ROOT, env } = require('./project.js');

const SERVER = path.join(ROOT, require('../../package.json').bin['sweet-language-server']);
/** No sound macro runs out of this, however busy the machine is. */
const AMPLE_MS = 120_000;
const TOKEN_TYPES = ['class', 'enum', 'interface', 'namespace', 'typeParameter', 'type', 'parameter', 'variable', 'enumMember', 'property', 'function', 'method'];

class Editor {
  texts = new Map();

  constructor(project, args) {
    this.project = project;
    this.process = spawn(process.execPath, args, { cwd: project.root, env, stdio: ['pipe', 'pipe', 'inherit'] });
  }

  textOf(file) {
    return this.texts.get(file) ?? this.project.read(file);
  }

  document(file) {
    return TextDocument.create('', '', 0, this.textOf(file));
  }

  /** The files that some `{ file, start, end, text }` would leave. */
  edited(edits) {
    const files = {};
    for (const { file, start, end, text } of edits.toReversed().sort((a, b) => b.start - a.start)) {
      files[file] ??= this.textOf(file);
      files[file] = files[file].slice(0, start) + text + files[file].slice(end);
    }
    return files;
  }

  stop() {
    this.process.kill();
  }
}

class LanguageClient extends Editor {
  #version = 0;
  /** What the server has sent of its own accord, as `[method, params]`. */
  heard = [];

  static async start(project, { options, pulls = true, flags = [], args = [SERVER, '--stdio'] } = {}) {
    const client = new LanguageClient(project, [...flags, ...args]);
    const connection = (client.connection = createMessageConnection(client.process.stdout, client.process.stdin));
    const settings = { inlayHints: { parameterNames: { enabled: 'all' }, variableTypes: { enabled: true } } };
    connection.onNotification((method, params) => client.heard.push([method, params]));
    connection.onRequest((method, params) => {
      client.heard.push([method, params]);
      return method === 'workspace/configuration' ? params.items.map(() => settings) : null;
    });
    connection.listen();
    const textDocument = {
      diagnostic: pulls ? { relatedInformation: true } : undefined,
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      foldingRange: { lineFoldingOnly: true },
      semanticTokens: { requests: { full: true }, formats: ['relative'], tokenTypes: TOKEN_TYPES, tokenModifiers: [] },
    };
    const capabilities = { textDocument, workspace: { configuration: true, diagnostics: { refreshSupport: true } }, window: { showDocument: { support: true } } };
    const initializationOptions = { macroTimeout: AMPLE_MS, ...options };
    ({ capabilities: client.capabilities } = await client.ask('initialize', { processId: process.pid, rootUri: client.uri('.'), capabilities, initializationOptions }));
    await connection.sendNotification('initialized', {});
    return client;
  }

  stop() {
    this.connection.dispose();
    this.process.stdin.end();
  }

  ask = (method, params) => this.connection.sendRequest(method, params);
  uri = (file) => pathToFileURL(this.project.path(file)).href;
  about = (file) => ({ textDocument: { uri: this.uri(file) } });
  at = ({ file, offset }) => ({ ...this.about(file), position: this.document(file).positionAt(offset) });
  #range = ({ file, start, end }) => ({ start: this.document(file).positionAt(start), end: this.document(file).positionAt(end) });
  #whole = (file) => ({ ...this.about(file), range: this.#range({ file, start: 0, end: Infinity }) });

  #span(uri, range) {
    const file = path.relative(this.project.root, fileURLToPath(uri)).replaceAll(path.sep, '/');
    return { file, start: this.document(file).offsetAt(range.start), end: this.document(file).offsetAt(range.end) };
  }

  #applied({ changes = {}, documentChanges = [] }) {
    const all = [...Object.entries(changes), ...documentChanges.filter(({ edits }) => edits).map(({ textDocument, edits }) => [textDocument.uri, edits])];
    return this.edited(all.flatMap(([uri, edits]) => edits.map(({ range, newText }) => ({ ...this.#span(uri, range), text: newText }))));
  }

  show(file, text) {
    const textDocument = { uri: this.uri(file), version: ++this.#version };
    const isOpen = this.texts.has(file);
    this.texts.set(file, text);
    return isOpen
      ? this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
      : this.connection.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, languageId: 'typescript', text } });
  }

  /** As `show`, but an open file is sent only what has changed. */
  retype(file, text) {
    if (!this.texts.has(file)) return this.show(file, text);
    const edit = difference(this.textOf(file), text);
    const contentChanges = [{ range: this.#range({ file, ...edit }), text: edit.text }];
    this.texts.set(file, text);
    return this.connection.sendNotification('textDocument/didChange', { textDocument: { uri: this.uri(file), version: ++this.#version }, contentChanges });
  }

  close(file) {
    this.texts.delete(file);
    return this.connection.sendNotification('textDocument/didClose', this.about(file));
  }

  async diagnostics(file) {
    const { items } = await this.ask('textDocument/diagnostic', this.about(file));
    const severities = ['error', 'warning', 'message', 'suggestion'];
    return items.map((raw) => ({ ...this.#span(this.uri(file), raw.range), message: raw.message, severity: severities[raw.severity - 1], raw }));
  }

  async hover(place) {
    return (await this.ask('textDocument/hover', this.at(place)))?.contents.value;
  }

  async completions(place) {
    const list = await this.ask('textDocument/completion', this.at(place));
    return (list?.items ?? []).map((raw) => ({ label: raw.label, raw }));
  }

  async importsOf({ file }, { raw }) {
    const { additionalTextEdits = [] } = await this.ask('completionItem/resolve', raw);
    return this.#applied({ changes: { [this.uri(file)]: additionalTextEdits } })[file];
  }

  async signature(place) {
    const help = await this.ask('textDocument/signatureHelp', this.at(place));
    return help ? [help.signatures[0].label, help.activeParameter ?? help.signatures[0].activeParameter] : undefined;
  }

  async definitions(place) {
    return (await this.ask('textDocument/definition', this.at(place))).map(({ uri, range }) => this.#span(uri, range));
  }

  async references(place) {
    const found = await this.ask('textDocument/references', { ...this.at(place), context: { includeDeclaration: true } });
    return found.map(({ uri, range }) => this.#span(uri, range));
  }

  async highlights(place) {
    return (await this.ask('textDocument/documentHighlight', this.at(place))).map(({ range }) => this.#span(this.uri(place.file), range));
  }

  async rename(place, newName) {
    await this.ask('textDocument/prepareRename', this.at(place));
    return this.#applied(await this.ask('textDocument/rename', { ...this.at(place), newName }));
  }

  async renameFile(from, to) {
    return this.#applied(await this.ask('workspace/willRenameFiles', { files: [{ oldUri: this.uri(from), newUri: this.uri(to) }] }));
  }

  async fixes({ file, raw }) {
    const actions = await this.ask('textDocument/codeAction', { ...this.about(file), range: raw.range, context: { diagnostics: [raw], only: ['quickfix'] } });
    return actions.map(({ edit }) => this.#applied(edit)[file]);
  }

  async organize(file) {
    const [action] = await this.ask('textDocument/codeAction', { ...this.#whole(file), context: { diagnostics: [], only: ['source.organizeImports'] } });
    return this.#applied(action.edit)[file];
  }

  async format(file) {
    const edits = await this.ask('textDocument/formatting', { ...this.about(file), options: { tabSize: 2, insertSpaces: true } });
    return this.#applied({ changes: { [this.uri(file)]: edits } })[file];
  }

  async outline(file) {
    const names = (symbols) => symbols.flatMap(({ name, children = [] }) => [name, ...names(children)]);
    return names(await this.ask('textDocument/documentSymbol', this.about(file)));
  }

  /** The spans of the items that have no others in them. */
  async leaves(file) {
    const spans = ({ range, children = [] }) => (children.length > 0 ? children.flatMap(spans) : [this.#span(this.uri(file), range)]);
    return (await this.ask('textDocument/documentSymbol', this.about(file))).flatMap(spans);
  }

  async search(query) {
    return (await this.ask('workspace/symbol', { query })).map(({ name }) => name);
  }

  /** The first line of each, from 0. */
  async folds(file) {
    return (await this.ask('textDocument/foldingRange', this.about(file))).map(({ startLine }) => startLine);
  }

  async hints(file) {
    const hints = await this.ask('textDocument/inlayHint', this.#whole(file));
    return hints.map(({ position, label }) => [this.document(file).offsetAt(position), label.map?.(({ value }) => value).join('') ?? label]);
  }

  async colours(file) {
    const { data } = await this.ask('textDocument/semanticTokens/full', this.about(file));
    const tokens = [];
    for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
      line += data[at];
      character = data[at + 1] + (data[at] ? 0 : character);
      const start = this.document(file).offsetAt({ line, character });
      tokens.push({ file, start, end: start + data[at + 2], type: this.capabilities.semanticTokensProvider.legend.tokenTypes[data[at + 3]] });
    }
    return tokens;
  }
}

class TsserverClient extends Editor {
  #waiting = new Map();
  #requests = 0;
  events = [];

  static async start(project, { macroTimeout = AMPLE_MS, flags = [], args = ['--globalPlugins', 'sweet-rs/tsserver'] } = {}) {
    const script = project.path('node_modules/typescript/lib/tsserver.js');
    const client = new TsserverClient(project, [...flags, script, '--disableAutomaticTypingAcquisition', '--pluginProbeLocations', project.root, ...args]);
    new StreamMessageReader(client.process.stdout).listen((message) => {
      if (message.type === 'event') client.events.push(message);
      else client.#waiting.get(message.request_seq)(message);
    });
    await client.ask('configurePlugin', { pluginName: 'sweet-rs/tsserver', configuration: { macroTimeout } });
    const preferences = { includeCompletionsForModuleExports: true, includeCompletionsWithInsertText: true, providePrefixAndSuffixTextForRename: true, includeInlayParameterNameHints: 'all', includeInlayVariableTypeHints: true };
    await client.ask('configure', { preferences, formatOptions: { indentSize: 2 } });
    return client;
  }

  async ask(command, args) {
    const seq = ++this.#requests;
    this.process.stdin.write(`${JSON.stringify({ seq, type: 'request', command, arguments: args })}\n`);
    const { success, message, body } = await new Promise((resolve) => this.#waiting.set(seq, resolve));
    this.#waiting.delete(seq);
    if (!success && message !== 'No content available.') throw new Error(message);
    return body;
  }

  about = (file) => ({ file: this.project.path(file) });
  #offset = (file, { line, offset }) => this.document(file).offsetAt({ line: line - 1, character: offset - 1 });

  at({ file, offset }) {
    const { line, character } = this.document(file).positionAt(offset);
    return { ...this.about(file), line: line + 1, offset: character + 1 };
  }

  #span(name, { start, end }) {
    const file = path.relative(this.project.root, name).replaceAll(path.sep, '/');
    return { file, start: this.#offset(file, start), end: this.#offset(file, end) };
  }

  #applied(changes) {
    return this.edited(changes.flatMap(({ fileName, textChanges }) => textChanges.map((change) => ({ ...this.#span(fileName, change), text: change.newText }))));
  }

  show(file, text) {
    const end = this.texts.has(file) && this.at({ file, offset: Infinity });
    this.texts.set(file, text);
    if (!end) return this.ask('updateOpen', { openFiles: [{ ...this.about(file), fileContent: text, projectRootPath: this.project.root }] });
    return this.ask('updateOpen', { changedFiles: [{ fileName: end.file, textChanges: [{ start: { line: 1, offset: 1 }, end, newText: text }] }] });
  }

  retype(file, text) {
    if (!this.texts.has(file)) return this.show(file, text);
    const edit = difference(this.textOf(file), text);
    const [start, end] = [edit.start, edit.end].map((offset) => this.at({ file, offset }));
    this.texts.set(file, text);
    return this.ask('updateOpen', { changedFiles: [{ fileName: end.file, textChanges: [{ start, end, newText: edit.text }] }] });
  }

  close(file) {
    this.texts.delete(file);
    return this.ask('updateOpen', { closedFiles: [this.project.path(file)] });
  }

  async diagnostics(file, kinds = ['syntactic', 'semantic', 'suggestion']) {
    const found = await Promise.all(kinds.map((kind) => this.ask(`${kind}DiagnosticsSync`, this.about(file))));
    return found.flat().map((raw) => ({ ...this.#span(this.project.path(file), raw), message: raw.text, severity: raw.category, raw }));
  }

  async hover(place) {
    const info = await this.ask('quickinfo', this.at(place));
    return info && `${info.displayString}\n${info.documentation}`;
  }

  async completions(place) {
    return ((await this.ask('completionInfo', this.at(place)))?.entries ?? []).map((raw) => ({ label: raw.name, raw }));
  }

  async importsOf(place, { raw: { name, source, data } }) {
    const [{ codeActions = [] }] = await this.ask('completionEntryDetails', { ...this.at(place), entryNames: [{ name, source, data }] });
    return this.#applied(codeActions.flatMap(({ changes }) => changes))[place.file];
  }

  async signature(place) {
    const help = await this.ask('signatureHelp', this.at(place));
    if (!help) return undefined;
    const spell = (parts) => parts.map(({ text }) => text).join('');
    const [{ prefixDisplayParts, parameters, suffixDisplayParts }] = help.items;
    return [spell(prefixDisplayParts) + parameters.map(({ displayParts }) => spell(displayParts)).join(', ') + spell(suffixDisplayParts), help.argumentIndex];
  }

  async definitions(place) {
    return (await this.ask('definitionAndBoundSpan', this.at(place))).definitions.map((each) => this.#span(each.file, each));
  }

  async references(place) {
    return (await this.ask('references', this.at(place))).refs.map((each) => this.#span(each.file, each));
  }

  async highlights(place) {
    const found = await this.ask('documentHighlights', { ...this.at(place), filesToSearch: [this.project.path(place.file)] });
    return found.flatMap(({ file, highlightSpans }) => highlightSpans.map((each) => this.#span(file, each)));
  }

  async rename(place, newName) {
    const { info, locs } = await this.ask('rename', this.at(place));
    if (!info.canRename) throw new Error(info.localizedErrorMessage);
    const changeOf = (each) => ({ ...each, newText: (each.prefixText ?? '') + newName + (each.suffixText ?? '') });
    return this.#applied(locs.map(({ file, locs }) => ({ fileName: file, textChanges: locs.map(changeOf) })));
  }

  async renameFile(from, to) {
    return this.#applied(await this.ask('getEditsForFileRename', { oldFilePath: this.project.path(from), newFilePath: this.project.path(to) }));
  }

  async fixes({ file, raw: { start, end, code } }) {
    const fixes = await this.ask('getCodeFixes', { ...this.about(file), startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset, errorCodes: [code] });
    return fixes.map(({ changes }) => this.#applied(changes)[file]);
  }

  async organize(file) {
    return this.#applied(await this.ask('organizeImports', { scope: { type: 'file', args: this.about(file) } }))[file];
  }

  async format(file) {
    const { line, offset } = this.at({ file, offset: Infinity });
    const textChanges = await this.ask('format', { ...this.at({ file, offset: 0 }), endLine: line, endOffset: offset });
    return this.#applied([{ fileName: this.project.path(file), textChanges }])[file];
  }

  async outline(file) {
    const names = ({ childItems = [] }) => childItems.flatMap((item) => [item.text, ...names(item)]);
    return names(await this.ask('navtree', this.about(file)));
  }

  async leaves(file) {
    const spansOf = ({ spans, childItems = [] }) => (childItems.length > 0 ? childItems.flatMap(spansOf) : [this.#span(this.project.path(file), spans[0])]);
    return spansOf(await this.ask('navtree', this.about(file)));
  }

  async search(searchValue) {
    return (await this.ask('navto', { searchValue })).map(({ name }) => name);
  }

  async folds(file) {
    return (await this.ask('getOutliningSpans', this.about(file))).map(({ textSpan }) => textSpan.start.line - 1);
  }

  async hints(file) {
    const hints = await this.ask('provideInlayHints', { ...this.about(file), start: 0, length: this.textOf(file).length });
    return hints.map(({ position, text }) => [this.#offset(file, position), text]);
  }

  async colours(file) {
    const { spans } = await this.ask('encodedSemanticClassifications-full', { ...this.about(file), start: 0, length: this.textOf(file).length, format: '2020' });
    return Array.from({ length: spans.length / 3 }, (_, index) => spans.slice(3 * index)).map(([start, length, kind]) => ({ file, start, end: start + length, type: TOKEN_TYPES[(kind >> 8) - 1] }));
  }
}

module.exports = { LanguageClient, TsserverClient };
