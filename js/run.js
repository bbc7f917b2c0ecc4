// One job for the core, from its options to its outcome.
//
// Most jobs run to their end without JavaScript. The host that serves the others is loaded when one
// first asks, so that it costs nothing at start-up.
'use strict';

const path = require('node:path');
const addon = require('./addon.js');
const { jobFor } = require('./run/options.js');

/** @import { Readtable } from './compat/sweet07/types.js' */
/** @import { Effects, Job, Report, Step } from './protocol/index.js' */
/** @import { Options } from './run/types.js' */

/** @typedef {Report & Effects & Pick<Step, 'code' | 'sourceMap' | 'module'>} Outcome */

const BUNDLED_MACROS = path.join(__dirname, 'macros', 'index.sjs');

/** @type {typeof import('./run/pool.js') | undefined} */
let pool;
/** @type {typeof import('./run/driver.js') | undefined} */
let drivers;

class Run {
  /** @type {Readtable | undefined} The one for new jobs. */
  static readtable;

  /** @type {import('./run/driver.js').Driver | undefined} */
  #driver;
  #loaded;
  #job;
  #isChecking;
  /** @type {import('./run/facts.js').Facts | undefined} */
  #facts;

  /**
   * @param {Job['task']} task
   * @param {unknown} source
   * @param {Options} options Checked ones.
   * @param {{ pooled?: boolean, tokens?: Job['tokens'], analysis?: Partial<Job>,
   *   parent?: Run }} [settings] `parent` imports this source for syntax.
   */
  constructor(task, source, options, { pooled = false, tokens, analysis, parent } = {}) {
    if (typeof source !== 'string')
      throw new TypeError(
        `The source must be a string, not ${source === null ? 'null' : typeof source}.`,
      );
    const { job, loaded } = jobFor(task, options, process.cwd());
    this.source = source;
    this.options = options;
    this.parent = parent;
    /** @type {import('./run/calls.js').Lineage} */
    this.lineage = parent?.lineage ?? drivers?.inheritedLineage() ?? { depth: 0, family: {} };
    /** @type {Readtable | undefined} */
    this.readtable = parent || tokens || analysis ? undefined : Run.readtable;
    this.#loaded = loaded;
    this.#isChecking = analysis?.isChecking ?? false;
    job.bundledMacros = BUNDLED_MACROS;
    job.readtable =
      this.readtable && require('./compat/sweet07/readtable.js').triggersOf(this.readtable);
    job.tokens = tokens;
    this.#job = JSON.stringify(Object.assign(job, analysis));
    this.pooled = pooled;
    this.session = this.#open();
  }

  #open() {
    return new addon.Session(
      this.#job,
      this.source,
      this.#loaded.map(({ native }) => native),
      this.pooled,
    );
  }

  /** Leaves the pool. Until a macro's code has run, that repeats nothing that can be seen. */
  startOverHere() {
    this.session.close();
    this.pooled = false;
    this.session = this.#open();
    return this.session.resume();
  }

  /** @param {string} [message] */
  resumeOnPool(message) {
    return (pool ??= require('./run/pool.js')).resumeOnPool(this.session, message);
  }

  get driver() {
    drivers ??= require('./run/driver.js');
    return (this.#driver ??= new drivers.Driver(this));
  }

  /** @returns {import('./run/facts.js').Facts} */
  get facts() {
    if (this.parent) return this.parent.facts;
    return (this.#facts ??= new (require('./run/facts.js').Facts)(this.#isChecking));
  }

  finish() {
    try {
      const step = this.session.resume();
      return this.#outcomeOf(step.message == null ? step : this.driver.drive(step));
    } finally {
      this.session.close();
      this.#driver?.close();
    }
  }

  async finishAsync() {
    try {
      const step = this.pooled ? await this.resumeOnPool() : this.session.resume();
      return this.#outcomeOf(step.message == null ? step : await this.driver.driveAsync(step));
    } finally {
      this.session.close();
      this.#driver?.close();
    }
  }

  /**
   * @param {string} filename
   * @param {string} source
   * @returns {Outcome}
   */
  compileImport(filename, source) {
    return new Run(
      'evaluable',
      source,
      { filename, macroTimeout: this.options.macroTimeout },
      { parent: this },
    ).finish();
  }

  /**
   * @param {Step} step The last one.
   * @returns {Outcome}
   */
  #outcomeOf({ report, code, sourceMap, module }) {
    /** @type {Outcome} */
    const outcome = Object.assign(JSON.parse(String(report)), { code, sourceMap, module });
    Object.assign(outcome, this.#effectsOf(outcome));
    const others = [
      ...this.#loaded.flatMap(({ dependencies }) => dependencies),
      ...(this.#driver?.dependencies() ?? []),
    ];
    if (others.length > 0) {
      const files = new Set([...outcome.dependencies, ...others]);
      if (this.options.filename) files.delete(path.resolve(this.options.filename));
      outcome.dependencies = [...files];
    }
    const { error, diagnostics, dependencies } = outcome;
    if (error != null) throw Object.assign(new SyntaxError(error), { diagnostics, dependencies });
    return outcome;
  }

  /**
   * @param {Outcome} outcome
   * @returns {Effects}
   */
  #effectsOf({ products, code }) {
    const env = Object.assign({}, ...this.#loaded.map((module) => module.env), this.#facts?.env);
    const emitted = this.#driver?.assets() ?? [];
    if (products.length + emitted.length === 0) return { assets: [], metadata: {}, env };
    return { ...require('./run/products.js').gatherProducts(products, emitted, code), env };
  }
}

/**
 * @param {string} source
 * @param {Outcome} outcome
 */
function resultOf(source, outcome) {
  const { code, sourceMap, dependencies, diagnostics, untouched, assets, metadata, env } = outcome;
  if (untouched) return { code: source, dependencies, diagnostics, untouched };
  return sourceMap == null
    ? { code, dependencies, diagnostics, assets, metadata, env }
    : { code, sourceMap, dependencies, diagnostics, assets, metadata, env };
}

module.exports = { Run, resultOf };
