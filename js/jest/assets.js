// Jest loads nothing but files, so assets go into its cache, each in a folder named by its content.
'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { kindOfAsset } = require('../files/assets.js');
const { redirectAssets, redirectSpecifiers } = require('../files/imports.js');

/** @import { Asset } from '../index.js' */
/** @import { Config } from './types.js' */

/**
 * @param {string} name
 * @param {string} text
 * @param {Config} config
 */
function write(name, text, { cacheDirectory }) {
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 32);
  const file = path.join(cacheDirectory, 'sweet-rs-assets', hash, name);
  if (!fs.existsSync(file)) {
    // Another worker may be reading it.
    const partial = `${file}.${process.pid}.${require('node:worker_threads').threadId}`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(partial, text);
    fs.renameSync(partial, file);
  }
  return file;
}

/**
 * @template {{ code: string, sourceMap?: string, assets?: Asset[] }} Compiled
 * @param {Compiled} compiled
 * @param {string} file
 * @param {Config} config
 * @param {(specifier: string, importer: string) => unknown} resolve
 */
function linkAssets(compiled, file, config, resolve) {
  /** @type {(rules: [string, ...unknown[]][], name: string) => boolean} */
  const hasRule = (rules, name) => rules.some(([pattern]) => new RegExp(pattern).test(name));
  /** @param {string} specifier */
  const fromSource = (specifier) => {
    const target = resolve(specifier, file);
    return typeof target === 'string' ? target : undefined;
  };
  return redirectAssets(compiled, file, ({ name, specifier, text }) => {
    const kind = kindOfAsset(name);
    if (kind === 'script') return write(name, redirectSpecifiers(text, name, fromSource), config);
    if (kind === 'json' || hasRule(config.transform, name)) return write(name, text, config);
    if (hasRule(config.moduleNameMapper, specifier)) return undefined;
    return write(`${name}.cjs`, `module.exports = ${JSON.stringify(text)};\n`, config);
  });
}

module.exports = { linkAssets };
