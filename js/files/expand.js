// Expands a file for a tool that loads files one by one, and cannot wait.
'use strict';

const path = require('node:path');
const { compile } = require('../index.js');
const { isInstalled, offersMacros } = require('./kinds.js');
const { describe, withoutStack } = require('./report.js');

const OWN_FOLDER = path.dirname(__dirname) + path.sep;

/**
 * Whether a file is expanded only if it offers macros. The compiler loads its own parts on demand,
 * perhaps while it is compiling.
 * @param {string} file
 */
const isForeign = (file) => isInstalled(file) || file.startsWith(OWN_FOLDER);

/**
 * `process.emitWarning` waits for the next tick, which a program that exits or throws never reaches.
 * @param {import('../index.js').Diagnostic} warning
 */
function warnNow(warning) {
  process.emit('warning', Object.assign(new Error(describe(warning)), { name: 'MacroWarning' }));
}

/**
 * Gives nothing for a file that stays as it is. Warnings go to the process.
 * @param {import('./decode.js').Decoded} source
 * @param {string} file
 * @param {import('../index.js').Options} options
 * @param {(dependencies: string[]) => void} [watch] Called even if it fails.
 * @returns {import('../index.js').Result & { sourceMap: string } | undefined}
 */
function expandFile({ text, fault }, file, options, watch) {
  if (isForeign(file) && !offersMacros(file, text)) return undefined;
  const { modules = [], sourceType } = isForeign(file) ? {} : options;
  let result;
  try {
    result = compile(text, {
      ...options,
      filename: file,
      sourceMap: true,
      keepLayout: true,
      passThrough: !options.stripTypes && modules.length === 0,
      modules,
      sourceType,
    });
  } catch (error) {
    watch?.(/** @type {import('../index.js').CompileError} */ (error).dependencies ?? []);
    throw withoutStack(fault ?? error);
  }
  watch?.(result.dependencies);
  const { sourceMap, diagnostics } = result;
  if (sourceMap && fault) throw withoutStack(fault);
  diagnostics.forEach(warnNow);
  return sourceMap ? { ...result, sourceMap } : undefined;
}

module.exports = { expandFile };
