// The part of the macro API that reaches beyond the tokens: places, warnings, the environment,
// assets and metadata. The core records each effect against its use, and says in the end which of
// them count.
'use strict';

const { describe } = require('../protocol/errors.js');
const { placeOfSyntax, stringFor } = require('./arguments.js');
const { syntaxOf } = require('./templates/holes.js');

/** @import { Core } from '../protocol/core.js' */
/** @import { Product } from '../protocol/index.js' */
/** @import { Platform } from './platform.js' */

/**
 * Refuses what JSON would change, since caches keep metadata in that form.
 * @this {any}
 * @param {string} key
 * @param {unknown} value
 */
function onlyData(key, value) {
  const given = this[key];
  const isAbsent = given === undefined && !Array.isArray(this);
  const isPlain =
    typeof given === 'object'
      ? given === null ||
        Array.isArray(given) ||
        Object.getPrototypeOf(Object.getPrototypeOf(given) ?? Object.prototype) === null
      : typeof given === 'string' || typeof given === 'boolean' || Number.isFinite(given);
  if (isPlain || isAbsent) return value;
  throw new TypeError(`addMetadata takes what JSON can hold, not ${describe(given)}`);
}

/**
 * @param {Core} core
 * @param {Platform} platform
 * @returns {Record<string, unknown>}
 */
function createEffects(core, platform) {
  /**
   * @param {string} name
   * @param {unknown} syntax
   * @param {{ offset: number, length?: number }} [part]
   */
  const placeFor = (name, syntax, part) =>
    placeOfSyntax(syntax, part) ?? placeOfSyntax(syntaxOf(syntax, `${name} takes`), part);

  /** @param {ReturnType<typeof placeFor>} [at] */
  const locate = (at) => platform.relocate(core.ask({ type: 'locate', at }));

  /** @param {Product} product */
  const produce = (product) =>
    core.ask({ type: 'produce', text: JSON.stringify(product, onlyData), lasting: core.runsOnce });

  return {
    isChecking: () => platform.isChecking(),
    readEnv: (/** @type {unknown} */ name) => platform.readEnv(stringFor('readEnv', name)),
    locationOf: (/** @type {unknown} */ syntax) => locate(placeFor('locationOf', syntax)),
    useLocation: () => locate(),

    /**
     * @param {unknown} message
     * @param {unknown} [syntax]
     * @param {{ offset: number, length?: number }} [part]
     */
    warn(message, syntax, part) {
      core.ask({
        type: 'warn',
        message: stringFor('warn', message),
        at: placeFor('warn', syntax ?? [], part),
        lasting: core.runsOnce,
      });
    },

    /**
     * @param {unknown} name
     * @param {unknown} text
     */
    emitAsset(name, text) {
      const asset = platform.addAsset(
        stringFor('emitAsset', name),
        stringFor('emitAsset', text),
        core.file,
      );
      produce({ asset });
      return asset;
    },

    /**
     * @param {unknown} key
     * @param {unknown} value
     */
    addMetadata(key, value) {
      produce({ key: stringFor('addMetadata', key), metadata: [value] });
    },
  };
}

module.exports = { createEffects };
