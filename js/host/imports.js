// Modules imported for syntax. Each is evaluated once in a job, when a macro first needs it.
'use strict';

const { scriptFor } = require('./scripts.js');

/** @import { Platform } from './platform.js' */

/** @typedef {Record<string, unknown>} Namespace */

const OUR_HELPERS = new Set(['sweet-rs/helpers', 'sweet.js/helpers']);
const PUBLISHED_HELPERS = '@sweet-js/helpers';

/**
 * The exports of a CommonJS module, as an import sees them.
 * @param {any} exported
 * @returns {Namespace}
 */
function namespaceOf(exported) {
  if (exported?.__esModule || exported?.[Symbol.toStringTag] === 'Module') return exported;
  return { __proto__: null, ...(typeof exported === 'string' ? undefined : exported), default: exported };
}

class Imports {
  /** @type {Map<string, Namespace>} By file. A module in a cycle is here before it has run. */
  #evaluated = new Map();
  /** @type {Map<string, unknown>} What the modules that failed threw. */
  #failures = new Map();

  /** @param {Platform} platform */
  constructor(platform) {
    this.platform = platform;
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   * @returns {Namespace}
   */
  namespace(specifier, importer) {
    const found = OUR_HELPERS.has(specifier) ? null : this.platform.findModule(specifier, importer);
    if (!found) {
      if (OUR_HELPERS.has(specifier) || specifier === PUBLISHED_HELPERS) return namespaceOf(require('../helpers.js'));
      throw new Error(`cannot find "${specifier}", which is imported for syntax`);
    }
    if ('exports' in found) return namespaceOf(found.exports);
    if (this.#failures.has(found.file)) throw this.#failures.get(found.file);
    try {
      return this.#evaluated.get(found.file) ?? this.#evaluate(found.file, found.compile());
    } catch (error) {
      this.#failures.set(found.file, error);
      throw error;
    }
  }

  /**
   * @param {string} file
   * @param {string} code
   */
  #evaluate(file, code) {
    /** @type {Namespace} */
    const namespace = Object.create(null);
    this.#evaluated.set(file, namespace);
    let usesExport = false;
    /** @param {Record<string, () => unknown>} getters */
    const $$export = (getters) => {
      usesExport = true;
      for (const [name, get] of Object.entries(getters)) Object.defineProperty(namespace, name, { get, enumerable: true, configurable: true });
    };
    /** @param {Namespace} other */
    const $$exportAll = (other) => {
      const names = Object.keys(other).filter((name) => name !== 'default' && !(name in namespace));
      $$export(Object.fromEntries(names.map((name) => [name, () => other[name]])));
    };
    const module = { exports: {} };
    const scope = {
      $$import: (/** @type {string} */ specifier) => this.namespace(specifier, file),
      $$export,
      $$exportAll,
      module,
      exports: module.exports,
      require: (/** @type {string} */ specifier) => this.platform.require(specifier, file),
      __filename: file,
      __dirname: file.replace(/[\\/][^\\/]*$/, ''),
    };
    // The inner function lets the module declare any of those names for itself.
    const text = `(function (${Object.keys(scope)}) { return function () {${code}\n}; })`;
    scriptFor(this.platform, text, file)(...Object.values(scope)).call(module.exports);
    if (!usesExport) this.#evaluated.set(file, namespaceOf(module.exports));
    return /** @type {Namespace} */ (this.#evaluated.get(file));
  }
}

module.exports = { Imports };
