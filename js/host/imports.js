// Modules imported for syntax. Each is evaluated once in a job, when a macro first needs it.
'use strict';

const { scriptFor } = require('./scripts.js');
const { templatesV1 } = require('./templates/portable.js');
const { Match, Scope } = require('./templates/scope.js');
const { LateResults, Suspension, patiently } = require('./waiting.js');

/** @import { Core } from '../protocol/core.js' */
/** @import { Procedure } from '../protocol/index.js' */
/** @import { Extensions } from './extensions.js' */
/** @import { Evaluable, FoundModule, Platform } from './platform.js' */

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

class Imports {
  /** @type {Map<string, Namespace>} By file. A module in a cycle is here before it has run. */
  #namespaces = new Map();
  /** @type {Set<string>} The modules that are running, or have run without awaiting. */
  #started = new Set();
  /** @type {Map<string, unknown>} What the modules that failed threw. */
  #failures = new Map();
  /** @type {Map<string, { exports: unknown }>} The `module` of each that has used no `export`. */
  #commonJs = new Map();
  /** @type {Map<string, FoundModule>} By importer and specifier, since each imported name asks. */
  #found = new Map();
  #late;

  /**
   * @param {Core} core
   * @param {Platform} platform
   * @param {Extensions} extensions
   * @param {Namespace} api
   */
  constructor(core, platform, extensions, api) {
    this.core = core;
    this.platform = platform;
    this.extensions = extensions;
    this.api = api;
    this.#late = new LateResults(core);
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   * @returns {Namespace}
   */
  namespace(specifier, importer, how = 'for syntax') {
    const key = `${importer}\0${specifier}`;
    let found = this.#found.get(key) ?? null;
    if (!found) {
      found = this.#find(specifier, importer);
      if (!found) {
        const message = `cannot find "${specifier}", which is imported ${how}`;
        throw Object.assign(new Error(message), { code: 'ERR_MODULE_NOT_FOUND' });
      }
      if ('exports' in found) found = { exports: namespaceOf(found.exports) };
      this.#found.set(key, found);
    }
    if ('exports' in found) return /** @type {Namespace} */ (found.exports);
    const { file } = found;
    if (this.#late.has(file)) return this.#late.get(file).namespace;
    if ('load' in found)
      return this.#late.start(file, async () => ({ namespace: await found.load() }));
    if (this.#failures.has(file)) throw this.#failures.get(file);
    if (!this.#started.has(file)) this.#start(file, found.compile);
    return /** @type {Namespace} */ (this.#namespaces.get(file));
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   * @returns {FoundModule | null}
   */
  #find(specifier, importer) {
    if (specifier === 'sweet-rs/macro-api') return { exports: { ...this.api, templatesV1 } };
    const builtIn = this.extensions.builtInModule(specifier);
    const found =
      builtIn && !builtIn.isFallback ? null : this.platform.findModule(specifier, importer);
    return found ?? (builtIn ? { exports: builtIn.load() } : null);
  }

  /**
   * The free names with which a file's code loads modules.
   * @param {string | null} file
   */
  loadersFor(file) {
    const { platform } = this;
    /** @param {string} required */
    const evaluate = (required) => {
      const namespace = this.namespace(required, file);
      return this.#commonJs.has(required) ? this.#commonJs.get(required)?.exports : namespace;
    };
    const require = Object.assign(
      (/** @type {string} */ specifier) => platform.require(specifier, file, evaluate),
      { resolve: (/** @type {string} */ specifier) => platform.resolve?.(specifier, file) },
    );
    return {
      require,
      $$importLater: (/** @type {unknown} */ specifier) =>
        patiently(() => this.namespace(String(specifier), file, 'while compiling')),
      // What `sjs` and `sweet-tsc` write declares its own `require`, and takes this one if it can.
      $$importMeta: () =>
        Object.defineProperty(platform.metaOf?.(file) ?? {}, '$$require', { value: require }),
    };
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
   * A module that one of its imports suspends has not begun its own code, so it can start over.
   * @param {string} file
   * @param {() => Evaluable} compile
   */
  #start(file, compile) {
    this.#started.add(file);
    try {
      const evaluable = compile();
      const evaluate = () => this.core.once(() => this.#evaluate(file, evaluable));
      if (evaluable.awaits) this.#late.start(file, async () => evaluate());
      else evaluate();
    } catch (error) {
      if (error instanceof Suspension) this.#started.delete(file);
      else this.#failures.set(file, error);
      throw error;
    }
  }

  /**
   * @param {string} file
   * @param {Evaluable} evaluable
   */
  #evaluate(file, evaluable) {
    const { code, awaits } = evaluable;
    const templates =
      evaluable.templates.length > 0
        ? require('./templates/adopt.js').adopt(evaluable, this.core)
        : [];
    /** @type {Namespace} */
    const namespace = this.#namespaces.get(file) ?? Object.create(null);
    this.#namespaces.set(file, namespace);
    /** @param {Record<string, () => unknown>} getters */
    const $$export = (getters) => {
      this.#commonJs.delete(file);
      for (const [name, get] of Object.entries(getters))
        Object.defineProperty(namespace, name, { get, enumerable: true, configurable: true });
    };
    /** @param {Namespace} other */
    const $$exportAll = (other) => {
      const names = Object.keys(other).filter((name) => name !== 'default' && !(name in namespace));
      $$export(Object.fromEntries(names.map((name) => [name, () => other[name]])));
    };
    const module = { exports: {} };
    this.#commonJs.set(file, module);
    const linked = Object.create(null);
    /** @param {Record<string, [specifier: string, name: string]>} imports */
    const $$link = (imports) => {
      for (const [local, [specifier, name]] of Object.entries(imports))
        this.link(linked, { local, specifier, name, importer: file });
    };
    const scope = {
      ...this.api,
      ...this.loadersFor(file),
      $$link,
      $$import: (/** @type {string} */ specifier) => this.namespace(specifier, file),
      $$export,
      $$exportAll,
      $$quote: this.extensions.quoterOf(templates),
      $$scope: new Scope(templates, this.core, new Match({})),
      module,
      exports: module.exports,
      __filename: file,
      __dirname: file.replace(/[\\/][^\\/]*$/, ''),
    };
    // The inner function lets the module declare any of those names for itself.
    const text = `(function ($$linked, { ${Object.keys(scope)} }) { ${code.includes('$$link') ? 'with ($$linked) ' : ''}return ${awaits ? 'async ' : ''}function () {${code}\n}; })`;
    const finish = () => {
      if (this.#commonJs.has(file)) this.#namespaces.set(file, namespaceOf(module.exports));
      // In a wrapper, since a promise would take a namespace that exports `then` for another.
      return { namespace: this.#namespaces.get(file) };
    };
    const result = scriptFor(this.platform, text, file)(linked, scope).call(module.exports);
    return awaits ? result.then(finish) : finish();
  }
}

module.exports = { Imports };
