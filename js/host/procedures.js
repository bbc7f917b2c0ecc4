// The compile-time code of one job: case bodies, conditions and the values of `syntax` definitions.
'use strict';

const { decodeBindings } = require('../syntax/bindings.js');
const { createApi } = require('./api.js');
const { createEffects } = require('./effects.js');
const { Imports } = require('./imports.js');
const { scriptFor } = require('./scripts.js');
const { createSurroundings } = require('./surroundings.js');
const { openerFor } = require('./templates/portable.js');
const { Match, Scope } = require('./templates/scope.js');
const { LateResults, Suspension, mustWait } = require('./waiting.js');

/** @import { Core } from '../protocol/core.js' */
/** @import { Procedure, WireBindings } from '../protocol/index.js' */
/** @import { Extensions } from './extensions.js' */
/** @import { Platform } from './platform.js' */

/** @typedef {{ procedure: number, define?: Procedure }} Call */

const EVALUATING = Symbol('evaluating');

/** @param {Procedure} procedure */
const scriptName = ({ file, id }) => `${file ?? 'source'}#macro-${id}`;

class Procedures {
  /** @type {Map<number, Procedure>} */
  #described = new Map();
  /** @type {Map<number, (scope: Scope, match: Match) => () => unknown>} */
  #linked = new Map();
  /** @type {Map<number, unknown>} */
  #values = new Map();
  #lateValues;
  /** @type {Suspension | undefined} One from `syntaxValue`, which the macro may have caught. */
  #suspension;

  /**
   * @param {Core} core
   * @param {Platform} platform
   * @param {Extensions} extensions
   */
  constructor(core, platform, extensions) {
    this.core = core;
    this.platform = platform;
    this.extensions = extensions;
    this.#lateValues = new LateResults(core);
    this.api = Object.assign(
      createApi(core, platform, (call) => this.#valueForMacro(call)),
      createEffects(core, platform),
      createSurroundings(core),
      extensions.api(),
      { $$openTemplates: openerFor(core, platform, extensions) },
    );
    this.imports = new Imports(core, platform, extensions, this.api);
  }

  /** @param {Call} call */
  describe({ procedure, define }) {
    if (define) this.#described.set(procedure, define);
    return /** @type {Procedure} */ (this.#described.get(procedure));
  }

  /**
   * What stack traces call a procedure.
   * @param {Call} call
   */
  nameOf(call) {
    return scriptName(this.describe(call));
  }

  /**
   * @param {Procedure} procedure
   * @param {WireBindings} bindings
   * @returns {any} A promise if it awaits.
   */
  run(procedure, bindings) {
    if (procedure.awaits) mustWait(this.core);
    const linked = this.#linked.get(procedure.id) ?? this.#link(procedure);
    const match = new Match(decodeBindings(bindings));
    return linked(new Scope(procedure.templates, this.core, match), match)();
  }

  /**
   * The result of a procedure that runs once in a job.
   * @param {Call} call
   */
  valueOf(call) {
    const procedure = this.describe(call);
    const { id } = procedure;
    if (this.#lateValues.has(id)) return this.#lateValues.get(id);
    if (this.#values.get(id) === EVALUATING)
      throw new Error('a `syntax` definition needs its own value');
    if (!this.#values.has(id)) {
      this.#values.set(id, EVALUATING);
      try {
        const run = () => this.run(procedure, {});
        if (procedure.awaits) this.#lateValues.start(id, () => this.core.onceAsync(run));
        this.#values.set(id, this.core.once(run));
      } catch (error) {
        this.#values.delete(id);
        throw error;
      }
    }
    return this.#values.get(id);
  }

  /** @param {Call} call */
  #valueForMacro(call) {
    try {
      return this.valueOf(call);
    } catch (thrown) {
      if (thrown instanceof Suspension) this.#suspension = thrown;
      throw thrown;
    }
  }

  takeSuspension() {
    const suspension = this.#suspension;
    this.#suspension = undefined;
    return suspension;
  }

  /**
   * A macro that went on without a value has to run again.
   * @template T
   * @param {T} reply
   */
  unlessSuspended(reply) {
    if (this.#suspension) throw this.#suspension;
    return reply;
  }

  /**
   * Gives the code its free names. Its first line stays the script's first.
   * @param {Procedure} procedure
   */
  #link(procedure) {
    const { code, file, templates, awaits } = procedure;
    const imports = Object.create(null);
    for (const imported of procedure.imports) this.imports.link(imports, imported);
    const provided = [
      this.api,
      this.imports.loadersFor(file),
      { $$quote: this.extensions.quoterOf(templates) },
    ];
    const names = provided.map(
      (each) => `{ ${Object.keys(each).filter((it) => !(it in imports))} }`,
    );
    const perCall = 'match' in imports ? '$$scope' : '$$scope, match';
    const body = `return function (${names}) { return function (${perCall}) { return ${awaits ? 'async ' : ''}function () {${code}\n}; }; };`;
    const text = `(function ($$imports) { ${procedure.imports.length > 0 ? 'with ($$imports) ' : ''}${body} })`;
    const linked = scriptFor(this.platform, text, scriptName(procedure))(imports)(...provided);
    this.#linked.set(procedure.id, linked);
    return linked;
  }
}

module.exports = { Procedures };
