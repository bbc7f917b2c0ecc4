// The language server of TypeScript 7, as a child that is started again if it dies.
//
// It keeps no state that matters: each question brings the documents that it is about, and those
// that the child does not have yet are sent first.
'use strict';

const { spawn } = require('node:child_process');
const path = require('node:path');
const {
  ErrorCodes,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
  createMessageConnection,
} = require('vscode-languageserver/node');
const { difference } = require('../editor/spans.js');

/** @import { CancellationToken, Connection, InitializeParams } from 'vscode-languageserver' */
/** @import { Shown } from './documents.js' */
/** @import { Ruler } from './ruler.js' */

/** After so many crashes in a minute it stays down. */
const MOST_CRASHES = 5;
const MINUTE_MS = 60_000;

class Writer extends StreamMessageWriter {
  /** It settles when all the messages so far are written, and never fails. */
  written = Promise.resolve();

  /** @type {StreamMessageWriter['write']} */
  write(message) {
    const writing = super.write(message);
    this.written = writing.catch(() => {});
    return writing;
  }
}

/** One life of the child. */
class Child {
  isDead = false;
  /** @type {Map<string, { ruler: Ruler, version: number }>} */
  #documents = new Map();
  /** @type {Map<string, string>} The methods that it has registered with the editor, by id. */
  registrations = new Map();

  /**
   * @param {string} root The folder of the package.
   * @param {() => void} onDeath
   */
  constructor(root, onDeath) {
    const args = [path.join(root, 'bin', 'tsc'), '--lsp', '--stdio'];
    this.process = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    this.writer = new Writer(this.process.stdin);
    this.connection = createMessageConnection(
      new StreamMessageReader(this.process.stdout),
      this.writer,
    );
    const die = () => {
      if (this.isDead) return;
      this.stop();
      onDeath();
    };
    this.process.on('error', die).on('exit', die).stdin.on('error', die);
    this.connection.onClose(die);
  }

  stop() {
    this.isDead = true;
    this.connection.dispose();
    // The script may have a process of its own, which ends with its input.
    this.process.stdin.destroy();
    this.process.kill();
  }

  /** @type {(method: string, params: unknown) => void} */
  notify(method, params) {
    if (!this.isDead) this.connection.sendNotification(method, params).catch(() => {});
  }

  /** @param {Shown} shown */
  show(shown) {
    const wanted = new Set();
    for (const { uri, languageId, ruler } of shown.values()) {
      const { text } = ruler;
      wanted.add(uri);
      const had = this.#documents.get(uri);
      if (had?.ruler.text === text) continue;
      const version = (had?.version ?? 0) + 1;
      if (had) {
        const edit = difference(had.ruler.text, text);
        const contentChanges = [{ range: had.ruler.range(edit), text: edit.text }];
        this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
      } else {
        this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version, text } });
      }
      this.#documents.set(uri, { ruler, version });
    }
    for (const uri of this.#documents.keys()) {
      if (wanted.has(uri)) continue;
      this.#documents.delete(uri);
      this.notify('textDocument/didClose', { textDocument: { uri } });
    }
  }
}

class TypeScript {
  #root;
  #editor;
  #params;
  #onRestart;
  /** @type {Child | undefined} */
  #child;
  /** @type {Promise<any> | undefined} */
  #started;
  /** @type {number[]} */
  #crashes = [];
  /** @type {Map<string, unknown>} What the editor has said that a new child must hear too. */
  #standing = new Map();

  /**
   * @param {string} root The folder of the package.
   * @param {Connection} editor
   * @param {InitializeParams} params
   * @param {() => void} onRestart
   */
  constructor(root, editor, params, onRestart) {
    this.#root = root;
    this.#editor = editor;
    this.#params = params;
    this.#onRestart = onRestart;
  }

  /** Gives its capabilities, or nothing if it does not start. */
  async start() {
    const child = (this.#child = new Child(this.#root, () => this.#restart(child)));
    const { connection, registrations } = child;
    connection.onRequest((method, /** @type {any} */ params, token) => {
      for (const each of params?.registrations ?? []) registrations.set(each.id, each.method);
      for (const { id } of params?.unregisterations ?? []) registrations.delete(id);
      return this.#editor.sendRequest(method, ...(params ? [params, token] : [token]));
    });
    connection.onNotification(
      (method, params) => void this.#editor.sendNotification(method, params),
    );
    connection.listen();
    const started = connection.sendRequest('initialize', this.#params).then(
      (/** @type {any} */ { capabilities }) => {
        for (const [method, params] of this.#standing) child.notify(method, params);
        return capabilities;
      },
      () => (this.#child === child ? undefined : this.#started),
    );
    return (this.#started = started);
  }

  /** @param {Child} dead */
  #restart(dead) {
    const unregisterations = Array.from(dead.registrations, ([id, method]) => ({ id, method }));
    if (unregisterations.length > 0)
      this.#editor.sendRequest('client/unregisterCapability', { unregisterations }).catch(() => {});
    const now = Date.now();
    this.#crashes = [...this.#crashes.filter((time) => now - time < MINUTE_MS), now];
    if (this.#crashes.length < MOST_CRASHES) {
      this.#editor.console.warn('TypeScript has stopped, and is started again.');
      void this.start();
    } else {
      this.#child = this.#started = undefined;
      const message = `TypeScript in ${this.#root} keeps crashing. There are no types until sweet-language-server is restarted.`;
      void this.#editor.sendNotification('window/showMessage', { type: 1, message });
    }
    this.#onRestart();
  }

  stop() {
    this.#child?.stop();
    this.#child = undefined;
  }

  /** @type {(method: string, params: unknown) => void} */
  notify(method, params) {
    if (method === 'initialized' || method === 'workspace/didChangeConfiguration')
      this.#standing.set(method, params);
    const child = this.#child;
    void this.#started?.then(() => child?.notify(method, params));
  }

  /** Waits until the child has been sent what has been asked so far. */
  async sent() {
    await this.#started;
    await this.#child?.writer.written;
  }

  /**
   * A question that a crash has cut short is put once more. Without a child, the answer is null.
   * @param {Shown} shown
   * @param {string} method
   * @param {unknown} params
   * @param {CancellationToken} token
   * @returns {Promise<any>}
   */
  async ask(shown, method, params, token) {
    for (let attempt = 0; attempt < 2; attempt++) {
      await this.#started;
      const child = this.#child;
      if (!child) break;
      try {
        child.show(shown);
        return await child.connection.sendRequest(method, ...(params ? [params, token] : [token]));
      } catch (error) {
        const isOwnAnswer =
          error instanceof ResponseError && error.code !== ErrorCodes.MessageWriteError;
        if (!child.isDead && isOwnAnswer) throw error;
      }
    }
    return null;
  }
}

module.exports = { TypeScript };
