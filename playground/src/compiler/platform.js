// The compile-time host's `Platform` in a browser.

import { Assets } from '../../../js/host/assets.js';
import * as macroApi from '../../../js/macro-api.js';
import { absolute } from './files.js';

/** @import { Evaluable, Platform } from '../../../js/host/platform.js' */
/** @import { Files } from './files.js' */

/** @implements {Platform} */
export class BrowserPlatform {
  assets = new Assets();
  /** @type {Map<string, { exports: unknown }>} */
  #required = new Map();

  /**
   * @param {Files} files
   * @param {(file: string, source: string) => Evaluable} compileImport
   */
  constructor(files, compileImport) {
    this.files = files;
    this.compileImport = compileImport;
  }

  /**
   * @param {string} script
   * @param {string} name
   */
  evaluate(script, name) {
    // Procedural macros are code, and a worker has no other way to run it.
    // oxlint-disable-next-line no-eval
    return (0, eval)(`${script}\n//# sourceURL=${name}`);
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   */
  require(specifier, importer) {
    if (specifier === 'sweet-rs/macro-api') return macroApi;
    const file = this.resolve(specifier, importer);
    let module = this.#required.get(file);
    if (!module) {
      module = { exports: {} };
      this.#required.set(file, module);
      const run = this.evaluate(
        `(function (module, exports, require) {${this.files.read(file)}\n})`,
        file,
      );
      run(module, module.exports, (/** @type {string} */ inner) => this.require(inner, file));
    }
    return module.exports;
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   */
  resolve(specifier, importer) {
    const file = this.files.resolve(specifier, importer);
    if (!file) throw new Error(`the playground has no module "${specifier}"`);
    return file;
  }

  /** @param {string | null} file */
  metaOf(file) {
    const filename = absolute(file ?? 'source.js', null);
    return { url: `file://${filename}`, filename, dirname: absolute('.', filename) };
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   */
  findModule(specifier, importer) {
    const file = this.files.resolve(specifier, importer);
    return file === null
      ? null
      : { file, compile: () => this.compileImport(file, this.readFile(file, null)) };
  }

  /**
   * @param {string} path
   * @param {string | null} from
   */
  readFile(path, from) {
    const text = this.files.read(absolute(path, from));
    if (text === null) throw new Error(`the playground has no file "${path}"`);
    return text;
  }

  /**
   * @param {string} name
   * @param {string} text
   * @param {string | null} file
   */
  addAsset(name, text, file) {
    return this.assets.add(name, text, file);
  }

  /** No file here can change. */
  addDependency() {}

  /** A browser has no variables. */
  readEnv() {
    return undefined;
  }

  isChecking() {
    return false;
  }

  /** @param {import('../../../js/protocol/index.js').Location} location */
  relocate(location) {
    return location;
  }
}
