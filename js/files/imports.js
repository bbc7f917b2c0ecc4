// Points the imports of compiled code at other files.
'use strict';

const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { read } = require('../index.js');
const { applyEdits } = require('./edits.js');

/** @import { Asset } from '../index.js' */
/** @typedef {ReturnType<typeof read>['tokens']} Trees */

/**
 * The strings that name modules, in order and with their quotes. `isStatic` is false for the
 * argument of `import()` or `require()`, its `caller`. The string is `siblings[index]`.
 * @param {string} code
 * @param {string} filename
 */
function specifiersIn(code, filename) {
  /**
   * @type {{ specifier: string, start: number, end: number, isStatic: boolean, caller?: string,
   *   siblings: Trees, index: number }[]}
   */
  const found = [];
  /** @type {(trees: Trees, caller?: string) => void} */
  const search = (trees, caller) =>
    trees.forEach(({ kind, start, end, children }, index) => {
      const before = trees[index - 2]?.text === '.' ? undefined : trees[index - 1]?.text;
      if (children) return search(children, kind === 'parens' ? before : undefined);
      const isStatic = before === 'from' || before === 'import';
      const isArgument = index === 0 && (caller === 'import' || caller === 'require');
      if (kind !== 'string' || !(isStatic || isArgument)) return;
      const specifier = code.slice(start + 1, end - 1);
      found.push({ specifier, start, end, isStatic, caller, siblings: trees, index });
    });
  search(read(code, { filename }).tokens);
  return found;
}

/**
 * It moves no line, so a source map stays true for all but the rest of a specifier's own.
 * @param {string} code
 * @param {string} filename
 * @param {(specifier: string, isStatic: boolean) => string | undefined} redirect
 */
function redirectSpecifiers(code, filename, redirect) {
  let result = '';
  let copied = 0;
  for (const { specifier, start, end, isStatic } of specifiersIn(code, filename)) {
    const target = redirect(specifier, isStatic);
    if (target === undefined) continue;
    result += code.slice(copied, start) + JSON.stringify(target);
    copied = end;
  }
  return result + code.slice(copied);
}

/**
 * @template {{ code: string, sourceMap?: string }} Compiled
 * @param {Compiled} compiled
 * @param {string} filename
 * @param {(specifier: string) => string | undefined} redirect
 * @returns {Compiled}
 */
const redirectImports = (compiled, filename, redirect) =>
  redirectWithMap(compiled, filename, (specifier, isStatic) =>
    isStatic ? redirect(specifier) : undefined,
  );

/**
 * @template {{ code: string, sourceMap?: string, assets?: Asset[] }} Compiled
 * @param {Compiled} compiled
 * @param {string} filename
 * @param {(asset: Asset) => string | undefined} redirect
 * @returns {Compiled}
 */
function redirectAssets(compiled, filename, redirect) {
  if (!compiled.assets?.length) return compiled;
  const assets = new Map(compiled.assets.map((asset) => [asset.specifier, asset]));
  return redirectWithMap(compiled, filename, (specifier) => {
    const asset = assets.get(specifier);
    return asset && redirect(asset);
  });
}

/**
 * @template {{ code: string, sourceMap?: string }} Compiled
 * @param {Compiled} compiled
 * @param {string} filename
 * @param {(specifier: string, isStatic: boolean) => string | undefined} redirect
 * @returns {Compiled}
 */
function redirectWithMap(compiled, filename, redirect) {
  const { code } = compiled;
  const edits = specifiersIn(code, filename).flatMap(({ specifier, start, end, isStatic }) => {
    const target = redirect(specifier, isStatic);
    return target === undefined ? [] : [{ start, end, text: JSON.stringify(target) }];
  });
  return applyEdits(compiled, edits);
}

/**
 * @param {string} importer
 * @param {string} file
 */
function relativeSpecifier(importer, file) {
  const relative = path.relative(path.dirname(importer), file).replaceAll(path.sep, '/');
  // It is on another of Windows's drives, whose letter Node would take for a scheme.
  if (path.isAbsolute(relative)) return pathToFileURL(file).href;
  return relative.startsWith('../') ? relative : `./${relative}`;
}

module.exports = {
  redirectAssets,
  redirectImports,
  redirectSpecifiers,
  redirectWithMap,
  relativeSpecifier,
  specifiersIn,
};
