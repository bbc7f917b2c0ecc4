// TypeScript knows no `.sjs`, so `a.sjs` is shown to it as `a.sjs.js`: in folders, in specifiers
// and in manifests. A name of its own cannot collide with an `a.js` beside it.
'use strict';

const { specifiersIn } = require('../files/imports.js');

const SUFFIX = '.js';

/** @param {string} file */
const checkedName = (file) => (file.endsWith('.sjs') ? file + SUFFIX : file);

/** @param {string} file */
const sourceName = (file) =>
  file.endsWith(`.sjs${SUFFIX}`) ? file.slice(0, -SUFFIX.length) : file;

/** @param {string} file */
const isManifest = (file) => /(?:^|[\\/])(?:package|[jt]sconfig[^\\/]*)\.json$/.test(file);

/** @param {string} json */
const manifestForChecker = (json) => json.replaceAll('.sjs"', `.sjs${SUFFIX}"`);

/**
 * The offsets at which the code's specifiers need the suffix.
 * @param {string} code
 * @param {string} filename
 */
function placesForSuffix(code, filename) {
  if (!/\.sjs['"]/.test(code)) return [];
  return specifiersIn(code, filename)
    .filter(({ specifier }) => specifier.endsWith('.sjs'))
    .map(({ end }) => end - 1);
}

module.exports = {
  SUFFIX,
  checkedName,
  isManifest,
  manifestForChecker,
  placesForSuffix,
  sourceName,
};
