// Source maps on their way into a file or a bundler.
//
// The sources of a map are URLs, but bundlers take them for paths.
'use strict';

const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');

/**
 * @typedef {{ version: number, file: string, sources: string[], names: string[], mappings: string,
 *   sourcesContent?: string[] }} SourceMap
 */

/**
 * @param {string} url
 * @returns {string | undefined} Nothing if it names no file.
 */
function fileOfSource(url) {
  try {
    if (url.startsWith('file:')) return fileURLToPath(url);
    return /^[a-z][a-z\d+.-]+:/i.test(url) ? undefined : path.resolve(decodeURIComponent(url));
  } catch {
    // A map from elsewhere may have paths in place of URLs.
    return path.resolve(url);
  }
}

/**
 * The map with each source that is a file renamed from its absolute path.
 * @param {string} sourceMap
 * @param {(file: string, url: string) => string} rename
 * @returns {SourceMap}
 */
function renameSources(sourceMap, rename) {
  /** @type {SourceMap} */
  const map = JSON.parse(sourceMap);
  const sources = map.sources.map((url) => {
    const file = fileOfSource(url);
    return file === undefined ? url : rename(file, url);
  });
  return { ...map, sources };
}

/**
 * @param {string} folder
 * @param {string} file
 */
const pathFrom = (folder, file) => path.relative(folder, file).replaceAll(path.sep, '/');

/**
 * The map for a bundler that looks for its sources from `folder`.
 * @param {string} sourceMap
 * @param {string} folder
 */
const mapWithPathsFrom = (sourceMap, folder) =>
  renameSources(sourceMap, (file) => pathFrom(folder, file));

/**
 * The map as a file in `folder` has it.
 * @param {string} sourceMap
 * @param {string} folder
 */
const mapSeenFrom = (sourceMap, folder) =>
  renameSources(sourceMap, (file) => {
    const relative = pathFrom(folder, file);
    return path.isAbsolute(relative)
      ? pathToFileURL(file).href
      : relative.replace(/[^ -\uffff]|[%#?]/g, encodeURIComponent);
  });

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

/**
 * The map of two steps, of which the later had the earlier's output as its one source.
 * @param {SourceMap} later
 * @param {SourceMap} earlier
 * @returns {SourceMap}
 */
function chainMaps(later, earlier) {
  // Its own declarations do not parse, so the checker is kept from them.
  const remapping = require(/** @type {string} */ ('@jridgewell/remapping'));
  return { ...remapping([later, earlier], () => null) };
}

module.exports = {
  chainMaps,
  mapSeenFrom,
  mapWithPathsFrom,
  renameSources,
  withInlineMap,
  withMapUrl,
};
