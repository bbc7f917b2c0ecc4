// The assets of expanded files, for the tools that serve them and have no output folder.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

/** @import { Asset } from '../index.js' */

/** Every asset's path has this shape, so a tool need not be asked about others. */
const MAY_BE_ASSET = /\.[^./\\]+\.[^/\\]+$/;

/**
 * Whether a specifier has the form of one that `emitAsset` gives in that file.
 * @param {string} specifier
 * @param {string} file
 */
function mayBeAssetOf(specifier, file) {
  const prefix = `./${path.basename(file)}.`;
  return specifier.startsWith(prefix) && /^[^/]+\.[^/]+$/.test(specifier.slice(prefix.length));
}

/**
 * @param {string} file A source, or its output.
 * @param {Asset} asset
 */
const assetPath = (file, { name }) => path.join(path.dirname(file), name);

/**
 * How a runtime takes an asset. It has no use for a style sheet, and gets the text.
 * @param {string} name
 */
const kindOfAsset = (name) =>
  /\.[cm]?js$/i.test(name) ? 'script' : /\.json$/i.test(name) ? 'json' : 'text';

/**
 * The same as JavaScript.
 * @param {string} name
 * @param {string} text
 */
function moduleOfAsset(name, text) {
  const kind = kindOfAsset(name);
  if (kind === 'script') return text;
  const string = JSON.stringify(text);
  return `export default ${kind === 'json' ? `JSON.parse(${string})` : string};`;
}

/**
 * For a tool that takes nothing but files. Gives the path, whose folder is named by the content.
 * @param {string} cache The tool's folder.
 * @param {string} name
 * @param {string} text
 */
function writeToCache(cache, name, text) {
  const { createHash, randomUUID } = require('node:crypto');
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 32);
  const file = path.join(cache, 'sweet-rs-assets', hash, name);
  if (!fs.existsSync(file)) {
    // Another worker may be about to read it.
    const partial = `${file}.${randomUUID()}`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(partial, text);
    fs.renameSync(partial, file);
  }
  return file;
}

class AssetStore {
  /** @type {Map<string, { owner: string, text: string }>} By path. */
  #assets = new Map();
  /** @type {Map<string, string[]>} */
  #pathsByOwner = new Map();

  /**
   * Takes the place of what the owner had.
   * @param {string} file
   * @param {Asset[]} [assets]
   * @param {string} [owner] Tells the scripts of one page apart.
   */
  set(file, assets = [], owner = file) {
    for (const old of this.pathsOf(owner))
      if (this.#assets.get(old)?.owner === owner) this.#assets.delete(old);
    this.#pathsByOwner.delete(owner);
    if (assets.length === 0) return;
    const paths = assets.map((asset) => assetPath(file, asset));
    this.#pathsByOwner.set(owner, paths);
    assets.forEach(({ text }, index) => this.#assets.set(paths[index], { owner, text }));
  }

  /** @param {string} owner */
  pathsOf(owner) {
    return this.#pathsByOwner.get(owner) ?? [];
  }

  /** @param {string} file */
  textOf(file) {
    return this.#assets.get(file)?.text;
  }

  /**
   * The path of the asset that an import means, if it means one.
   * @param {string} specifier
   * @param {string} [importer]
   */
  resolve(specifier, importer = '') {
    if (this.#assets.size === 0) return undefined;
    const isPath = specifier.startsWith('./') || path.isAbsolute(specifier);
    const file = isPath ? path.resolve(path.dirname(importer), specifier) : '';
    return this.#assets.has(file) ? file : undefined;
  }
}

module.exports = {
  AssetStore,
  MAY_BE_ASSET,
  assetPath,
  kindOfAsset,
  mayBeAssetOf,
  moduleOfAsset,
  writeToCache,
};
