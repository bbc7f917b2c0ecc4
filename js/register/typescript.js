// Tells whether Node's own support for TypeScript can run a file that has no macros.
'use strict';

const Module = /** @type {any} */ (require('node:module'));
const { pathToFileURL } = require('node:url');
const { compile, parse } = require('../index.js');

/** @type {'strip' | 'transform' | false | undefined} */
const mode = /** @type {any} */ (process.features).typescript;

/**
 * @param {string} text
 * @param {string} file
 * @returns {string | undefined}
 */
function translate(text, file) {
  // Stripping moves nothing.
  const map = mode === 'strip' ? {} : { sourceMap: true, sourceUrl: pathToFileURL(file).href };
  const { emitWarning } = process;
  // The function is experimental, which is no concern of a program that has not called it.
  process.emitWarning = () => {};
  try {
    return Module.stripTypeScriptTypes(text, { mode, ...map });
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

const LISTS_EXPORTS = /\bexport\b(?!\s+(?:const|let|class|function|async)\b)/;

/** @type {import('../index.js').Options} */
const ALONE = { resolve: () => false };

/**
 * How many names a module exports apart from their declarations.
 * @param {string} code
 */
function countListed(code) {
  let count = 0;
  for (const { type, specifiers, declaration } of /** @type {any} */ (parse(code, ALONE)).body) {
    if (type === 'ExportNamedDeclaration') count += specifiers.length;
    if (type === 'ExportDefaultDeclaration' && declaration.type === 'Identifier') count += 1;
  }
  return count;
}

/**
 * What Node would run in place of the file, or nothing if it cannot run it.
 * @param {string} text
 * @param {string} file
 */
function translationByNode(text, file) {
  const translation = /\.[cm]?ts$/.test(file) ? translate(text, file) : undefined;
  if (translation === undefined || !LISTS_EXPORTS.test(translation)) return translation;
  // Node leaves the name in `export { Type }`, and then fails on it.
  const stripped = compile(text, { ...ALONE, filename: file, stripTypes: true }).code;
  return countListed(translation) > countListed(stripped) ? undefined : translation;
}

module.exports = { knowsTypeScript: Boolean(mode), translationByNode };
