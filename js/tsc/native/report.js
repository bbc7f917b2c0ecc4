// Prints what TypeScript 7's tsc would, which its API does only in part.
'use strict';

const path = require('node:path');
const { Lines } = require('../../checking/lines.js');
const { Category } = require('../../checking/problems.js');

/** @import { Message, Problem } from '../../checking/types.js' */
/** @import { Session } from './session.js' */
/** @import { Diagnostic } from './types.js' */

/** @param {string} text */
const grey = (text) => `\x1b[90m${text}\x1b[0m`;

/** @param {string} file */
const shown = (file) => path.relative(process.cwd(), file).replaceAll(path.sep, '/');

/** @param {number} count */
const errorsText = (count) => `${count} error${count === 1 ? '' : 's'}`;

/** @type {(diagnostic: Diagnostic) => Message} */
const messageOf = ({ text, messageChain = [] }) => ({ text, details: messageChain.map(messageOf) });

/** @type {(diagnostic: Diagnostic) => Problem} */
const problemOf = (diagnostic) => ({
  file: diagnostic.fileName,
  start: diagnostic.pos,
  end: diagnostic.end,
  code: diagnostic.code,
  category: diagnostic.category,
  message: messageOf(diagnostic),
  related: (diagnostic.relatedInformation ?? []).map(problemOf),
});

class Report {
  /** @type {Diagnostic[]} */
  errors = [];
  #session;
  #isPretty;
  /** @type {Map<string, Lines>} */
  #lines = new Map();

  /**
   * @param {Session} session
   * @param {boolean | undefined} pretty
   */
  constructor(session, pretty) {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    this.#session = session;
    this.#isPretty = pretty ?? (!NO_COLOR && Boolean(FORCE_COLOR || process.stdout.isTTY));
  }

  /**
   * @param {Problem} problem
   * @returns {Diagnostic}
   */
  #diagnosticOf({ file, start, end, code, category, message, related }) {
    /** @type {(message: Message) => Diagnostic} */
    const chainOf = ({ text, details }) => ({
      pos: start,
      end,
      code,
      category,
      text,
      messageChain: details.map(chainOf),
    });
    const relatedInformation = related.map((each) => this.#diagnosticOf(each));
    if (file === undefined) return { ...chainOf(message), relatedInformation };
    const lines = this.#lines.get(file) ?? new Lines(this.#session.sources.sourceOf(file));
    this.#lines.set(file, lines);
    const [startPosition, endPosition] = [lines.positionOf(start), lines.positionOf(end)];
    const [first, last] = [startPosition.line, endPosition.line];
    const numbers =
      last - first >= 4
        ? [first, first + 1, last - 1, last]
        : Array.from({ length: last - first + 1 }, (_, index) => first + index);
    return {
      ...chainOf(message),
      relatedInformation,
      fileName: /** @type {Diagnostic['fileName']} */ (
        path.resolve(file).replaceAll(path.sep, '/')
      ),
      startPosition,
      endPosition,
      sourceLines: numbers.map((line) => ({ line, text: lines.textOf(line) })),
    };
  }

  /** @param {Problem[]} problems */
  problems(problems) {
    const { typescript, api } = this.#session;
    const all = typescript.sortAndDeduplicateDiagnostics(
      problems.map((each) => this.#diagnosticOf(each)),
    );
    for (const diagnostic of all) {
      if (diagnostic.category === Category.error) this.errors.push(diagnostic);
      process.stdout.write(
        this.#isPretty
          ? `${typescript.formatDiagnosticsWithColorAndContext([diagnostic], api)}\n`
          : typescript.formatDiagnostics([diagnostic], api),
      );
    }
  }

  summary() {
    if (!this.#isPretty || this.errors.length === 0) return;
    /** @type {Map<string, { place: string, count: number }>} */
    const files = new Map();
    for (const { fileName, startPosition } of this.errors) {
      if (!fileName || !startPosition) continue;
      const place = shown(fileName) + grey(`:${startPosition.line + 1}`);
      const row = files.get(fileName) ?? { place, count: 0 };
      files.set(fileName, { ...row, count: row.count + 1 });
    }
    const rows = [...files.values()];
    const found = `\nFound ${errorsText(this.errors.length)}`;
    if (rows.length === 0) console.log(`${found}.\n`);
    else if (this.errors.length === 1) console.log(`${found} in ${rows[0].place}\n`);
    else if (rows.length === 1)
      console.log(`${found} in the same file, starting at: ${rows[0].place}\n`);
    else {
      const table = rows.map(({ place, count }) => `${String(count).padStart(6)}  ${place}\n`);
      console.log(`${found} in ${rows.length} files.\n\nErrors  Files\n${table.join('')}`);
    }
  }

  /** @param {string} text */
  status(text) {
    const time = new Date()
      .toLocaleTimeString('en-US', { hour: '2-digit', minute: '2-digit', second: '2-digit' })
      .replace(/\s/, ' ');
    console.log(this.#isPretty ? `[${grey(time)}] ${text}\n` : `${time} - ${text}\n`);
  }
}

module.exports = { Report, errorsText, problemOf, shown };
