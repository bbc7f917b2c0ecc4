// Jest loads nothing but files, so assets go into its cache.
'use strict';

const { kindOfAsset, writeToCache } = require('../files/assets.js');
const { redirectAssets, redirectSpecifiers } = require('../files/imports.js');
const { isCommonJs } = require('../files/kinds.js');

/** @import { Asset } from '../index.js' */
/** @import { Context } from './types.js' */

/**
 * @template {{ code: string, sourceMap?: string, assets?: Asset[] }} Compiled
 * @param {Compiled} compiled
 * @param {string} file
 * @param {Context} context
 * @param {(specifier: string, importer: string) => unknown} resolve
 */
function linkAssets(compiled, file, { config, supportsStaticESM }, resolve) {
  /** @type {(rules: [string, ...unknown[]][], name: string) => boolean} */
  const hasRule = (rules, name) => rules.some(([pattern]) => new RegExp(pattern).test(name));
  /** @type {(name: string, text: string) => string} */
  const write = (name, text) => writeToCache(config.cacheDirectory, name, text);
  /** @param {string} specifier */
  const fromSource = (specifier) => {
    const target = resolve(specifier, file);
    return typeof target === 'string' ? target : undefined;
  };
  return redirectAssets(compiled, file, ({ name, specifier, text }) => {
    const kind = kindOfAsset(name);
    if (kind === 'script') {
      // The cache may be outside the package, whose `type` would make it a module.
      const isModule = supportsStaticESM && name.endsWith('.js') && !isCommonJs(text);
      return write(isModule ? `${name}.mjs` : name, redirectSpecifiers(text, name, fromSource));
    }
    if (kind === 'json' || hasRule(config.transform, name)) return write(name, text);
    if (hasRule(config.moduleNameMapper, specifier)) return undefined;
    return write(`${name}.cjs`, `module.exports = ${JSON.stringify(text)};\n`);
  });
}

module.exports = { linkAssets };
