// Modules imported for syntax. Each is evaluated once in a job, when a macro first needs it.
'use strict';

const { MACRO_CONTEXT } = require('../syntax/objects.js');
const { scriptFor } = require('./scripts.js');

/** @import { Procedure } from '../protocol/index.js' */
/** @import { Extensions } from './extensions.js' */
/** @import { Evaluable, Platform } from './platform.js' */

/** @typedef {Record<string, unknown>} Namespace */

/**
 * The exports of a CommonJS module, as an import sees them.
 * @param {any} exported
 * @returns {Namespace}
 */
function namespaceOf(exported) {
  if (exported?.__esModule || exported?.[Symbol.toStringTag] === 'Module') return exported;
  return {
    __proto__: null,
    ...(typeof exported === 'string' ? undefined : exported),
    default: exported,
  };
}

/**
 * A module's templates come from another job, whose contexts and positions mean nothing in this
 * one. They become templates of whichever macro is running.
 * @param {any} part Any part of a list of templates.
 * @returns {any}
 */
function adopt(part) {
  if (typeof part !== 'object' || part === null) return part;
  if (!Array.isArray(part))
    return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, adopt(value)]));
  const isToken = typeof part[0] === 'number';
  return isToken ? part.toSpliced(3, 3, MACRO_CONTEXT, 0, 0) : part.map(adopt);
}

class Imports {
  /** @type {Map<string, Namespace>} By file. A module in a cycle is here before it has run. */
  #evaluated = new Map();
  /** @type {Map<string, unknown>} What the modules that failed threw. */
  #failures = new Map();

  /**
   * @param {Platform} platform
   * @param {Extensions} extensions
   */
  constructor(platform, extensions) {
    this.platform = platform;
    this.extensions = extensions;
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   * @returns {Namespace}
   */
  namespace(specifier, importer) {
    const builtIn = this.extensions.builtInModule(specifier);
    const found =
      builtIn && !builtIn.isFallback ? null : this.platform.findModule(specifier, importer);
    if (!found) {
      if (builtIn) return namespaceOf(builtIn.load());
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

  /** @param {string | null} file */
  requireFrom(file) {
    return Object.assign(
      (/** @type {string} */ specifier) => this.platform.require(specifier, file),
      {
        resolve: (/** @type {string} */ specifier) => this.platform.resolve?.(specifier, file),
      },
    );
  }

  /**
   * Adds an imported name to an object that code has as its scope. It is a getter, so that the
   * variable is seen to change, and need not have its value yet.
   * @param {object} scope
   * @param {Procedure['imports'][number]} imported
   */
  link(scope, { local, specifier, name, importer }) {
    const namespace = this.namespace(specifier, importer);
    if (name !== '*' && !(name in namespace))
      throw new Error(`"${specifier}" has no export named \`${name}\``);
    Object.defineProperty(scope, local, {
      get: () => (name === '*' ? namespace : namespace[name]),
    });
  }

  /**
   * @param {string} file
   * @param {Evaluable} evaluable
   */
  #evaluate(file, { code, templates }) {
    /** @type {Namespace} */
    const namespace = Object.create(null);
    this.#evaluated.set(file, namespace);
    let usesExport = false;
    /** @param {Record<string, () => unknown>} getters */
    const $$export = (getters) => {
      usesExport = true;
      for (const [name, get] of Object.entries(getters))
        Object.defineProperty(namespace, name, { get, enumerable: true, configurable: true });
    };
    /** @param {Namespace} other */
    const $$exportAll = (other) => {
      const names = Object.keys(other).filter((name) => name !== 'default' && !(name in namespace));
      $$export(Object.fromEntries(names.map((name) => [name, () => other[name]])));
    };
    const module = { exports: {} };
    const linked = Object.create(null);
    /** @param {Record<string, [specifier: string, name: string]>} imports */
    const $$link = (imports) => {
      for (const [local, [specifier, name]] of Object.entries(imports))
        this.link(linked, { local, specifier, name, importer: file });
    };
    const scope = {
      $$link,
      $$import: (/** @type {string} */ specifier) => this.namespace(specifier, file),
      $$export,
      $$exportAll,
      $$quote: this.extensions.quoterOf(adopt(templates)),
      module,
      exports: module.exports,
      require: this.requireFrom(file),
      __filename: file,
      __dirname: file.replace(/[\\/][^\\/]*$/, ''),
    };
    // The inner function lets the module declare any of those names for itself.
    const text = `(function ($$linked, { ${Object.keys(scope)} }) { ${code.includes('$$link') ? 'with ($$linked) ' : ''}return function () {${code}\n}; })`;
    scriptFor(this.platform, text, file)(linked, scope).call(module.exports);
    if (!usesExport) this.#evaluated.set(file, namespaceOf(module.exports));
    return /** @type {Namespace} */ (this.#evaluated.get(file));
  }
}

module.exports = { Imports };
