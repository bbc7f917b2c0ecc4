// The Jest transformer.
//
// A file is expanded and handed to a second transformer: the one that the options name, or else
// Jest's default. Its cache key is that of the expansion, so whatever a macro read is covered.
'use strict';

const { createHash } = require('node:crypto');
const { version } = require('../../package.json');
const { Expander } = require('./expander.js');
const { loadDefault, loadNamed } = require('./next.js');

/** @import { Context, Transformer } from './types.js' */

/**
 * @param {import('./index.js').Options} [options]
 * @returns {Transformer}
 */
function createTransformer({ transformer, ...options } = {}) {
  const expander = new Expander(options, { stripsTypes: transformer === undefined });
  const named = typeof transformer === 'string' ? [transformer] : transformer;
  if (named !== undefined && !(Array.isArray(named) && typeof named[0] === 'string'))
    throw new TypeError('the sweet-rs option "transformer" must be a name, or [name, options]');

  /** @type {import('./types.js').Next | undefined} */
  let loaded;
  /**
   * The project's folder is not known before the first file.
   * @param {Context} context
   */
  const next = ({ config }) =>
    (loaded ??= named ? loadNamed(named[0], named[1], config) : loadDefault(config));

  return {
    canInstrument: named === undefined,
    getCacheKey(text, file, context) {
      const expansion = expander.expand(text, file, context);
      const { configString, instrument } = context;
      const key = next(context).getCacheKey(expansion, file, context);
      return createHash('sha256')
        .update(JSON.stringify([version, file, expansion, configString, instrument, key]))
        .digest('hex');
    },
    process: (text, file, context) =>
      next(context).process(expander.expand(text, file, context), file, context),
  };
}

module.exports = { createTransformer };
