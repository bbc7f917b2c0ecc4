// The language server, which is here only to expand: the plugin in tsserver gives all the rest.
// So it starts at the first command, and one runs at a time, that of the project last asked about.
'use strict';

const vscode = require('vscode');
const {
  ExecuteCommandRequest,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
} = require('vscode-languageclient/node');

const LANGUAGES = ['javascript', 'javascriptreact', 'typescript', 'typescriptreact'];

class Server {
  #log = vscode.window.createOutputChannel('sweet-rs', { log: true });
  /** @type {{ module: string, client: LanguageClient } | undefined} */
  #running;

  /**
   * Gives `null` where there is no use.
   * @param {string} module the server's script
   * @param {vscode.TextEditor} editor
   * @param {boolean} step
   * @returns {Promise<{ macro: string, text: string } | null>}
   */
  async expansion(module, { document, selection }, step) {
    const client = await this.#clientFor(module, document.uri);
    const { textDocument, position } = client.code2ProtocolConverter.asTextDocumentPositionParams(
      document,
      selection.start,
    );
    return client.sendRequest(ExecuteCommandRequest.type, {
      command: 'sweet-rs.expansion',
      arguments: [{ uri: textDocument.uri, position, step }],
    });
  }

  /** @param {string} module @param {vscode.Uri} file */
  async #clientFor(module, file) {
    if (this.#running?.module !== module || this.#running.client.needsStart()) await this.stop();
    this.#running ??= {
      module,
      client: new LanguageClient(
        'sweet-rs',
        { module, transport: TransportKind.stdio },
        {
          documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })),
          workspaceFolder: vscode.workspace.getWorkspaceFolder(file),
          initializationOptions: { plugin: true },
          outputChannel: this.#log,
          revealOutputChannelOn: RevealOutputChannelOn.Never,
        },
      ),
    };
    const { client } = this.#running;
    await client.start();
    return client;
  }

  async stop() {
    const client = this.#running?.client;
    this.#running = undefined;
    await client?.dispose().catch((error) => this.#log.warn(error.message));
  }

  async dispose() {
    await this.stop();
    this.#log.dispose();
  }
}

module.exports = { LANGUAGES, Server };
