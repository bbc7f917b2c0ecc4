// Names that sweet.js 0.7 put in a macro's scope, and that only macros written for it use.
'use strict';

const { syntaxOf } = require('../../host/templates/holes.js');
const { decodeBindings } = require('../../syntax/bindings.js');
const { decode } = require('../../syntax/decode.js');
const { encode } = require('../../syntax/encode.js');
const { Type, isSyntax } = require('../../syntax/objects.js');

/** @import { Core } from '../../protocol/core.js' */
/** @import { Syntax } from '../../syntax/objects.js' */

/** @type {any} */
let loaded;
// @ts-expect-error: the package comes without types.
const loadUnderscore = () => (loaded ??= require('underscore'));

/** Underscore, loaded when a macro first touches it. */
const underscore = new Proxy(() => {}, {
  get: (_target, key) => loadUnderscore()[key],
  apply: (_target, _self, values) => loadUnderscore()(...values),
});

const parser = Object.freeze({ Token: Type });

/**
 * A pattern is an array of syntax objects. Any other array is a list of patterns.
 * @param {unknown} value
 * @returns {Syntax[][]}
 */
function patternsIn(value) {
  if (!Array.isArray(value)) throw new TypeError('matchPatterns takes templates as its patterns');
  return value.every(isSyntax) ? [value] : value.flatMap(patternsIn);
}

/** @param {Core} core */
function legacyApi(core) {
  let fresh = 0;
  return {
    _: underscore,
    parser,
    __fresh: () => fresh++,

    /**
     * @param {unknown} syntax
     * @param {...unknown} rest `topLevel` and `reverse` if they are given, then the patterns.
     */
    matchPatterns(syntax, ...rest) {
      const [topLevel = true, reverse = false] = rest.filter((value) => typeof value === 'boolean');
      const tokens = encode(syntaxOf(syntax, 'matchPatterns takes'));
      for (const pattern of rest
        .filter((value) => typeof value !== 'boolean')
        .flatMap(patternsIn)) {
        const found = core.ask({
          type: 'match',
          pattern: encode(pattern),
          tokens,
          whole: !topLevel,
          reverse,
        });
        if (found)
          return {
            success: true,
            result: decode(found.tokens),
            rest: decode(found.rest),
            patternEnv: decodeBindings(found.bindings),
          };
      }
      return { success: false, result: [], rest: syntax, patternEnv: {} };
    },
  };
}

module.exports = { legacyApi };
