// Tells which imports lead to macro modules, for the length of one build.
//
// Most imports do not, and asking the bundler about each would double the time it spends resolving.
// So a relative import is first looked up in its folder, and the bundler is asked only if that
// leaves a doubt. Every answer about the disk is kept.
'use strict';

const { readdirSync } = require('node:fs');
const { isBuiltin } = require('node:module');
const path = require('node:path');
const addon = require('../addon.js');
const { isMacroModule, isRelative } = require('../files/kinds.js');
const { isBuilt, packageOf } = require('../files/packages.js');
const { refuseArchived } = require('../files/resolve.js');

/**
 * A bundler's resolver: a path, `false` for a module that is no file, or null if it does not know.
 * @typedef {(specifier: string, importer: string) => Promise<string | false | null>} Resolver
 */

/**
 * `macroModule` is a path, false, or null for the compiler to decide.
 * `files` are those whose content gave the answer.
 * `isMissing` if neither the bundler nor the compiler finds the module.
 * `isBuilt` if the import's values come from a plain file that was built from the macro module.
 * @typedef {object} Finding
 * @property {string | false | null} macroModule
 * @property {string[]} files
 * @property {boolean} [isMissing]
 * @property {boolean} [isBuilt]
 */

/** @param {string} name */
const stemOf = (name) => name.split('.', 1)[0];

class Finder {
  /** @type {Map<string, boolean>} */
  #verdicts = new Map();
  /** @type {Map<string, Map<string, import('node:fs').Dirent[]>>} */
  #folders = new Map();
  /** @type {Map<string, Finding | Promise<Finding>>} */
  #findings = new Map();
  #asksAgain;

  /**
   * @param {{ asksAgain?: boolean }} [options] `asksAgain` for a resolver that records, for each
   *   user of a macro module or of a missing one, where it looked.
   */
  constructor({ asksAgain = false } = {}) {
    this.#asksAgain = asksAgain;
  }

  /** @param {string} file */
  isMacroModule(file) {
    let verdict = this.#verdicts.get(file);
    if (verdict === undefined) this.#verdicts.set(file, (verdict = isMacroModule(file)));
    return verdict;
  }

  /**
   * @param {string} specifier
   * @param {string} importer
   * @param {Resolver} resolver
   * @returns {Finding | Promise<Finding>}
   */
  find(specifier, importer, resolver) {
    // A query or an inline loader makes another module of a file, such as its text.
    if (/[?!]/.test(specifier)) return { macroModule: false, files: [] };
    const folder = path.dirname(importer);
    const key = `${folder}\0${specifier}`;
    let finding = this.#findings.get(key);
    if (finding) {
      if (!this.#asksAgain) return finding;
      /** @param {Finding} known */
      const confirm = (known) =>
        known.macroModule || known.isMissing ? this.#ask(specifier, importer, resolver) : known;
      return finding instanceof Promise ? finding.then(confirm) : confirm(finding);
    }
    finding =
      this.#plainNeighbours(specifier, folder) ??
      this.#ask(specifier, importer, resolver).then((answer) => {
        this.#findings.set(key, answer);
        return answer;
      });
    this.#findings.set(key, finding);
    return finding;
  }

  /**
   * @param {string} specifier
   * @param {string} importer
   * @param {Resolver} resolver
   * @returns {Promise<Finding>}
   */
  async #ask(specifier, importer, resolver) {
    const file = await resolver(specifier, importer);
    if (file) refuseArchived(file);
    if (file && this.isMacroModule(file)) return { macroModule: file, files: [file] };
    if (file) {
      const source = this.#sourceOf(file, specifier, importer);
      return { macroModule: source, files: [file], isBuilt: Boolean(source) };
    }
    if (file === false || isBuiltin(specifier)) return { macroModule: false, files: [] };
    // A module that the bundler leaves external may still lend its macros. The compiler looks for
    // it as Node would.
    const byNode = addon.resolve(specifier, importer);
    const mayOffer = /\.sjs$|^sweet-rs\//.test(specifier) || this.isMacroModule(byNode ?? '');
    return { macroModule: mayOffer ? null : false, files: [], isMissing: !byNode };
  }

  /**
   * The macro module under the `sweet` condition of a file's package, which no bundler looks for.
   * @param {string} file
   * @param {string} specifier
   * @param {string} importer
   */
  #sourceOf(file, specifier, importer) {
    const source = !isRelative(specifier) && addon.resolve(specifier, importer);
    if (!source || !this.isMacroModule(source) || !isBuilt(source)) return false;
    // An alias may have led out of the package.
    return file.startsWith(packageOf(source).root + path.sep) && source;
  }

  /**
   * Settles `./name` when every `name.*` is a plain file, whichever of them the bundler prefers.
   * @param {string} specifier
   * @param {string} folder
   * @returns {Finding | undefined}
   */
  #plainNeighbours(specifier, folder) {
    if (!isRelative(specifier) || specifier.endsWith('.sjs')) return undefined;
    const target = path.join(folder, specifier);
    const home = path.dirname(target);
    const entries = this.#list(home).get(stemOf(path.basename(target)));
    if (!entries?.every((entry) => entry.isFile())) return undefined;
    const files = entries.map(({ name }) => home + path.sep + name);
    return files.some((file) => this.isMacroModule(file))
      ? undefined
      : { macroModule: false, files };
  }

  /**
   * A folder's entries, by stem.
   * @param {string} folder
   */
  #list(folder) {
    let stems = this.#folders.get(folder);
    if (stems) return stems;
    this.#folders.set(folder, (stems = new Map()));
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const stem = stemOf(entry.name);
        stems.set(stem, [...(stems.get(stem) ?? []), entry]);
      }
    } catch {
      // The bundler may know a folder that the disk does not.
    }
    return stems;
  }
}

module.exports = { Finder };
