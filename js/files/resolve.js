// Finds the file of an import as a runtime would, for the `resolve` option.
//
// The compiler's own resolver is lenient and knows no runtime. This one follows the runtime's
// conditions, its reading of URLs and its view of Yarn's Plug'n'Play, and leaves the rest to that.
'use strict';

const Module = require('node:module');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const addon = require('../addon.js');
const { readIfPresent } = require('./decode.js');
const { isRelative, isSource, offersMacros } = require('./kinds.js');

/** @type {Map<string, any>} By folder. */
const manifests = new Map();

/** @param {string} folder */
function manifestIn(folder) {
  if (!manifests.has(folder)) {
    const bytes = readIfPresent(path.join(folder, 'package.json'));
    manifests.set(folder, bytes && JSON.parse(bytes.toString().trim()));
  }
  return manifests.get(folder);
}

/**
 * The package that a file belongs to.
 * @param {string} file
 * @returns {{ folder: string, manifest: any } | undefined}
 */
function packageOf(file) {
  const folder = path.dirname(file);
  if (folder === file || path.basename(folder) === 'node_modules') return undefined;
  const manifest = manifestIn(folder);
  return manifest ? { folder, manifest } : packageOf(folder);
}

/**
 * @param {string} name
 * @param {string} importer
 */
function findPackage(name, importer) {
  const own = packageOf(importer);
  if (own?.manifest.name === name && own.manifest.exports) return own;
  for (let file = importer; file !== path.dirname(file); file = path.dirname(file)) {
    const folder = path.join(path.dirname(file), 'node_modules', name);
    const manifest = manifestIn(folder);
    if (manifest) return { folder, manifest };
  }
  return undefined;
}

/**
 * @param {string} url
 * @param {string} importer
 */
const fileAt = (url, importer) =>
  addon.resolve(fileURLToPath(new URL(url, pathToFileURL(importer))), importer);

/**
 * @param {string} specifier
 * @param {string} importer
 * @param {string[]} conditions
 * @returns {string | null}
 */
function findFile(specifier, importer, conditions) {
  if (specifier.startsWith('file:')) return fileAt(specifier, importer);
  if (isRelative(specifier) || specifier.startsWith('/'))
    return specifier.includes('%') ? fileAt(specifier, importer) : null;

  const plugAndPlay = /** @type {any} */ (Module).findPnpApi?.(importer);
  if (plugAndPlay) {
    const file = plugAndPlay.resolveRequest(specifier, importer, {
      conditions: new Set(conditions),
    });
    return file && (plugAndPlay.resolveVirtual?.(file) ?? file);
  }

  const isPrivate = specifier.startsWith('#');
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const found = isPrivate ? packageOf(importer) : findPackage(name, importer);
  if (!found) return null;
  const base = path.join(found.folder, 'package.json');
  const subpath = `.${specifier.slice(name.length)}`;
  if (!isPrivate && !found.manifest.exports)
    return subpath.includes('%') ? fileAt(subpath, base) : null;

  const { exports, imports } = require('resolve.exports');
  const options = { conditions, unsafe: true };
  const [target] =
    (isPrivate
      ? imports(found.manifest, specifier, options)
      : exports(found.manifest, subpath, options)) ?? [];
  if (!target || target.startsWith('#')) return null;
  return isRelative(target)
    ? fileAt(target, base)
    : (findFile(target, base, conditions) ?? addon.resolve(target, base));
}

/**
 * Refuses a macro module in one of Yarn's archives, where tools that load or watch it cannot look.
 * @param {string} file
 */
function refuseArchived(file) {
  const name = /\.zip[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(file)?.[1];
  if (name && isSource(file) && offersMacros(file, readIfPresent(file)?.toString() ?? ''))
    throw new Error(
      `the macro module ${file} is in an archive; run "yarn unplug ${name.replace('\\', '/')}"`,
    );
}

/**
 * Only `import` and `export from` bring macros, so `require` is never among the conditions.
 * @param {string[]} conditions The runtime's own.
 * @returns {(specifier: string, importer: string) => string | false | null}
 */
function resolverFor(conditions) {
  const all = ['sweet', 'import', ...conditions];
  return (specifier, importer) => {
    if (Module.isBuiltin(specifier)) return false;
    let file;
    try {
      file = findFile(specifier, importer, all);
    } catch {
      // The runtime reports a bad import better, and the compiler may still find this one.
      return null;
    }
    if (file) refuseArchived(file);
    return file;
  };
}

module.exports = { packageOf, refuseArchived, resolverFor };
