// Expands a file for Jest, whose configuration has a say in where macro modules are.
'use strict';

const path = require('node:path');
const addon = require('../addon.js');
const { decodeAgain } = require('../files/decode.js');
const { expandFile } = require('../files/expand.js');
const { isRelative, isTypeScript } = require('../files/kinds.js');
const { renameSources } = require('../files/maps.js');
const { checkNames } = require('../files/options.js');
const { resolverFor } = require('../files/resolve.js');
const { linkAssets } = require('./assets.js');

/** @import { Config, Context, Output } from './types.js' */

const OPTIONS = ['transformer', 'modules', 'macroTimeout', 'sourceType', 'explain'];

/**
 * @param {Config} config
 * @returns {ReturnType<typeof resolverFor>}
 */
function resolverOf(config) {
  const asNode = resolverFor(config.testEnvironmentOptions.customExportConditions ?? ['node']);
  const roots = [
    ...config.moduleDirectories.filter((name) => name !== 'node_modules'),
    ...(config.modulePaths ?? []),
  ];
  /** @type {typeof asNode} */
  const find = (specifier, importer) =>
    asNode(specifier, importer) ??
    addon.resolve(specifier, importer) ??
    roots
      .map((root) => addon.resolve(path.resolve(config.rootDir, root, specifier), importer))
      .find(Boolean) ??
    null;

  return (specifier, importer) => {
    for (const [pattern, targets] of config.moduleNameMapper) {
      const groups = new RegExp(pattern).exec(specifier);
      if (!groups) continue;
      const files = [targets].flat().map((target) =>
        find(
          target.replace(/\$(\d+)/g, (_, index) => groups[index] ?? ''),
          importer,
        ),
      );
      return files.find(Boolean) ?? null;
    }
    return find(specifier, importer);
  };
}

class Expander {
  #options;
  #stripsTypes;
  /** @type {{ text: string, file: string, output: Output } | undefined} */
  #last;

  /**
   * @param {import('./index.js').Options} options
   * @param {{ stripsTypes: boolean }} role
   */
  constructor(options, { stripsTypes }) {
    checkNames(options, OPTIONS);
    this.#options = options;
    this.#stripsTypes = stripsTypes;
  }

  /**
   * Jest asks for a file's key and then for its code, and one expansion serves both.
   * @param {string} text
   * @param {string} file
   * @param {Context} context
   */
  expand(text, file, context) {
    if (this.#last?.file !== file || this.#last.text !== text)
      this.#last = { text, file, output: this.#compile(decodeAgain(text, file), file, context) };
    return this.#last.output;
  }

  /**
   * @param {import('../files/decode.js').Decoded} source
   * @param {string} file
   * @param {Context} context
   * @returns {Output}
   */
  #compile(source, file, context) {
    const { config } = context;
    const resolve = resolverOf(config);
    const result = expandFile(source, file, {
      ...this.#options,
      stripTypes: this.#stripsTypes && isTypeScript(file),
      modules: this.#options.modules
        ?.map((name) => name.replace(/^<rootDir>/, '.'))
        .map((name) => (isRelative(name) ? path.resolve(config.rootDir, name) : name)),
      resolve,
    });
    if (!result) return { code: source.text };
    const { code, sourceMap } = linkAssets(result, file, context, resolve);
    return { code, map: renameSources(sourceMap, (name) => name) };
  }
}

module.exports = { Expander };
