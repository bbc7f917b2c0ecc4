// What kind of file a path names.
'use strict';

const addon = require('../addon.js');

/** esbuild takes this as a filter, and not all its versions heed the flag `i`. */
const SOURCE_EXTENSION = /\.(?:[cmCM]?[jtJT][sS]|[jtJT][sS][xX]|sjs)$/;

/** @param {string} file */
const isSource = (file) => SOURCE_EXTENSION.test(file);

/** @param {string} file */
const isTypeScript = (file) => /\.(?:[cm]?ts|tsx)$/i.test(file);

/** @param {string} file */
const isInstalled = (file) => /[\\/]node_modules[\\/]/.test(file);

/** @param {string} specifier */
const isRelative = (specifier) => /^\.\.?(?:[\\/]|$)/.test(specifier);

/**
 * @param {string} file
 * @param {string} text
 */
function offersMacros(file, text) {
  return file.endsWith('.sjs') || (text.includes('sweet.js') && addon.offersMacros(file, text));
}

/**
 * Whether the file on disk offers macros.
 * @param {string} file
 */
function isMacroModule(file) {
  return file.endsWith('.sjs') || addon.isMacroModule(file);
}

/**
 * As Node decides: code is CommonJS if it can be the body of CommonJS's function.
 * @param {string} code
 */
function isCommonJs(code) {
  const parameters = ['exports', 'require', 'module', '__filename', '__dirname'];
  try {
    require('node:vm').compileFunction(code, parameters);
    return true;
  } catch {
    return false;
  }
}

module.exports = {
  SOURCE_EXTENSION,
  isCommonJs,
  isInstalled,
  isMacroModule,
  isRelative,
  isSource,
  isTypeScript,
  offersMacros,
};
