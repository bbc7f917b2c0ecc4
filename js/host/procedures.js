// The compile-time code of one job: case bodies, conditions and the values of `syntax` definitions.
'use strict';

const { decodeBindings } = require('../syntax/bindings.js');
const { createApi } = require('./api.js');
const { Assets } = require('./assets.js');
const { createEffects } = require('./effects.js');
const { Imports } = require('./imports.js');
const { scriptFor } = require('./scripts.js');
const { Match, Scope } = require('./templates/scope.js');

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
  assets = new Assets();

  /**
   * @param {Core} core
   * @param {Platform} platform
   * @param {Extensions} extensions
   */
  constructor(core, platform, extensions) {
    this.core = core;
    this.platform = platform;
    this.extensions = extensions;
    this.imports = new Imports(platform, extensions);
    this.api = {
      ...extensions.api(),
      ...createEffects(core, platform, this.assets),
      ...createApi(core, platform, (call) => this.valueOf(call)),
    };
  }

  /** @param {Call} call */
  #procedureOf({ procedure, define }) {
    if (define) this.#described.set(procedure, define);
    return /** @type {Procedure} */ (this.#described.get(procedure));
  }

  /**
   * What stack traces call a procedure.
   * @param {Call} call
   */
  nameOf(call) {
    return scriptName(this.#procedureOf(call));
  }

  /**
   * @param {Call} call
   * @param {WireBindings} bindings
   */
  run(call, bindings) {
    const procedure = this.#procedureOf(call);
    const linked = this.#linked.get(procedure.id) ?? this.#link(procedure);
    const match = new Match(decodeBindings(bindings));
    return linked(new Scope(procedure.templates, this.core, match), match)();
  }

  /**
   * The result of a procedure that runs once in a job.
   * @param {Call} call
   */
  valueOf(call) {
    const { id } = this.#procedureOf(call);
    if (this.#values.get(id) === EVALUATING)
      throw new Error('a `syntax` definition needs its own value');
    if (!this.#values.has(id)) {
      this.#values.set(id, EVALUATING);
      try {
        this.#values.set(
          id,
          this.core.once(() => this.run(call, {})),
        );
      } catch (error) {
        this.#values.delete(id);
        throw error;
      }
    }
    return this.#values.get(id);
  }

  /**
   * Gives the code its free names. Its first line stays the script's first.
   * @param {Procedure} procedure
   */
  #link(procedure) {
    const { code, file, templates } = procedure;
    const imports = Object.create(null);
    for (const imported of procedure.imports) this.imports.link(imports, imported);
    const provided = {
      ...this.api,
      require: this.imports.requireFrom(file),
      $$quote: this.extensions.quoterOf(templates),
    };
    const names = Object.keys(provided).filter((name) => !(name in imports));
    const perCall = 'match' in imports ? '$$scope' : '$$scope, match';
    const body = `return function ({ ${names} }) { return function (${perCall}) { return function () {${code}\n}; }; };`;
    const text = `(function ($$imports) { ${procedure.imports.length > 0 ? 'with ($$imports) ' : ''}${body} })`;
    const linked = scriptFor(this.platform, text, scriptName(procedure))(imports)(provided);
    this.#linked.set(procedure.id, linked);
    return linked;
  }
}

module.exports = { Procedures };
