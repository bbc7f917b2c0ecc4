// The host's `Platform` in Node.
'use strict';

const fs = require('node:fs');
const { isBuiltin } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');
const addon = require('../addon.js');
const { Assets } = require('../host/assets.js');
const { untilChanged } = require('./file-memo.js');
const { filesLoadedBy, isInstalled, isRepeated, loadAsItIs } = require('./required.js');
const { absolute, requirerOf } = require('./requirer.js');

/** @import { Evaluable, FoundModule, Platform } from '../host/platform.js' */
/** @import { Run } from './run.js' */

const readText = untilChanged((file) => fs.readFileSync(file, 'utf8'));

/** @implements {Platform} */
class NodePlatform {
  assets = new Assets();
  #run;
  /** @type {Set<string>} */
  #files = new Set();
  /** @type {Set<string>} */
  #required = new Set();
  /**
   * @type {Map<string, unknown>} By importer and specifier, since a case body requires at each
   *   call.
   */
  #exports = new Map();

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
  }

  dependencies() {
    return [...new Set([...this.#files, ...[...this.#required].flatMap(filesLoadedBy)])];
  }

  /**
   * @param {string} script
   * @param {string} name
   */
  evaluate(script, name) {
    // The engine would keep a `vm.Script` in a cache of its own, long after its last use.
    return vm.compileFunction(`return ${script}`, [], { filename: name })();
  }

  /** @type {Platform['require']} */
  require(specifier, importer, evaluate) {
    const key = `${importer}\0${specifier}`;
    if (!this.#exports.has(key)) {
      const file = this.resolve(specifier, importer);
      this.#exports.set(key, (this.#load(file, importer) ?? { exports: evaluate(file) }).exports);
    }
    return this.#exports.get(key);
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   */
  resolve(specifier, importer) {
    return requirerOf(importer).resolve(specifier);
  }

  /**
   * @param {string} file Or the name of a built-in module.
   * @param {string | null} importer
   * @returns {{ exports: unknown } | undefined} Nothing if Node cannot load it as it now is.
   */
  #load(file, importer) {
    const { load } = requirerOf(importer);
    try {
      if (isBuiltin(file) || this.#required.has(file)) return { exports: load(file) };
      this.addDependency(file, null);
      this.#required.add(file);
      const loaded = loadAsItIs(file, load);
      if (loaded) return loaded;
    } catch (error) {
      if (!isRepeated(error)) throw require('./unloadable.js').withFileNamed(error, file);
    }
    this.#required.delete(file);
    return undefined;
  }

  /**
   * Packages are left to Node. Project files may use macros and types, so the core compiles them.
   * @param {string} specifier
   * @param {string | null} importer
   * @returns {FoundModule | null}
   */
  findModule(specifier, importer) {
    if (isBuiltin(specifier)) return this.#load(specifier, importer) ?? null;
    if (specifier.startsWith('data:')) return { file: specifier, load: () => import(specifier) };
    const file = addon.resolve(specifier, absolute(importer));
    // A watcher waits for it.
    if (!file && specifier.startsWith('.')) this.addDependency(specifier, importer);
    if (!file) return null;
    if (/\.(json|node)$/.test(file)) return this.#load(file, importer) ?? null;
    this.addDependency(file, null);
    const forCore = { file, compile: () => this.compile(file, readText(file)) };
    if (!isInstalled(file) || !/\.[cm]?js$/.test(file)) return forCore;
    const { isForCore, mayHaveTemplates } = require('./unloadable.js');
    if (isForCore(file)) return forCore;
    try {
      return this.#load(file, importer) ?? forCore;
    } catch (error) {
      if (/** @type {any} */ (error)?.name === 'SyntaxError' && mayHaveTemplates(readText(file)))
        return forCore;
      if (!/^ERR_REQUIRE_(ASYNC_MODULE|ESM)$/.test(/** @type {any} */ (error)?.code)) throw error;
      return { file, load: () => import(pathToFileURL(file).href) };
    }
  }

  /** @param {string | null} file */
  metaOf(file) {
    const filename = absolute(file);
    const url = pathToFileURL(filename).href;
    /** @param {string} specifier */
    const resolve = (specifier) => {
      if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, 'node:');
      if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier))
        return new URL(specifier, url).href;
      const found = addon.resolve(specifier, filename);
      if (found) return pathToFileURL(found).href;
      throw Object.assign(new Error(`cannot find "${specifier}"`), {
        code: 'ERR_MODULE_NOT_FOUND',
      });
    };
    return { url, filename, dirname: path.dirname(filename), resolve };
  }

  /**
   * @param {string} file
   * @param {string} source
   */
  compile(file, source) {
    const chain = [file];
    for (let run = this.#run; run.parent; run = run.parent) {
      chain.unshift(String(run.options.filename));
      if (chain[0] === file)
        throw new Error(
          `modules import each other for syntax: ${chain.map((each) => path.basename(each)).join(' -> ')}`,
        );
    }
    try {
      const { code = '', value, dependencies } = this.#run.compileImport(file, source);
      for (const dependency of dependencies) this.#files.add(dependency);
      return { code, .../** @type {Omit<Evaluable, 'code'>} */ (value) };
    } catch (error) {
      for (const dependency of /** @type {any} */ (error).dependencies ?? [])
        this.#files.add(dependency);
      throw error;
    }
  }

  /**
   * @param {string} name
   * @param {string | null} from
   */
  readFile(name, from) {
    return fs.readFileSync(this.addDependency(name, from), 'utf8');
  }

  /**
   * @param {string} name
   * @param {string | null} from
   */
  addDependency(name, from) {
    const file = path.resolve(path.dirname(absolute(from)), name);
    this.#files.add(file);
    return file;
  }

  /**
   * @param {string} name
   * @param {string} text
   * @param {string | null} file
   */
  addAsset(name, text, file) {
    return this.assets.add(name, text, file);
  }

  /** @param {string} name */
  readEnv(name) {
    return this.#run.facts.readEnv(name);
  }

  isChecking() {
    return this.#run.facts.isChecking();
  }

  /** @param {import('../protocol/index.js').Location} location */
  relocate(location) {
    const { relocate, filename } = this.#run.options;
    // Other files are kept for other jobs.
    const isOwn = location.file === (filename ? path.resolve(filename) : null);
    return relocate && isOwn ? relocate(location) : location;
  }
}

module.exports = { NodePlatform };
