// Serves assets to `import` and `require`.
'use strict';

const Module = /** @type {any} */ (require('node:module'));
const { fileURLToPath, pathToFileURL } = require('node:url');
const { kindOfAsset, mayBeAssetOf } = require('../files/assets.js');
const { formatOf, sourcePathOf } = require('./expand.js');
const { knownAssets } = require('./relay.js');

/**
 * @param {string} specifier
 * @param {string | undefined} importer
 */
function find(specifier, importer) {
  if (!importer || !mayBeAssetOf(specifier, importer)) return undefined;
  return knownAssets().resolve(specifier, importer);
}

/**
 * @param {string} specifier
 * @param {import('node:module').ResolveHookContext} context
 */
function resolveAsset(specifier, { parentURL = '' }) {
  const file = specifier.startsWith('./') && find(specifier, sourcePathOf(parentURL));
  return file ? { url: pathToFileURL(file).href, shortCircuit: true } : undefined;
}

/** @param {string} url */
function loadAsset(url) {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  const text = knownAssets().textOf(file);
  if (text === undefined) return undefined;
  const kind = kindOfAsset(file);
  /** @type {import('node:module').ModuleFormat} */
  const format = kind === 'script' ? formatOf(text, file) : 'json';
  return { format, source: kind === 'text' ? JSON.stringify(text) : text, shortCircuit: true };
}

/**
 * Has a CommonJS module's own `require` find its assets.
 * @param {any} module
 * @param {string} importer
 */
function serveAssetsTo(module, importer) {
  /** @param {string} specifier */
  function requireAsset(specifier) {
    const file = typeof specifier === 'string' && find(specifier, importer);
    if (!file) return Module.prototype.require.call(module, specifier);
    if (require.cache[file]) return require.cache[file].exports;
    const asset = (require.cache[file] = new Module(file, module));
    Object.assign(asset, { filename: file, paths: module.paths });
    const { format, source } = /** @type {any} */ (loadAsset(pathToFileURL(file).href));
    if (format === 'json') asset.exports = JSON.parse(source);
    else asset._compile(source, file, format);
    asset.loaded = true;
    return asset.exports;
  }
  Object.defineProperty(module, 'require', {
    value: requireAsset,
    configurable: true,
    writable: true,
  });
}

module.exports = { loadAsset, resolveAsset, serveAssetsTo };
