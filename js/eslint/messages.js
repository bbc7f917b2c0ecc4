// Takes what ESLint said of an expansion to the source: each problem once, in the user's names, and
// none that is about what a macro wrote.
'use strict';

const { details } = require('../files/report.js');
const { read } = require('../index.js');
const { fixInSource, mendsTemplate } = require('./fixes.js');

/** @import { Span } from '../analysis/types.js' */
/** @import { Expansion } from './expansion.js' */
/** @typedef {import('eslint').Linter.LintMessage} Message */

const WARNING_RULE = 'sweet-rs/warnings';
/** It would format the expansion, and ask for what Prettier undoes in the source. */
const PRETTIER_RULE = 'prettier/prettier';

/**
 * @param {Expansion} expansion
 * @param {'error' | 'warning'} wanted
 */
function diagnosticsOf({ analysis, sourceLines }, wanted) {
  return analysis.diagnostics
    .filter(({ severity }) => severity === wanted)
    .map((diagnostic) => ({
      message: [diagnostic.message, ...details(diagnostic)].join('\n'),
      ...sourceLines.placeOf(diagnostic),
    }));
}

/**
 * @param {Expansion} expansion
 * @returns {Message[]}
 */
function errorsOf(expansion) {
  const errors = diagnosticsOf(expansion, 'error');
  return errors.map((error) => ({ ruleId: null, fatal: true, severity: 2, ...error }));
}

/**
 * Whether `one-var` wants a declaration to join an earlier one, and the user wrote none in its block.
 * @param {Expansion} expansion
 * @param {Message} message
 * @param {Span} span
 */
function joinsMacrosDeclaration({ source, filename }, { ruleId, messageId }, { start }) {
  if (ruleId !== 'one-var' || !messageId?.startsWith('combine')) return false;
  let siblings = read(source, { filename }).tokens;
  const reached = () => siblings.find(({ end }) => start < end);
  for (let inner; (inner = reached()?.children);) siblings = inner;
  const word = reached()?.text;
  const isDeclared = siblings.some(
    (each, at) => each.end <= start && each.text === word && siblings[at - 1]?.text !== 'as',
  );
  // The scope of a `var` is wider than its block.
  return (word === 'const' || word === 'let') && !isDeclared;
}

/**
 * Where in the source a message belongs, unless it is about something that the user did not write.
 * @param {Expansion} expansion
 * @param {Message} message
 * @returns {Span | undefined}
 */
function spanOf(expansion, message) {
  const { line, column, endLine, endColumn, fatal, fix } = message;
  const { source, code, codeLines, analysis, directives, masked, given } = expansion;
  const start = codeLines.offsetAt(line, column);
  const end = Math.max(start, codeLines.offsetAt(endLine ?? line, endColumn ?? column));
  const span = analysis.toSource(start, end);
  if (fatal) return span;
  if (start > analysis.code.length || directives.contain(span)) return undefined;
  const isMasked = masked.some((part) => part.start <= span.start && span.start < part.end);
  if (isMasked || given.includes(code.slice(start, end))) return undefined;
  if (fix && mendsTemplate(expansion, fix)) return undefined;
  if (joinsMacrosDeclaration(expansion, message, span)) return undefined;

  const touched = analysis.ranges.filter(
    (range) => range.code.start < Math.max(end, start + 1) && start < range.code.end,
  );
  if (touched.length > 0 && touched.every(({ kind }) => kind === 'added')) return undefined;
  // A node that lies within a use and has a token of its template was put together by the macro.
  // The semicolon after a use does not make it the user's.
  const isMacros = touched.some(
    ({ kind, source: use }) =>
      kind === 'template' &&
      use.start <= span.start &&
      /^\s*;?$/.test(source.slice(use.end, span.end)),
  );
  if (isMacros) return undefined;
  // Definitions and imports leave empty lines and spaces behind.
  const isSpace = end > start && code.slice(start, end).trim() === '';
  return isSpace && spaceAround(code, start) !== spaceAround(source, span.start) ? undefined : span;
}

/**
 * @param {string} text
 * @param {number} offset
 */
function spaceAround(text, offset) {
  const [before, after] = [text.slice(0, offset), text.slice(offset)];
  return text.slice(before.trimEnd().length, text.length - after.trimStart().length);
}

/**
 * @param {Expansion} expansion
 * @param {string} text
 */
function withWrittenNames({ analysis: { names } }, text) {
  return text.replace(/[\p{ID_Continue}$]+/gu, (word) =>
    Object.hasOwn(names, word) ? names[word] : word,
  );
}

/**
 * @param {Expansion} expansion
 * @param {Span} span
 * @param {Message[]} copies The reports of one problem.
 * @returns {Message}
 */
function merge(expansion, span, copies) {
  const { fix: _fix, suggestions = [], ...first } = copies[0];
  const { sourceLines } = expansion;
  /** @param {(copy: Message) => Message['fix']} pick */
  const agreedFix = (pick) =>
    fixInSource(
      expansion,
      copies.flatMap((copy) => pick(copy) ?? []),
    );
  const fix = agreedFix((copy) => copy.fix);
  const offers = suggestions.flatMap((suggestion, index) => {
    const offered = agreedFix((copy) => copy.suggestions?.[index]?.fix);
    const desc = withWrittenNames(expansion, suggestion.desc);
    return offered ? [{ ...suggestion, desc, fix: offered }] : [];
  });
  return {
    ...first,
    message: withWrittenNames(expansion, first.message),
    ...(first.endLine === undefined ? sourceLines.placeAt(span.start) : sourceLines.placeOf(span)),
    ...(fix && { fix }),
    ...(offers.length > 0 && { suggestions: offers }),
  };
}

/**
 * @param {Expansion} expansion
 * @param {Message[]} raw
 * @returns {Message[]}
 */
function messagesOf(expansion, raw) {
  /** @type {Message[]} */
  const messages = [];
  /** @type {Map<string, { span: Span, copies: Message[] }>} */
  const problems = new Map();
  /** @type {Map<string, number>} */
  const repeats = new Map();
  for (const message of raw) {
    const { ruleId, severity } = message;
    if (ruleId === PRETTIER_RULE) continue;
    if (ruleId === WARNING_RULE) {
      for (const warning of diagnosticsOf(expansion, 'warning'))
        messages.push({ ruleId, severity, ...warning });
      continue;
    }
    // An error of the configuration, such as a file that is in no project, has no place.
    if (message.line === undefined) {
      messages.push(message);
      continue;
    }
    const span = spanOf(expansion, message);
    if (!span) continue;
    const problem = [span.start, span.end, ruleId, withWrittenNames(expansion, message.message)];
    // What a rule says twice of one copy, as of two groups in a regular expression, is two problems.
    const copy = [...problem, message.line, message.column].join();
    repeats.set(copy, (repeats.get(copy) ?? 0) + 1);
    const key = [...problem, repeats.get(copy)].join();
    problems.set(key, { span, copies: [...(problems.get(key)?.copies ?? []), message] });
  }
  for (const { span, copies } of problems.values()) messages.push(merge(expansion, span, copies));
  return expansion.directives
    .apply(messages, raw)
    .sort((a, b) => a.line - b.line || a.column - b.column);
}

module.exports = { WARNING_RULE, errorsOf, messagesOf };
