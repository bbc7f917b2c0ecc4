// Jest loads nothing but files, so assets go into its cache.
'use strict';

const path = require('node:path');
const { kindOfAsset, writeToCache } = require('../files/assets.js');
const { applyEdits } = require('../files/edits.js');
const { redirectAssets, redirectSpecifiers } = require('../files/imports.js');
const { jsonAttributes } = require('../files/json-imports.js');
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
function linkAssets(compiled, file, context, resolve) {
  const { config, supportsDynamicImport, supportsStaticESM } = context;
  /** @type {(rules: [string, ...unknown[]][], name: string) => boolean} */
  const hasRule = (rules, name) => rules.some(([pattern]) => new RegExp(pattern).test(name));
  // Whatever it is set to, Jest transforms the files in such a folder and leaves them out of coverage.
  const folder = path.join(config.cacheDirectory, '__mocks__');
  /** @type {(name: string, text: string) => string} */
  const write = (name, text) => writeToCache(folder, name, text);
  /** @param {string} specifier */
  const fromSource = (specifier) => {
    const target = resolve(specifier, file);
    return typeof target === 'string' ? target : undefined;
  };
  // Without ES modules, every import becomes a `require`.
  const edits = supportsDynamicImport ? jsonAttributes(compiled.code, file, compiled.assets) : [];
  return redirectAssets(applyEdits(compiled, edits), file, ({ name, specifier, text }) => {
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
