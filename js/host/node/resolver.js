// Puts the core's questions to the caller's `resolve` option.
'use strict';

/** @import { Options } from '../../index.js' */
/** @import { Reply, Request } from '../protocol.js' */

/** @typedef {Extract<Request, { type: 'resolve' }>} ResolveRequest */

/**
 * @param {Options['resolve']} resolve
 * @param {ResolveRequest} request
 * @returns {unknown[]} Promises among them, if the caller is asynchronous.
 */
function answersTo(resolve, { specifiers, importer }) {
  return specifiers.map((specifier) => resolve?.(specifier, importer ?? ''));
}

/**
 * @param {unknown[]} answers
 * @returns {Reply}
 */
function replyWith(answers) {
  for (const answer of answers) {
    if (answer instanceof Promise) throw new TypeError('The option "resolve" gave a promise, which only compileAsync can wait for.');
    if (typeof answer !== 'string' && answer !== false && answer != null) throw new TypeError('The option "resolve" must give a path, false or nothing.');
  }
  return { type: 'value', value: answers.map((answer) => answer ?? null) };
}

module.exports = { answersTo, replyWith };
