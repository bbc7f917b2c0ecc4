// The API. index.d.ts describes it.
//
// Each call is a job for the core. Most jobs run to their end without JavaScript; the host that
// serves the others is loaded when one first asks, so that it costs nothing at start-up.
'use strict';

const path = require('node:path');
const addon = require('./addon.js');
const { MacroModule, checkOptions, jobFor } = require('./host/options.js');

/** @import { Options, Readtable } from './index.js' */
/** @import { Job, Report, Step } from './host/protocol.js' */

/** @typedef {Report & Pick<Step, 'code' | 'sourceMap' | 'module'>} Outcome */

/** @type {Readtable | undefined} */
let readtable;

/** One job, from its options to its outcome. */
class Run {
  /** @type {import('./host/node/driver.js').Driver | undefined} */
  #driver;
  #loaded;
  #job;

  /**
   * @param {Job['task']} task
   * @param {unknown} source
   * @param {Options} options Checked ones.
   * @param {{ pooled?: boolean, tokens?: Job['tokens'], parent?: Run }} [settings] `parent` imports this source for syntax.
   */
  constructor(task, source, options, { pooled = false, tokens, parent } = {}) {
    if (typeof source !== 'string') throw new TypeError(`The source must be a string, not ${source === null ? 'null' : typeof source}.`);
    const { job, loaded } = jobFor(task, options, process.cwd());
    this.source = source;
    this.options = options;
    this.parent = parent;
    /** @type {Readtable | undefined} */
    this.readtable = parent || tokens ? undefined : readtable;
    this.#loaded = loaded;
    job.bundledMacros = path.join(__dirname, 'macros', 'index.sjs');
    job.readtable = this.readtable && require('./sweet07/readtable.js').triggersOf(this.readtable);
    job.tokens = tokens;
    this.#job = JSON.stringify(job);
    this.pooled = pooled;
    this.session = this.#open();
  }

  #open() {
    return new addon.Session(this.#job, this.source, this.#loaded.map(({ native }) => native), this.pooled);
  }

  leavePool() {
    this.session.close();
    this.pooled = false;
    this.session = this.#open();
  }

  get driver() {
    return (this.#driver ??= new (require('./host/node/driver.js').Driver)(this));
  }

  finish() {
    try {
      const step = this.session.resume();
      return this.#outcomeOf(step.message == null ? step : this.driver.drive(step));
    } finally {
      this.session.close();
    }
  }

  async finishAsync() {
    try {
      const step = await this.session.resumeAsync();
      return this.#outcomeOf(step.message == null ? step : await this.driver.driveAsync(step));
    } finally {
      this.session.close();
    }
  }

  /**
   * @param {string} filename
   * @param {string} source
   * @returns {Outcome}
   */
  compileImport(filename, source) {
    return new Run('evaluable', source, { filename, macroTimeout: this.options.macroTimeout }, { parent: this }).finish();
  }

  /**
   * @param {Step} step The last one.
   * @returns {Outcome}
   */
  #outcomeOf({ report, code, sourceMap, module }) {
    /** @type {Outcome} */
    const outcome = { ...JSON.parse(String(report)), code, sourceMap, module };
    const others = [...this.#loaded.flatMap(({ dependencies }) => dependencies), ...(this.#driver?.dependencies() ?? [])];
    if (others.length > 0) {
      const files = new Set([...outcome.dependencies, ...others]);
      if (this.options.filename) files.delete(path.resolve(this.options.filename));
      outcome.dependencies = [...files];
    }
    const { error, diagnostics, dependencies } = outcome;
    if (error != null) throw Object.assign(new SyntaxError(error), { diagnostics, dependencies });
    return outcome;
  }
}

/**
 * @param {string} source
 * @param {Outcome} outcome
 */
function resultOf(source, { code, sourceMap, dependencies, diagnostics, untouched }) {
  if (untouched) return { code: source, dependencies, diagnostics, untouched };
  return { code, ...(sourceMap != null && { sourceMap }), dependencies, diagnostics };
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function compile(source, ...settings) {
  return resultOf(source, new Run('compile', source, checkOptions(settings[0], settings[1])).finish());
}

/**
 * @param {string} source
 * @param {unknown} [options]
 */
async function compileAsync(source, options) {
  return resultOf(source, await new Run('compile', source, checkOptions(options), { pooled: true }).finishAsync());
}

/**
 * @param {string} source
 * @param {unknown} [options]
 */
function read(source, options) {
  const { filename, sourceType } = checkOptions(options);
  const { value, diagnostics } = new Run('read', source, { filename, sourceType, tolerant: true }).finish();
  return { diagnostics, .../** @type {object} */ (value) };
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function parse(source, ...settings) {
  const { value, diagnostics, dependencies } = new Run('parse', source, { ...checkOptions(settings[0], settings[1]), passThrough: false }).finish();
  const program = require('./estree/index.js').toEstree(/** @type {any} */ (value));
  // Not enumerable, since tools walk every key of a node.
  return Object.defineProperties(program, { diagnostics: { value: diagnostics }, dependencies: { value: dependencies } });
}

/**
 * @param {string} source
 * @param {unknown} [options]
 */
function trace(source, options) {
  const outcome = new Run('trace', source, checkOptions(options)).finish();
  return { ...resultOf(source, outcome), steps: outcome.value ?? [] };
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function expand(source, ...settings) {
  const { value } = new Run('expand', source, { ...checkOptions(settings[0], settings[1]), passThrough: false }).finish();
  return require('./sweet07/expand.js').flatSyntaxOf(/** @type {any} */ (value));
}

/**
 * @param {unknown} syntax
 * @param {...unknown} settings
 */
function expandSyntax(syntax, ...settings) {
  const options = { ...checkOptions(settings[0], settings[1]), passThrough: false };
  return require('./sweet07/expand.js').expandSyntax(syntax, (tokens) => /** @type {any} */ (new Run('expand', '', options, { tokens }).finish().value));
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function loadModule(source, ...settings) {
  const options = { ...checkOptions(settings[0], settings[1]), passThrough: false };
  const { module, dependencies } = new Run('load', source, options).finish();
  return new MacroModule(/** @type {any} */ (module), dependencies);
}

/**
 * @param {string} root
 * @param {string} specifier
 * @param {unknown} [options]
 */
function loadNodeModule(root, specifier, options) {
  const { filename, source } = require('./sweet07/loader.js').findMacros(root, specifier);
  const module = loadModule(source, { ...checkOptions(options), filename });
  module.dependencies.unshift(filename);
  return module;
}

/** @type {MacroModule[]} */
const loadedMacros = [];

/** @param {string} specifier */
function loadMacro(specifier) {
  loadedMacros.push(loadNodeModule(process.cwd(), specifier));
}

function currentReadtable() {
  return readtable ?? require('./sweet07/readtable.js').EMPTY;
}

/** @param {unknown} table */
function setReadtable(table) {
  readtable = require('./sweet07/readtable.js').readtableOf(table);
}

// Bundlers and test runners give modules a `require` without `extensions`.
if (require.extensions) {
  require.extensions['.sjs'] ??= (module, filename) => {
    require('./sweet07/loader.js').runModule(module, filename, (source) => compile(source, { filename, modules: loadedMacros }).code);
  };
}

module.exports = {
  compile, compileAsync, read, parse, trace,
  expand, expandSyntax, loadModule, loadNodeModule, loadMacro, currentReadtable, setReadtable,
};
