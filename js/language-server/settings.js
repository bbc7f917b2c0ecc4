// What the editor and the project want of the server, and what it offers in return.
'use strict';

const path = require('node:path');
const { TextDocumentSyncKind } = require('vscode-languageserver');
const { readIfPresent } = require('../files/decode.js');
const { COMMANDS, EXPANDING } = require('./actions.js');
const { fileOf } = require('./documents.js');

/** @import { InitializeParams, ServerCapabilities } from 'vscode-languageserver' */

/** @param {string[]} places Manifests, or folders from which to look for the package. */
function findTypeScript(places) {
  try {
    const manifest = places[0]?.endsWith('package.json')
      ? places[0]
      : require.resolve('typescript/package.json', { paths: places });
    return { root: path.dirname(manifest), major: parseInt(require(manifest).version) };
  } catch {
    return undefined;
  }
}

/** @param {string} folder */
const namesPlugin = (folder) =>
  ['tsconfig.json', 'jsconfig.json'].some((name) =>
    readIfPresent(path.join(folder, name))?.includes('"sweet-rs/tsserver"'),
  );

class Settings {
  /** The index of `macro` in the legend. */
  macroTokenType = 0;

  /** @param {InitializeParams} [params] */
  constructor(params) {
    const { workspaceFolders, rootUri, capabilities } = params ?? {};
    const { textDocument, workspace, window } = capabilities ?? {};
    const options = params?.initializationOptions ?? {};
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.folders = uris.flatMap((uri) => fileOf(uri) ?? []);

    const typescript = findTypeScript(
      typeof options.typescript === 'string'
        ? [path.resolve(options.typescript, 'package.json')]
        : [...this.folders, process.cwd(), __dirname],
    );
    const isNative = typescript !== undefined && typescript.major >= 7;
    /** @type {boolean | string[]} The files that the tsserver plugin serves: all, or by extension. */
    this.plugin = options.plugin ?? (!isNative && this.folders.some(namesPlugin));
    /** The folder of the TypeScript to start. */
    this.typescript =
      isNative && options.types !== false && !this.plugin ? typescript.root : undefined;
    /** @type {number | undefined} */
    this.macroTimeout = options.macroTimeout > 0 ? Number(options.macroTimeout) : undefined;
    /** An editor that speaks of the plugin has a command of its own. */
    this.offersExpansion = !options.plugin;

    this.pullsDiagnostics = textDocument?.diagnostic !== undefined;
    this.refreshesDiagnostics = Boolean(workspace?.diagnostics?.refreshSupport);
    this.nestsSymbols = Boolean(textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport);
    this.showsDocuments = Boolean(window?.showDocument?.support);
  }

  /** @param {string} file */
  isLeftToPlugin(file) {
    return Array.isArray(this.plugin) ? this.plugin.includes(path.extname(file)) : this.plugin;
  }

  /**
   * @param {ServerCapabilities} [theirs] TypeScript's.
   * @returns {ServerCapabilities}
   */
  capabilities(theirs = {}) {
    const kinds = /** @type {any} */ (theirs.codeActionProvider)?.codeActionKinds ?? [];
    /** @type {ServerCapabilities} */
    const least = {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      executeCommandProvider: {
        commands: [...COMMANDS, ...(theirs.executeCommandProvider?.commands ?? [])],
      },
      codeActionProvider: (this.offersExpansion || kinds.length > 0) && {
        codeActionKinds: [...kinds, EXPANDING],
      },
    };
    if (this.plugin === true) return least;

    const { tokenTypes = [], tokenModifiers = [] } = theirs.semanticTokensProvider?.legend ?? {};
    const legend = { tokenTypes: [...new Set([...tokenTypes, 'macro'])], tokenModifiers };
    this.macroTokenType = legend.tokenTypes.indexOf('macro');
    return {
      completionProvider: { triggerCharacters: [' ', '.'] },
      definitionProvider: true,
      documentHighlightProvider: true,
      documentSymbolProvider: true,
      foldingRangeProvider: true,
      hoverProvider: true,
      referencesProvider: true,
      renameProvider: { prepareProvider: true },
      workspaceSymbolProvider: true,
      ...theirs,
      ...least,
      experimental: undefined,
      semanticTokensProvider: { legend, full: true, range: true },
      diagnosticProvider: this.pullsDiagnostics
        ? { interFileDependencies: true, workspaceDiagnostics: false }
        : undefined,
    };
  }
}

/**
 * What TypeScript is told of the editor. It always counts UTF-16 units, and is asked for diagnostics.
 * @param {InitializeParams} params
 * @returns {InitializeParams}
 */
function paramsForTypeScript(params) {
  const { general, textDocument } = params.capabilities;
  const diagnostic = { ...textDocument?.publishDiagnostics, ...textDocument?.diagnostic };
  const capabilities = {
    ...params.capabilities,
    general: { ...general, positionEncodings: ['utf-16'] },
    textDocument: { ...textDocument, diagnostic },
  };
  return { ...params, processId: process.pid, capabilities };
}

module.exports = { Settings, paramsForTypeScript };
