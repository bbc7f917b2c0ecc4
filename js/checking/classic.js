// Between the diagnostics of TypeScript 5.9 and 6, and problems.
'use strict';

const path = require('node:path');

/** @import { Diagnostic, DiagnosticMessageChain, DiagnosticRelatedInformation, SourceFile } from 'typescript' */
/** @import { Sources } from './sources.js' */
/** @import { Message, Problem } from './types.js' */

/**
 * @param {string | DiagnosticMessageChain} chain
 * @returns {Message}
 */
const messageOf = (chain) =>
  typeof chain === 'string'
    ? { text: chain, details: [] }
    : { text: chain.messageText, details: (chain.next ?? []).map(messageOf) };

/**
 * @param {DiagnosticRelatedInformation & Pick<Diagnostic, 'relatedInformation'>} diagnostic
 * @returns {Problem}
 */
function problemOf({
  file,
  start = 0,
  length = 0,
  code,
  category,
  messageText,
  relatedInformation,
}) {
  const related = (relatedInformation ?? []).map(problemOf);
  const message = messageOf(messageText);
  return { file: file?.fileName, start, end: start + length, code, category, message, related };
}

/**
 * @param {Pick<Sources, 'viewOf' | 'sourceOf'>} sources
 * @param {import('typescript').Program} program
 * @returns {(problem: Problem) => Diagnostic}
 */
function diagnosticMaker(sources, program) {
  /** @type {Map<string, SourceFile>} */
  const files = new Map();
  /**
   * The formatter needs only a name and a text.
   * @param {string} name
   */
  const fileOf = (name) => {
    const own = sources.viewOf(name) ? undefined : program.getSourceFile(name);
    const key = path.resolve(name).replaceAll(path.sep, '/');
    if (!own && !files.has(name)) {
      const file = { fileName: name, path: key, text: sources.sourceOf(name) };
      files.set(name, /** @type {any} */ (file));
    }
    return own ?? files.get(name);
  };

  /** @type {(problem: Problem) => Diagnostic} */
  const diagnosticOf = ({ file, start, end, code, category, message, related }) => {
    /** @type {(message: Message) => DiagnosticMessageChain} */
    const chainOf = ({ text, details }) => ({
      messageText: text,
      code,
      category,
      next: details.length > 0 ? details.map(chainOf) : undefined,
    });
    return {
      file: file === undefined ? undefined : fileOf(file),
      start: file === undefined ? undefined : start,
      length: file === undefined ? undefined : end - start,
      code,
      category,
      messageText: message.details.length > 0 ? chainOf(message) : message.text,
      relatedInformation: related.length > 0 ? related.map(diagnosticOf) : undefined,
    };
  };
  return diagnosticOf;
}

module.exports = { diagnosticMaker, problemOf };
