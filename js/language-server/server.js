// Stands between an editor and TypeScript's language server, if there is one.
//
// Each request goes to the feature of its name. One that has none is passed on, with its position
// and its answer mapped.
'use strict';

const { ErrorCodes, ResponseError } = require('vscode-languageserver');
const { version } = require('../../package.json');
const { packagesFor } = require('../editor/catalogue.js');
const { isEditable } = require('../editor/disk.js');
const { Service } = require('../editor/index.js');
const { ACTIONS } = require('./actions.js');
const { COMPLETION } = require('./completion.js');
const { DIAGNOSTICS, Reporter } = require('./diagnostics.js');
const { Documents, fileOf } = require('./documents.js');
const { Exchange } = require('./exchange.js');
const { NAVIGATION } = require('./navigation.js');
const { Settings, paramsForTypeScript } = require('./settings.js');
const { STRUCTURE } = require('./structure.js');
const { TypeScript } = require('./typescript.js');

/** @import { CancellationToken, Connection, InitializeParams } from 'vscode-languageserver' */

/** @typedef {Record<string, (exchange: Exchange) => Promise<any>>} Features */

/** @type {Features} */
const FEATURES = { ...ACTIONS, ...COMPLETION, ...DIAGNOSTICS, ...NAVIGATION, ...STRUCTURE };

/** They are answered for the plugin's files too. */
const BESIDE_PLUGIN = ['workspace/executeCommand', 'textDocument/codeAction'];

class Server {
  service = new Service();
  settings = new Settings();
  /** @type {TypeScript | undefined} */
  typescript;
  #reporter = new Reporter(this);

  /** @param {Connection} connection */
  constructor(connection) {
    this.connection = connection;
    const { workspace } = this.service;
    this.documents = new Documents(connection, this.service, ({ uri }, isOpen) => {
      this.#reporter.schedule(true);
      if (!isOpen && !this.settings.pullsDiagnostics)
        void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    workspace.on('stale', (file, isOwnText) =>
      this.#reporter.schedule(isOwnText && this.documents.open.has(file)),
    );
    this.documents.manager.onDidOpen(({ document }) =>
      this.#includePackageOf(fileOf(document.uri)),
    );
    this.documents.manager.onDidSave(({ document: { uri } }) => {
      const file = fileOf(uri);
      if (file) workspace.changedOnDisk(file);
      this.typescript?.notify('textDocument/didSave', { textDocument: { uri } });
    });
  }

  /**
   * An editor may open a file outside its folders, or have none.
   * @param {string | undefined} file
   */
  #includePackageOf(file) {
    if (!file || this.settings.plugin === true || !isEditable(file)) return;
    const { root, usesMacros } = packagesFor(file);
    if (usesMacros) this.service.workspace.include(root);
  }

  /** @param {InitializeParams} params */
  async initialize(params) {
    const settings = (this.settings = new Settings(params));
    const { workspace } = this.service;
    if (settings.macroTimeout) workspace.macroTimeout = settings.macroTimeout;
    if (settings.plugin !== true) for (const folder of settings.folders) workspace.include(folder);
    if (settings.typescript)
      this.typescript = new TypeScript(
        settings.typescript,
        this.connection,
        paramsForTypeScript(params),
        () => this.#reporter.schedule(false),
      );
    const capabilities = settings.capabilities(await this.typescript?.start());
    return { capabilities, serverInfo: { name: 'sweet-language-server', version } };
  }

  /** @type {(method: string, params: any) => void} */
  hear(method, params) {
    const { workspace } = this.service;
    const changes = method === 'workspace/didChangeWatchedFiles' ? params.changes : [];
    for (const file of changes.flatMap((/** @type {any} */ { uri }) => fileOf(uri) ?? []))
      workspace.changedOnDisk(file);
    this.typescript?.notify(method, params);
  }

  /** @type {(method: string, params: any, token: CancellationToken) => Promise<any>} */
  answer(method, params, token) {
    const done = this.service.workspace.attend(method);
    return this.#dispatch(method, params, token).finally(done);
  }

  /** @type {Server['answer']} */
  async #dispatch(method, params, token) {
    const exchange = new Exchange(this, method, params, token);
    if (this.settings.isLeftToPlugin(exchange.file) && !BESIDE_PLUGIN.includes(method))
      return method in DIAGNOSTICS ? { kind: 'full', items: [] } : null;
    if (Object.hasOwn(FEATURES, method)) return FEATURES[method](exchange);
    if (!this.typescript)
      throw new ResponseError(ErrorCodes.MethodNotFound, `There is no ${method}.`);
    return exchange.mapped(await (params?.position ? exchange.askAtFirst() : exchange.ask()));
  }
}

/** @param {Connection} connection */
function serve(connection) {
  const server = new Server(connection);
  connection.onInitialize((params) => server.initialize(params));
  connection.onRequest((method, params, token) => server.answer(method, params, token));
  connection.onNotification((method, params) => server.hear(method, params));
  connection.onShutdown(() => server.typescript?.stop());
  process.on('exit', () => server.typescript?.stop());
  connection.listen();
}

module.exports = { Server, serve };
