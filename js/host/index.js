// The compile-time host: runs the JavaScript of one job's procedural macros.
//
// It knows nothing of Node. Files and scripts come from a `Platform`, and the job is reached
// through the function that comes with each request. Requests nest, since a query may expand more
// macros.
'use strict';

const { Core } = require('./core.js');
const { describe, errorReply } = require('./errors.js');
const { Procedures } = require('./procedures.js');
const { decode } = require('./syntax/decode.js');
const { encode } = require('./syntax/encode.js');
const { syntaxOf } = require('./syntax/holes.js');

/** @import { Ask, Platform } from './platform.js' */
/** @import { Reply, Request } from './protocol.js' */

/** @typedef {Extract<Request, { procedure: number }>} MacroRequest */

class Host {
  #core = new Core();
  #procedures;

  /** @param {Platform} platform */
  constructor(platform) {
    this.#procedures = new Procedures(this.#core, platform);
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
          tokens: this.#tokensOf(this.#procedures.run(request, request.bindings)),
        };
      case 'condition':
        return { type: 'value', value: Boolean(this.#procedures.run(request, request.bindings)) };
      case 'primitive': {
        const returned = this.#functionOf(request)(decode(request.tokens));
        if (!returned?.result || !returned.rest)
          throw new TypeError(
            `a primitive macro must return { result, rest }, not ${describe(returned)}`,
          );
        return { type: 'tokens', tokens: this.#tokensOf([returned.result, returned.rest]) };
      }
      case 'transformer': {
        const { Context } = require('../sweet3/context.js');
        const context = new Context(this.#core, request.name, request.cursor);
        const tokens = this.#tokensOf(this.#functionOf(request)(context));
        return { type: 'tokens', tokens, cursor: context.mark().cursor };
      }
      case 'operator': {
        const { Term } = require('../sweet3/terms.js');
        const operands = decode(request.operands, false).map(
          (operand) => new Term(operand, this.#core),
        );
        return { type: 'tokens', tokens: this.#tokensOf(this.#functionOf(request)(...operands)) };
      }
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

  /** @param {any} result */
  #tokensOf(result) {
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new TypeError('a macro must return syntax, not a promise');
    }
    return encode(syntaxOf(result, this.#core, 'a macro must return'));
  }
}

module.exports = { Host };
