// Finding macro modules by name, and `require` for .sjs files.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const addon = require('../../addon.js');

/**
 * @param {unknown} root A folder.
 * @param {unknown} specifier
 */
function findMacros(root, specifier) {
  if (typeof root !== 'string' || typeof specifier !== 'string')
    throw new TypeError('A macro module is found by a folder and a specifier, both strings.');
  const importer = path.resolve(root, 'source.js');
  const filename =
    addon.resolve(specifier, importer) ?? addon.resolve(`${specifier}.sjs`, importer);
  if (!filename)
    throw Object.assign(new Error(`Cannot find the macro module "${specifier}" from ${root}.`), {
      code: 'MODULE_NOT_FOUND',
    });
  return { filename, source: fs.readFileSync(filename, 'utf8') };
}

/**
 * @param {any} module
 * @param {string} filename
 * @param {(source: string) => string | undefined} compile
 */
function runModule(module, filename, compile) {
  module._compile(compile(fs.readFileSync(filename, 'utf8')), filename);
}

module.exports = { findMacros, runModule };
