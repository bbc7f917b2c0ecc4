// Puts the core's questions to the caller's `resolve` option.
'use strict';

/** @import { Reply, Request } from '../protocol/index.js' */
/** @import { Options } from './types.js' */

/** @typedef {Extract<Request, { type: 'resolve' }>} ResolveRequest */

class Resolver {
  #resolve;
  /** @type {Map<string, unknown>} A job that starts over asks again. */
  #answers = new Map();

  /** @param {Options['resolve']} resolve */
  constructor(resolve) {
    this.#resolve = resolve;
  }

  /**
   * @param {ResolveRequest} request
   * @returns {unknown[]} Promises among them, if the caller is asynchronous.
   */
  answersTo({ specifiers, importer }) {
    const resolve = this.#resolve;
    return specifiers.map((specifier) => {
      const key = `${importer}\0${specifier}`;
      if (!this.#answers.has(key)) this.#answers.set(key, resolve?.(specifier, importer ?? ''));
      return this.#answers.get(key);
    });
  }
}

/**
 * @param {unknown[]} answers
 * @returns {Reply}
 */
function replyWith(answers) {
  for (const answer of answers) {
    if (answer instanceof Promise)
      throw new TypeError(
        'The option "resolve" gave a promise, which only compileAsync can wait for.',
      );
    if (typeof answer !== 'string' && answer !== false && answer != null)
      throw new TypeError('The option "resolve" must give a path, false or nothing.');
  }
  return { type: 'value', value: answers.map((answer) => answer ?? null) };
}

module.exports = { Resolver, replyWith };
