// The compile-time host: runs the JavaScript of one job's procedural macros.
//
// It knows nothing of Node. Files and scripts come from a `Platform`, and the job is reached
// through the function that comes with each request. Requests nest, since a query may expand more
// macros. What only sweet.js needs is registered as extensions by whoever makes the host.
'use strict';

const { Core } = require('../protocol/core.js');
const { describe, errorReply } = require('../protocol/errors.js');
const { Extensions } = require('./extensions.js');
const { Procedures } = require('./procedures.js');
const { running } = require('./running.js');
const { tokensOfResult } = require('./templates/holes.js');
const { Suspension, patiently } = require('./waiting.js');

/** @import { Ask, Procedure, Reply, Request } from '../protocol/index.js' */
/** @import { Extension } from './extension.js' */
/** @import { Platform } from './platform.js' */

/** @typedef {Extract<Request, { procedure: number }>} MacroRequest */

class Host {
  #core = new Core();
  #extensions;
  #procedures;

  /**
   * @param {Platform} platform
   * @param {Extension[]} extensions
   */
  constructor(platform, extensions) {
    this.#extensions = new Extensions(this.#core, extensions);
    this.#procedures = new Procedures(this.#core, platform, this.#extensions);
  }

  /**
   * Takes note of a call's procedure if it comes with one, and gives it.
   * @param {{ procedure: number, define?: Procedure }} call
   */
  describe(call) {
    return this.#procedures.describe(call);
  }

  /**
   * Whatever the macro throws becomes an error reply. So does a need to wait.
   * @param {MacroRequest} request
   * @param {Ask} query
   * @returns {Reply}
   */
  handle(request, query) {
    const { query: outerQuery, file, canWait } = this.#core;
    const { api } = running;
    this.#enter(query, request.file, false, this.#procedures.api);
    try {
      return this.#procedures.unlessSuspended(/** @type {Reply} */ (this.#reply(request)));
    } catch (thrown) {
      const cause = this.#procedures.takeSuspension() ?? thrown;
      if (cause instanceof Suspension)
        return { type: 'error', message: cause.message, waits: true };
      return errorReply(thrown, this.#procedures.nameOf(request));
    } finally {
      this.#enter(outerQuery, file, canWait, api);
    }
  }

  /**
   * The same, for a macro that may await. Until it settles, only nested requests may be handled.
   * @param {MacroRequest} request
   * @param {Ask} query
   * @param {(work: Promise<Reply>) => Promise<Reply>} supervise May fail the call from outside.
   * @returns {Promise<Reply>}
   */
  async handleAsync(request, query, supervise) {
    const attempt = async () => {
      try {
        return this.#procedures.unlessSuspended(await this.#reply(request));
      } catch (thrown) {
        throw this.#procedures.takeSuspension() ?? thrown;
      }
    };
    this.#enter(query, request.file, true, this.#procedures.api);
    try {
      return await supervise(patiently(attempt));
    } catch (thrown) {
      return errorReply(thrown, this.#procedures.nameOf(request));
    } finally {
      this.#enter(undefined, null, false, undefined);
    }
  }

  /**
   * @param {Ask | undefined} query
   * @param {string | null} file
   * @param {boolean} canWait
   * @param {Record<string, unknown> | undefined} api
   */
  #enter(query, file, canWait, api) {
    this.#core.query = query;
    this.#core.file = file;
    this.#core.canWait = canWait;
    running.api = api;
  }

  /**
   * @param {MacroRequest} request
   * @returns {Reply | Promise<Reply>} A promise only if the host can wait.
   */
  #reply(request) {
    if (request.type !== 'case' && request.type !== 'condition')
      return this.#extensions.call(this.#functionOf(request), request);
    const procedure = this.describe(request);
    const result = this.#procedures.run(procedure, request.bindings);
    return procedure.awaits
      ? result.then((/** @type {unknown} */ value) => this.#replyWith(value, request.type))
      : this.#replyWith(result, request.type);
  }

  /**
   * @param {unknown} result
   * @param {'case' | 'condition'} type
   * @returns {Reply}
   */
  #replyWith(result, type) {
    return type === 'case'
      ? { type: 'tokens', tokens: tokensOfResult(result) }
      : { type: 'value', value: Boolean(result) };
  }

  /** @param {MacroRequest} request */
  #functionOf(request) {
    const value = this.#procedures.valueOf(request);
    if (typeof value !== 'function')
      throw new TypeError(
        `its compile-time value is ${describe(value)}, and only a function can be used as a macro`,
      );
    return value;
  }
}

module.exports = { Host };
