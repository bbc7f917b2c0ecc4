// The read-only document beside the source that shows an expansion. Each file has one.
'use strict';

const path = require('node:path');
const vscode = require('vscode');

const SCHEME = 'sweet-expansion';

/** @implements {vscode.TextDocumentContentProvider} */
class ExpansionView {
  /** @type {Map<string, string>} */
  #texts = new Map();
  /** @type {vscode.EventEmitter<vscode.Uri>} */
  #changes = new vscode.EventEmitter();
  onDidChange = this.#changes.event;

  register() {
    return vscode.Disposable.from(
      this.#changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    );
  }

  /** @param {vscode.Uri} uri */
  provideTextDocumentContent(uri) {
    return this.#texts.get(uri.toString()) ?? '';
  }

  /** @param {vscode.Uri} source @param {string} text */
  async show(source, text) {
    const title = `${path.posix.basename(source.path)} (expanded)`;
    const uri = vscode.Uri.joinPath(source, '..', title).with({ scheme: SCHEME });
    this.#texts.set(uri.toString(), text);
    this.#changes.fire(uri);
    const document = await vscode.workspace.openTextDocument(uri);
    // An expansion is a piece of a program. Under a language of its own, nothing underlines it.
    await vscode.languages.setTextDocumentLanguage(document, SCHEME);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }
}

module.exports = { ExpansionView };
