// Serves assets to Vite, and tells it which of them an edit has changed.
'use strict';

const path = require('node:path');
const { AssetStore, kindOfAsset, writeToCache } = require('../files/assets.js');
const { redirectWithMap } = require('../files/imports.js');

/** @import { DevEnvironment, Environment, EnvironmentModuleNode } from 'vite' */

/** @type {Record<string, string>} */
const MEDIA_TYPES = { '.css': 'text/css', '.svg': 'image/svg+xml', '.json': 'application/json' };

/** `MAY_BE_ASSET` with any query. It spares Rolldown a call into JavaScript for each other import. */
const ONLY_ASSETS = { id: /\.[^./\\?]+\.[^/\\?]+(?:\?|$)/ };

/** @param {string} id */
const withoutQuery = (id) => id.replace(/\?.*/s, '');

/** @param {string} file */
const idOf = (file) => file.replaceAll(path.sep, '/');

/**
 * Keeps the assets of a page's script apart from those of its others.
 * @param {import('../index.js').Result | undefined} result
 * @param {string} id
 */
function ofScript(result, id) {
  if (!result?.assets?.length) return result;
  const { assets } = result;
  const index = /[?&]index=(\d+)/.exec(id)?.[1];
  /** @param {import('../index.js').Asset} asset */
  const renamed = ({ name, text }) => ({
    name: `${index}.${name}`,
    specifier: `./${index}.${name}`,
    text,
  });
  const linked = redirectWithMap(result, 'script.js', (specifier) => {
    const asset = assets.find((each) => each.specifier === withoutQuery(specifier));
    return asset && renamed(asset).specifier + specifier.slice(asset.specifier.length);
  });
  return { ...linked, assets: assets.map(renamed) };
}

/**
 * A pre-bundled package imports its sheets from outside, also in later runs, which do not expand it.
 * @param {AssetStore} store
 * @param {string} specifier
 * @param {string | undefined} importer
 * @param {string} cacheDir
 */
function resolveForPreBundling(store, specifier, importer, cacheDir) {
  const file = store.resolve(specifier, importer);
  if (!file || kindOfAsset(file) !== 'text') return file;
  const kept = writeToCache(cacheDir, path.basename(file), store.textOf(file) ?? '');
  return { id: idOf(kept), external: /** @type {const} */ ('absolute') };
}

class ViteAssets {
  /** @type {Map<string, AssetStore>} By environment. */
  #stores = new Map();
  /** @type {Map<string, string>} The last expansion of a module with assets. */
  #codes = new Map();

  /** @param {string} environment */
  storeOf(environment) {
    const store = this.#stores.get(environment) ?? new AssetStore();
    this.#stores.set(environment, store);
    return store;
  }

  /**
   * A page that is rendered on the server links to the sheets of modules that no browser loads.
   * @param {string} environment
   */
  #storesFor(environment) {
    return [this.storeOf(environment), ...this.#stores.values()];
  }

  /**
   * @param {string} environment
   * @param {string} id
   * @param {string | undefined} code Nothing if the module has failed, or has no macros.
   */
  noteCode(environment, id, code) {
    const key = `${environment} ${id}`;
    if (code && this.storeOf(environment).pathsOf(id).length > 0) this.#codes.set(key, code);
    else this.#codes.delete(key);
  }

  /**
   * @param {Environment} environment
   * @param {string} specifier Or the URL that a browser asks for.
   * @param {string | undefined} importer
   */
  resolve({ name, config }, specifier, importer) {
    const plain = withoutQuery(specifier);
    const paths = plain.startsWith('/')
      ? [path.join(config.root, plain), plain.replace(/^\/@fs(?:\/(?=\w:))?/, '')]
      : [plain];
    for (const store of this.#storesFor(name)) {
      const file = paths
        .map((each) => store.resolve(each, importer && withoutQuery(importer)))
        .find(Boolean);
      if (file) return idOf(file) + specifier.slice(plain.length);
    }
    return null;
  }

  /**
   * @param {Environment} environment
   * @param {string} id
   */
  load({ name, config }, id) {
    const file = path.normalize(withoutQuery(id));
    const texts = this.#storesFor(name).map((store) => store.textOf(file));
    const text = texts.find((each) => each !== undefined);
    if (text === undefined) return null;
    // Vite would look for these two on the disk.
    if (/[?&]raw\b/.test(id)) return `export default ${JSON.stringify(text)};`;
    if (!config.assetsInclude(file)) return text;
    const type = MEDIA_TYPES[path.extname(file)] ?? 'text/plain';
    return `export default "data:${type};base64,${Buffer.from(text).toString('base64')}";`;
  }

  /**
   * The modules to update in place of one that is stale: its assets that have changed, and itself
   * unless those are all that has.
   * @param {DevEnvironment} environment
   * @param {DevEnvironment[]} others
   * @param {EnvironmentModuleNode} module
   * @param {(id: string) => Promise<unknown>} expandAgain
   */
  async update({ name, moduleGraph }, others, module, expandAgain) {
    const [id, store] = [module.id ?? '', this.storeOf(name)];
    const before = new Map(store.pathsOf(id).map((file) => [file, store.textOf(file)]));
    if (before.size === 0) return [module];
    /** @type {(file: string, graph: typeof moduleGraph) => EnvironmentModuleNode[]} */
    const modulesOf = (file, graph) => [...(graph.getModulesByFile(idOf(file)) ?? [])];
    const code = this.#codes.get(`${name} ${id}`);
    await expandAgain(id);

    const changed = [];
    for (const [file, text] of before) {
      const modules = modulesOf(file, moduleGraph);
      // One that has gone may come back with another text.
      for (const each of modules) moduleGraph.invalidateModule(each);
      if ((store.textOf(file) ?? text) === text) continue;
      changed.push(...modules);
      for (const other of others.filter((each) => !this.storeOf(each.name).textOf(file)))
        for (const each of modulesOf(file, other.moduleGraph)) await other.reloadModule(each);
    }
    const isSame = code !== undefined && code === this.#codes.get(`${name} ${id}`);
    return isSame && changed.length > 0 ? changed : [module, ...changed];
  }
}

module.exports = { ONLY_ASSETS, ViteAssets, ofScript, resolveForPreBundling };
