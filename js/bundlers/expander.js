// What every bundler shim does with a file: decide whether it is ours, and expand it.
'use strict';

const { existsSync } = require('node:fs');
const { isInstalled, isSource, offersMacros } = require('../files/kinds.js');
const { awaitedBy, awaitedModules, noteFound } = require('../files/missing.js');
const { checkNames, fromWorkingFolder } = require('../files/options.js');
const { Run, resultOf } = require('../run.js');
const { checkOptions } = require('../run/options.js');

const OPTIONS = [
  'include',
  'exclude',
  'modules',
  'macroTimeout',
  'sourceType',
  'explain',
  'sourceMap',
  'onMetadata',
];

const SHORT_FILE = 6000;

/**
 * @typedef {object} Build
 * @property {import('./finder.js').Finder} finder
 * @property {import('./finder.js').Resolver} resolver
 * @property {boolean} sourceMap
 * @property {string} [filename] What the compiler calls a script that is part of the file.
 * @property {string | object} [inputSourceMap]
 * @property {(finding: import('./finder.js').Finding, specifier: string, importer: string) => void}
 *   [onImport]
 * @property {(awaited: string[]) => void} [onMissing] Called for each import or read that leads
 *   nowhere, with the files that would mend it, as far as they are known.
 */

/** @typedef {NonNullable<import('../index.js').Options['resolve']>} Resolve */

/**
 * A build waits for this thread alone, and a short file takes it less time to compile than to hand
 * to the pool.
 * @param {string} text
 * @param {import('../index.js').Options} options
 */
async function compile(text, options) {
  const run = new Run('compile', text, checkOptions(options), { pooled: text.length > SHORT_FILE });
  return /** @type {import('../index.js').Result} */ (resultOf(text, await run.finishAsync()));
}

class Expander {
  #options;
  #filter;
  #modules;
  #isCandidate;

  /**
   * @param {import('./options.js').PluginOptions} options
   * @param {(file: string) => boolean} [isCandidate] The files to take when there is no `include`.
   */
  constructor(options, isCandidate = isSource) {
    checkNames(options, OPTIONS);
    const { include, exclude, modules } = options;
    this.#options = options;
    this.#isCandidate = isCandidate;
    this.#filter =
      include || exclude
        ? require('@rollup/pluginutils').createFilter(include, exclude)
        : () => true;
    this.#modules = fromWorkingFolder(modules);
  }

  /**
   * Whether a file is expanded whatever it holds.
   * @param {string} file
   */
  selects(file) {
    return (
      (Boolean(this.#options.include) || (this.#isCandidate(file) && !isInstalled(file))) &&
      this.#filter(file)
    );
  }

  /**
   * Hands on the metadata of a file, and says whether anybody has had some.
   * @param {import('../index.js').Result} result
   * @param {string} file
   */
  passMetadata({ metadata = {} }, file) {
    this.#options.onMetadata?.(metadata, file);
    return Boolean(this.#options.onMetadata) && Object.keys(metadata).length > 0;
  }

  /**
   * Gives nothing for a file that stays as it is.
   * @param {import('../files/decode.js').Decoded} source
   * @param {string} file
   * @param {Build} build
   */
  async expand(
    { text, fault },
    file,
    { finder, resolver, sourceMap, inputSourceMap, onImport, onMissing, filename = file },
  ) {
    const selected = this.selects(file);
    // The users of a macro module import its helpers from its output, so it is never left out.
    if (!selected && !(isSource(file) && offersMacros(file, text))) return undefined;

    const { macroTimeout, sourceType, explain } = this.#options;
    const modules = selected ? this.#modules : [];
    /** @type {import('../index.js').Options} */
    const options = {
      filename,
      passThrough: modules.length === 0,
      keepLayout: true,
      modules,
      macroTimeout,
      explain,
      sourceType: selected ? sourceType : undefined,
      sourceMap: this.#options.sourceMap ?? sourceMap,
      inputSourceMap,
    };
    /** @type {Resolve} */
    const resolve = (specifier, importer) => {
      /** @param {import('./finder.js').Finding} finding */
      const answer = (finding) => {
        onImport?.(finding, specifier, importer);
        if (finding.macroModule) noteFound(specifier, importer, finding.macroModule);
        if (finding.isMissing) onMissing?.(awaitedBy(specifier, importer));
        return finding.macroModule;
      };
      const finding = finder.find(specifier, importer, resolver);
      return finding instanceof Promise ? finding.then(answer) : answer(finding);
    };

    const result = await compile(text, { ...options, resolve }).catch((error) => {
      /** @type {string[]} Among them is any that a macro has failed to read. */
      const dependencies = error?.dependencies ?? [];
      const absent = dependencies
        .filter((dependency) => !existsSync(dependency))
        .flatMap((dependency) => awaitedBy(dependency, filename));
      const awaited = [...awaitedModules(modules, filename), ...absent];
      if (awaited.length > 0) onMissing?.(awaited);
      throw fault ?? error;
    });
    if (result.untouched) return undefined;
    if (fault) throw fault;
    return result;
  }
}

module.exports = { Expander };
