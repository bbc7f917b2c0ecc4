// The configurations that a checker has read. The compiler alone would go by the tsconfig.json
// nearest to a file, which need not be the one that is being checked.
'use strict';

const path = require('node:path');
const addon = require('../addon.js');
const { isInstalled, isMacroModule, isRelative } = require('../files/kinds.js');
const { sourceName } = require('./names.js');

/**
 * @typedef {object} Configuration
 * @property {readonly string[]} fileNames
 * @property {{ paths?: Record<string, readonly string[]>, baseUrl?: string, pathsBasePath?: unknown,
 *   configFilePath?: unknown, noEmit?: boolean, emitDeclarationOnly?: boolean }} options
 * @property {readonly unknown[]} [projectReferences]
 */

/** It also finds what only looks like an import. */
const FROM = /\bfrom(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(['"])(.*?)\1/g;

/**
 * Where `paths` and `baseUrl` say to look. An exact pattern goes first, and then the longest prefix.
 * @param {string} specifier
 * @param {Configuration['options']} options
 */
function placesFor(specifier, { paths = {}, baseUrl, pathsBasePath }) {
  const fitting = Object.keys(paths).flatMap((pattern) => {
    const [prefix, suffix] = pattern.split('*');
    if (suffix === undefined)
      return pattern === specifier ? [{ pattern, rank: Infinity, rest: '' }] : [];
    const rest = specifier.slice(prefix.length, specifier.length - suffix.length);
    return prefix + rest + suffix === specifier ? [{ pattern, rank: prefix.length, rest }] : [];
  });
  const [best] = fitting.sort((a, b) => b.rank - a.rank);
  const targets = best ? paths[best.pattern].map((each) => each.split('*').join(best.rest)) : [];
  return [...targets, ...(baseUrl ? [specifier] : [])].map((target) =>
    path.resolve(baseUrl ?? String(pathsBasePath), sourceName(target)),
  );
}

class Projects {
  /** @type {Map<unknown, Configuration & { files: Set<string> }>} By the configuration's file. */
  #all = new Map();

  /** @param {Configuration} project It replaces an earlier reading of itself. */
  add(project) {
    const files = new Set(project.fileNames.map((name) => path.resolve(sourceName(name))));
    this.#all.set(project.options.configFilePath, { ...project, files });
  }

  /** Whether any JavaScript may be written. Files on the command line come without a project. */
  get mayEmitCode() {
    const all = [...this.#all.values()];
    return (
      all.length === 0 || all.some(({ options }) => !options.noEmit && !options.emitDeclarationOnly)
    );
  }

  /**
   * A project that stands alone also has the files that it only imports.
   * @param {string} file
   */
  #ownerOf(file) {
    const all = [...this.#all.values()];
    const isAlone = all.length === 1 && !all[0].projectReferences?.length && !isInstalled(file);
    return isAlone ? all[0] : all.find(({ files }) => files.has(file));
  }

  /**
   * Whether another project than the importer's emits a file.
   * @type {(file: string, importer: string) => boolean}
   */
  isReferenced(file, importer) {
    const owner = this.#ownerOf(file);
    return owner !== undefined && !this.#ownerOf(importer)?.files.has(file) && this.#all.size > 1;
  }

  /**
   * Nothing leaves it to the compiler.
   * @type {(specifier: string, importer: string) => string | undefined}
   */
  #byAlias = (specifier, importer) => {
    const options = !isRelative(specifier) && this.#ownerOf(importer)?.options;
    for (const place of options ? placesFor(specifier, options) : []) {
      const file = addon.resolve(place, importer);
      if (file) return file;
    }
    return undefined;
  };

  /**
   * Gives a test of whether a source may get macros through an alias. It does not look at the disk
   * twice, so it is for one pass over the files.
   * @returns {(text: string, importer: string) => boolean}
   */
  testForAliasedMacros() {
    if (!this.resolver) return () => false;
    /** @type {Map<string, boolean>} */
    const verdicts = new Map();
    /** @type {(specifier: string, importer: string) => boolean} */
    const offersMacros = (specifier, importer) => {
      const key = `${this.#ownerOf(importer)?.options.configFilePath}\0${specifier}`;
      if (!verdicts.has(key)) {
        const file = this.#byAlias(specifier, importer);
        verdicts.set(key, file !== undefined && isMacroModule(file));
      }
      return verdicts.get(key) === true;
    };
    return (text, importer) =>
      [...text.matchAll(FROM)].some(
        ([, , specifier]) => !isRelative(specifier) && offersMacros(specifier, importer),
      );
  }

  /** The `resolve` option. Each job that has one asks, so there is none without need. */
  get resolver() {
    const hasAliases = [...this.#all.values()].some(
      ({ options }) => options.paths || options.baseUrl,
    );
    return hasAliases ? this.#byAlias : undefined;
  }

  /** @type {(specifier: string, importer: string) => string | null} */
  resolve(specifier, importer) {
    return this.#byAlias(specifier, importer) ?? addon.resolve(specifier, importer);
  }
}

module.exports = { Projects };
