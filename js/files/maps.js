// Source maps on their way into a file.
'use strict';

const path = require('node:path');

/**
 * The map with each source renamed from its absolute path.
 * @param {string} sourceMap
 * @param {(file: string) => string} rename
 * @returns {{ version: number, file: string, sources: string[], names: string[], mappings: string
 *   }}
 */
function renameSources(sourceMap, rename) {
  const map = JSON.parse(sourceMap);
  return {
    ...map,
    sources: map.sources.map((/** @type {string} */ source) => rename(path.resolve(source))),
  };
}

/**
 * The map for a reader that looks for its sources from `folder`.
 * @param {string} sourceMap
 * @param {string} folder
 */
const mapSeenFrom = (sourceMap, folder) =>
  renameSources(sourceMap, (file) => path.relative(folder, file).replaceAll(path.sep, '/'));

/**
 * @param {string} code
 * @param {string} url
 */
const withMapUrl = (code, url) =>
  `${code}${code.endsWith('\n') ? '' : '\n'}//# sourceMappingURL=${url}\n`;

/**
 * @param {string} code
 * @param {object} map
 */
const withInlineMap = (code, map) =>
  withMapUrl(
    code,
    `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`,
  );

module.exports = { mapSeenFrom, renameSources, withInlineMap, withMapUrl };
