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
const { tokensOfResult } = require('./templates/holes.js');

/** @import { Ask, Reply, Request } from '../protocol/index.js' */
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

  get assets() {
    return this.#procedures.assets;
  }

  /**
   * Whatever the macro throws becomes an error reply.
   * @param {MacroRequest} request
   * @param {Ask} query
   * @returns {Reply}
   */
  handle(request, query) {
    const core = this.#core;
    const { query: outerQuery, file: outerFile } = core;
    core.query = query;
    core.file = request.file;
    try {
      return this.#reply(request);
    } catch (thrown) {
      return errorReply(thrown, this.#procedures.nameOf(request));
    } finally {
      core.query = outerQuery;
      core.file = outerFile;
    }
  }

  /**
   * @param {MacroRequest} request
   * @returns {Reply}
   */
  #reply(request) {
    switch (request.type) {
      case 'case':
        return {
          type: 'tokens',
          tokens: tokensOfResult(this.#procedures.run(request, request.bindings), this.#core),
        };
      case 'condition':
        return { type: 'value', value: Boolean(this.#procedures.run(request, request.bindings)) };
      default:
        return this.#extensions.call(this.#functionOf(request), request);
    }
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
