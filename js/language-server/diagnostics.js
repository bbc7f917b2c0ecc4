// Diagnostics, for editors that ask for them and for those that are told.
'use strict';

const { CancellationTokenSource } = require('vscode-languageserver');
const { MACRO_CODE, UNKNOWN_NAME } = require('../checking/problems.js');
const { fileOf } = require('./documents.js');

/** @import { Diagnostic } from 'vscode-languageserver' */
/** @import { Problem } from '../checking/types.js' */
/** @import { Exchange } from './exchange.js' */
/** @import { Features, Server } from './server.js' */

const METHOD = 'textDocument/diagnostic';
const DELAY_MS = 50;

/** The protocol's severity for each of TypeScript's categories. */
const SEVERITIES = /** @type {const} */ ([2, 1, 4, 3]);

/** @type {(exchange: Exchange, file: string, diagnostic: any) => Problem & { original: Diagnostic }} */
function problemOf(exchange, file, diagnostic) {
  const { range, code, severity = 1, message, relatedInformation = [] } = diagnostic;
  return {
    file,
    ...exchange.text(file).span(range),
    code: Number(code),
    category: SEVERITIES.indexOf(severity),
    message: { text: message, details: [] },
    related: relatedInformation.flatMap((/** @type {any} */ { location, message }) => {
      const other = fileOf(location.uri);
      return other ? [problemOf(exchange, other, { range: location.range, message })] : [];
    }),
    original: diagnostic,
  };
}

/** @type {(exchange: Exchange, problem: Problem & { original?: Diagnostic }) => Diagnostic} */
function diagnosticOf(exchange, { start, end, code, category, message, related, original }) {
  const relatedInformation = related.map((each) => ({
    location: exchange.location({ ...each, file: String(each.file) }),
    message: each.message.text,
  }));
  return {
    ...(code === MACRO_CODE ? { source: 'sweet-rs' } : { source: 'ts', code }),
    ...original,
    range: exchange.source().range({ start, end }),
    severity: SEVERITIES[category],
    message: message.text,
    relatedInformation: related.length > 0 ? relatedInformation : undefined,
  };
}

/** @param {Exchange} exchange */
async function diagnose(exchange) {
  const { file, service, view } = exchange;
  const answer = await exchange.ask({ previousResultId: undefined });
  /** @type {Diagnostic[]} */
  const found = answer?.items ?? [];
  if (exchange.view !== view) return exchange.again();
  // A module that is imported for syntax has the macro API.
  const lacksNames = file && found.some(({ code }) => UNKNOWN_NAME.has(Number(code)));
  if (!view && !lacksNames) return { kind: 'full', items: exchange.mapped(found) };
  const problems = found.map((each) => problemOf(exchange, file, each));
  const all = [...service.translate(file, problems, answer && {}), ...service.macroProblems(file)];
  return { kind: 'full', items: all.map((each) => diagnosticOf(exchange, each)) };
}

/** Tells the editor of diagnostics that may have changed. */
class Reporter {
  #server;
  #cancellation = new CancellationTokenSource();
  #timer = setTimeout(() => void this.#report(), DELAY_MS).unref();

  /** @param {Server} server */
  constructor(server) {
    this.#server = server;
  }

  /** @param {boolean} isEdit An editor that asks does so after its own edits. */
  schedule(isEdit) {
    if (isEdit && this.#server.settings.pullsDiagnostics) return;
    this.#cancellation.cancel();
    this.#timer.refresh();
  }

  async #report() {
    const { connection, documents, settings } = this.#server;
    if (documents.open.size === 0 || settings.plugin === true) return;
    if (settings.pullsDiagnostics) {
      if (settings.refreshesDiagnostics)
        connection.sendRequest('workspace/diagnostic/refresh').catch(() => {});
      return;
    }
    const { token } = (this.#cancellation = new CancellationTokenSource());
    for (const { uri, version } of [...documents.open.values()].reverse()) {
      const params = { textDocument: { uri } };
      const answer = await this.#server.answer(METHOD, params, token).catch(() => null);
      if (token.isCancellationRequested) return;
      if (answer) void connection.sendDiagnostics({ uri, version, diagnostics: answer.items });
    }
  }
}

/** @type {Features} */
const DIAGNOSTICS = { [METHOD]: diagnose };

module.exports = { DIAGNOSTICS, Reporter };
