// The caller's `resolve` option. Its answers are kept, since modules imported for syntax are loaded
// later, in the middle of a macro, where nothing can wait for a promise.
'use strict';

/** @import { Options } from '../../index.js' */
/** @import { Reply, Request } from '../protocol.js' */

/** @typedef {Extract<Request, { type: 'resolve' }>} ResolveRequest */

class Resolver {
  #resolve;
  /** @type {Map<string, string>} */
  #files = new Map();

  /** @param {Options['resolve']} resolve */
  constructor(resolve) {
    this.#resolve = resolve;
  }

  /** @param {ResolveRequest} request */
  reply(request) {
    return this.#record(request, this.#ask(request));
  }

  /** @param {ResolveRequest} request */
  async replyAsync(request) {
    return this.#record(request, await Promise.all(this.#ask(request)));
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   */
  fileOf(specifier, importer) {
    return this.#files.get(`${importer}\0${specifier}`);
  }

  /** @param {ResolveRequest} request */
  #ask({ specifiers, importer }) {
    return specifiers.map((specifier) => this.#resolve?.(specifier, importer ?? ''));
  }

  /**
   * @param {ResolveRequest} request
   * @param {unknown[]} answers
   * @returns {Reply}
   */
  #record({ specifiers, importer }, answers) {
    const value = answers.map((answer, index) => {
      if (answer instanceof Promise) throw new TypeError('The option "resolve" gave a promise, which only compileAsync can wait for.');
      if (typeof answer === 'string') this.#files.set(`${importer}\0${specifiers[index]}`, answer);
      else if (answer !== false && answer != null) throw new TypeError('The option "resolve" must give a path, false or nothing.');
      return answer ?? null;
    });
    return { type: 'value', value };
  }
}

module.exports = { Resolver };
