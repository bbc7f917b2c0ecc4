// What kind of file a path names.
'use strict';

const { decode, readIfPresent } = require('./decode.js');

const SOURCE_EXTENSION = /\.(?:[cm]?[jt]s|[jt]sx|sjs)$/;

/** @param {string} file */
const isSource = (file) => SOURCE_EXTENSION.test(file);

/** @param {string} file */
const isTypeScript = (file) => /\.(?:[cm]?ts|tsx)$/.test(file);

/** @param {string} file */
const isInstalled = (file) => /[\\/]node_modules[\\/]/.test(file);

/** @param {string} specifier */
const isRelative = (specifier) => /^\.\.?(?:[\\/]|$)/.test(specifier);

/**
 * @param {string} file
 * @param {string} text
 */
function offersMacros(file, text) {
  return file.endsWith('.sjs') || (text.includes('sweet.js') && require('../addon.js').offersMacros(file, text));
}

/**
 * Whether the file on disk offers macros.
 * @param {string} file
 */
function isMacroModule(file) {
  if (file.endsWith('.sjs')) return true;
  const bytes = isSource(file) && readIfPresent(file);
  if (!bytes) return false;
  const mayBeUtf16 = bytes[0] >= 0xfe;
  return (mayBeUtf16 || bytes.includes('sweet.js')) && offersMacros(file, decode(bytes, file).text);
}

module.exports = { SOURCE_EXTENSION, isInstalled, isMacroModule, isRelative, isSource, isTypeScript, offersMacros };
