// What TypeScript emits for a file with macros, made fit to run without sweet-rs.
//
// Expanded code imports helpers from macro modules. One that TypeScript does not emit, such as that
// of an installed package, is expanded into `_macros` in the output folder.
'use strict';

const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const addon = require('../addon.js');
const { fitForNode } = require('../checking/for-node.js');
const { sourceName } = require('../checking/names.js');
const { withoutEmptyExport } = require('../checking/portable.js');
const { assetDefaults } = require('../files/asset-defaults.js');
const { assetPath } = require('../files/assets.js');
const { decode } = require('../files/decode.js');
const { applyEdits } = require('../files/edits.js');
const { redirectSpecifiers, relativeSpecifier } = require('../files/imports.js');
const { isMacroModule, isRelative } = require('../files/kinds.js');
const { expandedPath, isBuilt } = require('../files/packages.js');
const { compile } = require('../index.js');

/** @import { Sources } from '../checking/sources.js' */

/** @typedef {{ outDir?: string, configFilePath?: unknown, allowJs?: boolean, checkJs?: boolean }} Options */

/**
 * Whether the specifier names a package, and not an alias from `paths` or `imports`.
 * @param {string} specifier
 * @param {string} importer
 */
function namesPackage(specifier, importer) {
  if (isRelative(specifier)) return false;
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const folders = createRequire(importer).resolve.paths(name) ?? [];
  return folders.some((folder) => fs.existsSync(path.join(folder, name)));
}

class Outputs {
  #sources;
  #options;
  #write;
  /** @type {Set<string>} */
  #expanded = new Set();

  /**
   * @param {Sources} sources
   * @param {Options} options
   * @param {(file: string, text: string) => void} write For the files that TypeScript knows nothing of.
   */
  constructor(sources, options, write) {
    this.#sources = sources;
    this.#options = options;
    this.#write = write;
  }

  /**
   * The text to write in place of TypeScript's.
   * @param {string} output
   * @param {string} checked
   * @param {string[]} inputs
   * @param {() => string | undefined} emitToRun Gives the same output, of the views' `toRun`.
   */
  finish(output, checked, inputs, emitToRun) {
    let [text, views] = [checked, inputs.flatMap((input) => this.#sources.viewOf(input) ?? [])];
    if (views.length === 0 || /\.[cm]?ts$/.test(output)) return text;
    if (!/\.[cm]?ts\.map$/.test(output) && views.some(({ toRun }) => toRun)) {
      const isSame = views.every(
        ({ analysis, toRun }) => !toRun || toRun.analysis.code === analysis.code,
      );
      const emitted = isSame ? text : emitToRun();
      if (emitted === undefined) throw new Error(`TypeScript did not emit ${output} for running`);
      [text, views] = [emitted, views.map((view) => view.toRun ?? view)];
    }
    const { inlineMapToSources, mapToSources } = require('./maps.js');
    if (output.endsWith('.map')) return mapToSources(text, views);

    const assets = views.flatMap(({ analysis }) => analysis.assets);
    this.#writeAssets(output, assets);
    const importer = views[0].file;
    const { projects } = this.#sources;
    const emitsJavaScript = this.#options.allowJs ?? this.#options.checkJs;
    const linked = redirectSpecifiers(text, output, (written) => {
      const specifier = sourceName(written);
      const file = projects.resolve(specifier, importer);
      if (!file || !isMacroModule(file)) return undefined;
      const runs = namesPackage(specifier, importer)
        ? isBuilt(file) || projects.isReferenced(file, importer)
        : emitsJavaScript || /\.[cm]?tsx?$/.test(file);
      return runs ? undefined : relativeSpecifier(path.resolve(output), this.#expand(file));
    });
    const { code } = applyEdits({ code: linked }, assetDefaults(linked, output, views[0]));
    const fitted = fitForNode({ code: withoutEmptyExport(code), assets }, output);
    return inlineMapToSources(fitted.code, views);
  }

  /**
   * @param {string} output
   * @param {import('../index.js').Asset[]} assets
   */
  #writeAssets(output, assets = []) {
    for (const asset of assets) this.#write(assetPath(output, asset), asset.text);
  }

  /**
   * Gives the place of a macro module's expansion, whose imports mean what they meant.
   * @param {string} file
   */
  #expand(file) {
    const { outDir, configFilePath = 'tsconfig.json' } = this.#options;
    const output = expandedPath(outDir ?? path.dirname(String(configFilePath)), file);
    if (this.#expanded.has(file)) return output;
    this.#expanded.add(file);
    const { text } = decode(fs.readFileSync(file), file);
    const { projects } = this.#sources;
    const options = {
      filename: file,
      resolve: projects.resolver,
      stripTypes: true,
      tolerant: true,
    };
    const { code, assets } = compile(text, options);
    const linked = redirectSpecifiers(code, output, (specifier) => {
      const target = projects.resolve(specifier, file);
      if (!target || (!isRelative(specifier) && isBuilt(target))) return undefined;
      if (isMacroModule(target)) return relativeSpecifier(output, this.#expand(target));
      const meansTheSame = addon.resolve(specifier, output) === target;
      return meansTheSame ? undefined : relativeSpecifier(output, target);
    });
    this.#writeAssets(output, assets);
    this.#write(output, fitForNode({ code: linked, assets }, output).code);
    return output;
  }
}

module.exports = { Outputs };
