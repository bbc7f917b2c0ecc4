// The editor's documents, and what TypeScript is shown for them.
//
// TypeScript reads the disk for itself. So every file with macros is open there, even if the
// editor has not opened it.
'use strict';

const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { TextDocuments } = require('vscode-languageserver');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { checkedName, manifestForChecker } = require('../checking/names.js');
const { readIfPresent } = require('../files/decode.js');
const { isInstalled, isTypeScript } = require('../files/kinds.js');
const { packageOf } = require('../files/packages.js');
const { Ruler } = require('./ruler.js');

/** @import { Connection } from 'vscode-languageserver' */
/** @import { Service } from '../editor/index.js' */
/** @import { Projection } from '../editor/projection.js' */

/**
 * @typedef {{ uri: string, languageId: string, ruler: Ruler, projection?: Projection }} Showing
 * @typedef {ReadonlyMap<string, Showing>} Shown By file, or by URI for what is no file.
 */

/**
 * The user's file, also for the name that TypeScript has for it.
 * @param {string} uri
 */
function fileOf(uri) {
  if (!uri.startsWith('file:')) return undefined;
  const file = path.resolve(fileURLToPath(uri)).replace(/\.sjs\.js$/, '.sjs');
  return file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** @type {(file: string, projection: Projection) => Showing} */
function showing(file, projection) {
  const language = isTypeScript(file) ? 'typescript' : 'javascript';
  return {
    uri: pathToFileURL(checkedName(file)).href,
    languageId: /x$/i.test(file) ? `${language}react` : language,
    ruler: new Ruler(projection.text),
    projection,
  };
}

/**
 * A package's manifest may name `.sjs` files, which TypeScript knows by other names.
 * @type {(shown: Map<string, Showing>, module: string) => void}
 */
function showManifest(shown, module) {
  const file = path.join(packageOf(module).root, 'package.json');
  const json = readIfPresent(file)?.toString();
  if (!json?.includes('.sjs"')) return;
  const ruler = new Ruler(manifestForChecker(json));
  shown.set(file, { uri: pathToFileURL(file).href, languageId: 'json', ruler });
}

class Documents {
  #service;
  /** @type {Map<string, TextDocument>} With the keys of `Shown`, the last edited last. */
  open = new Map();
  /** @type {Shown} */
  #shown = new Map();
  /** @type {Set<string>} */
  #stale = new Set();

  /**
   * @param {Connection} connection
   * @param {Service} service
   * @param {(document: TextDocument, isOpen: boolean) => void} onChange
   */
  constructor(connection, service, onChange) {
    this.#service = service;
    service.workspace.on('stale', (file) => this.#stale.add(file));
    service.workspace.on('found', (file) => this.#stale.add(file));
    /** @type {(document: TextDocument, isOpen: boolean) => void} */
    const note = (document, isOpen) => {
      const file = fileOf(document.uri);
      const key = file ?? document.uri;
      this.open.delete(key);
      if (isOpen) this.open.set(key, document);
      this.#stale.add(key);
      if (file) service.workspace.edit(file, isOpen ? document.getText() : undefined);
      onChange(document, isOpen);
    };
    this.manager = new TextDocuments(TextDocument);
    this.manager.onDidChangeContent(({ document }) => note(document, true));
    this.manager.onDidClose(({ document }) => note(document, false));
    this.manager.listen(connection);
  }

  /**
   * As the editor spells it.
   * @param {string} file
   */
  uriOf(file) {
    return this.open.get(file)?.uri ?? pathToFileURL(file).href;
  }

  /**
   * @param {Map<string, Projection>} [drafts] They stand in for those files, which are not expanded.
   * @returns {Shown}
   */
  shown(drafts = new Map()) {
    const stale = [...this.#stale].filter((key) => !drafts.has(key));
    if (stale.length > 0) this.#shown = this.#renewed(stale);
    if (drafts.size === 0) return this.#shown;
    const shown = new Map(this.#shown);
    for (const [file, projection] of drafts) shown.set(file, showing(file, projection));
    return shown;
  }

  /** @param {string[]} stale */
  #renewed(stale) {
    const shown = new Map(this.#shown);
    for (const key of stale) {
      this.#stale.delete(key);
      const view = path.isAbsolute(key) ? this.#service.workspace.viewOf(key) : undefined;
      const projection = view && this.#service.projectionOf(key);
      const document = this.open.get(key);
      if (projection) shown.set(key, showing(key, projection));
      else if (!document) shown.delete(key);
      else
        shown.set(key, {
          uri: document.uri,
          languageId: document.languageId,
          ruler: new Ruler(document.getText()),
        });
      // No search finds the macro modules of packages.
      for (const file of view?.analysis.dependencies ?? [])
        if (isInstalled(file) && !shown.has(file) && !stale.includes(file)) stale.push(file);
      if (projection && isInstalled(key)) showManifest(shown, key);
    }
    return shown;
  }
}

module.exports = { Documents, fileOf };
