// Diagnostics as text, for the tools that have no structured form for them.
'use strict';

/** @typedef {import('../index.js').Diagnostic} Diagnostic */

/** @typedef {(file: string) => string} Namer How the reader would name a file. */

/**
 * @param {import('../index.js').Place} place
 * @param {Namer} [name]
 */
const where = ({ file, line, column }, name) => `${name ? name(file) : file}:${line}:${column}`;

/**
 * @param {unknown} error
 * @returns {error is import('../index.js').CompileError}
 */
const isCompileError = (error) =>
  error instanceof Error &&
  'diagnostics' in error &&
  Array.isArray(error.diagnostics) &&
  error.diagnostics.length > 0;

/**
 * The lines that follow a diagnostic's frame.
 * @param {Diagnostic} diagnostic
 * @param {Namer} [name]
 */
function details({ notes, rules = [] }, name) {
  return [
    ...notes.map((note) => `  note: ${where(note, name)}: ${note.message}`),
    ...rules.flatMap(({ rule, place, stoppedAt, message, bindings }, index) => [
      `  rule ${index + 1} (${where(place, name)}): ${rule}`,
      `    stopped at ${where(stoppedAt, name)}: ${message}`,
      ...Object.entries(bindings).map(([variable, text]) => `    ${variable} = ${text}`),
    ]),
  ];
}

/**
 * @param {Diagnostic} diagnostic
 * @param {Namer} [name]
 */
function describe(diagnostic, name) {
  const { severity, message, frame } = diagnostic;
  return [
    `${where(diagnostic, name)}: ${severity}: ${message}`,
    frame.trimEnd(),
    ...details(diagnostic, name),
  ]
    .filter(Boolean)
    .join('\n');
}

/** @param {Diagnostic[]} diagnostics */
const describeAll = (diagnostics) =>
  diagnostics.map((diagnostic) => describe(diagnostic)).join('\n\n');

/**
 * A runtime prints an error's stack and properties, which would bury the place of a compile error.
 * @param {unknown} error
 */
function withoutStack(error) {
  if (!isCompileError(error)) return error;
  const message = describeAll(error.diagnostics);
  // Bun quotes the code of the first frame that was captured, whatever `stack` says.
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', 0);
  const plain = new SyntaxError(message);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  plain.stack = `SyntaxError: ${plain.message}`;
  return Object.defineProperty(plain, 'diagnostics', { value: error.diagnostics });
}

module.exports = { describe, describeAll, details, isCompileError, withoutStack };
