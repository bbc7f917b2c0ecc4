// Expands a file that Node is about to run, and tells whether the result is a module.
'use strict';

const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { decode, readIfPresent } = require('../files/decode.js');
const { conditions } = require('../files/flags.js');
const { expandFile } = require('../files/expand.js');
const {
  isCommonJs,
  isInstalled,
  isRelative,
  isSource,
  isTypeScript,
} = require('../files/kinds.js');
const { renameSources, withInlineMap } = require('../files/maps.js');
const { packageOf, resolverFor } = require('../files/resolve.js');
const { keepAssets, keepExpansion, takeExpansion } = require('./relay.js');
const { isWatched, watch, watchMissing } = require('./threads.js');
const { awaitsAtTop, isBeforeTsx, tsxLoadsCommonJs } = require('./tsx.js');
const { knowsTypeScript, translationByNode } = require('./typescript.js');

const resolveAsNode = resolverFor(conditions());

/** @type {typeof resolveAsNode} */
function resolve(specifier, importer) {
  const file = resolveAsNode(specifier, importer);
  if (isWatched && file === null && !require('../addon.js').resolve(specifier, importer))
    watchMissing(specifier, importer);
  return file;
}

/**
 * Node takes a file without an extension, such as a package's command, as JavaScript.
 * @param {string} file
 */
const isCode = (file) => isSource(file) || path.extname(file) === '';

/**
 * The path of a source file's URL, and nothing for any other URL.
 * @param {string} url
 */
function sourcePathOf(url) {
  const file = url.startsWith('file:') && fileURLToPath(url);
  return file && isCode(file) ? file : undefined;
}

/** @type {(text: string, file: string) => boolean} */
const lacksMacros = (text, filename) =>
  !require('../files/screening.js').usesMacros(text, { filename, resolve });

/**
 * @param {import('../files/decode.js').Decoded} source
 * @param {string} file
 * @param {boolean} stripTypes
 */
function compile(source, file, stripTypes) {
  const result = expandFile(source, file, { stripTypes, resolve }, watch);
  if (!result) return undefined;
  keepAssets(file, result.assets);
  return withInlineMap(
    result.code,
    renameSources(result.sourceMap, (source) => pathToFileURL(source).href),
  );
}

/**
 * Gives nothing for a file that Node can run as it is.
 * @param {import('../files/decode.js').Decoded} source
 * @param {string} file
 */
function expand(source, file) {
  const kept = takeExpansion(file);
  if (kept !== undefined) return kept;
  const { text, isUtf16, fault } = source;
  // tsx translates as tsconfig.json says, which `stripTypes` does not read.
  const stripTypes = isTypeScript(file) && !(isBeforeTsx && declaredFormat(file) === 'module');
  const isPlain =
    stripTypes && knowsTypeScript && !isUtf16 && !isInstalled(file) && lacksMacros(text, file);
  try {
    const translation =
      isPlain && !fault && !isBeforeTsx ? translationByNode(text, file) : undefined;
    if (translation === undefined) return compile(source, file, stripTypes);
    // Node would look for the names that CommonJS exports among its types.
    return formatOf(translation, file) === 'module' ? undefined : translation;
  } catch (error) {
    // Node learns of a file only once it has loaded.
    watch([file]);
    // What `stripTypes` refuses may suit another hook.
    if (isPlain) return undefined;
    throw error;
  }
}

/** @param {string} file */
function textOf(file) {
  const bytes = isCode(file) ? readIfPresent(file) : undefined;
  return bytes && decode(bytes, file);
}

/**
 * The expansion of a file that tsx is about to read, with its types.
 * @param {string} file
 */
function expandForTsx(file) {
  const source = textOf(file);
  try {
    return takeExpansion(file) ?? (source && compile(source, file, false));
  } catch (error) {
    watch([file]);
    throw error;
  }
}

/**
 * Whether the program's first file is loaded by `require`. To tsx, a package without a type is
 * CommonJS.
 * @param {string} file
 */
function startsAsCommonJs(file) {
  const declared = declaredFormat(file);
  if (declared || !tsxLoadsCommonJs || !isTypeScript(file)) return declared === 'commonjs';
  const text = textOf(file)?.text ?? '';
  if (!/\bawait\b/.test(text)) return true;
  const code = expandForTsx(file);
  keepExpansion(file, code);
  const options = { filename: file, tolerant: true, resolve };
  return !awaitsAtTop(require('../index.js').parse(code ?? text, options));
}

/**
 * The format that a file's name and package give it, if any. Macro modules are written with
 * `export` in packages of either type, so a `.sjs` file need not be CommonJS.
 * @param {string} file
 */
function declaredFormat(file) {
  if (/\.m[jt]s$/i.test(file)) return 'module';
  if (/\.c[jt]s$/i.test(file)) return 'commonjs';
  const type = packageOf(file)?.manifest.type;
  return type === 'module' || (type === 'commonjs' && !file.endsWith('.sjs')) ? type : undefined;
}

/**
 * @param {string} code
 * @param {string} file
 * @returns {'module' | 'commonjs'}
 */
const formatOf = (code, file) => declaredFormat(file) || (isCommonJs(code) ? 'commonjs' : 'module');

/**
 * The TypeScript file that a TypeScript importer means by `./name.js`.
 * @param {string} specifier
 * @param {string | undefined} parentURL
 */
function typeScriptTarget(specifier, parentURL = '') {
  const importer = sourcePathOf(parentURL);
  const file =
    importer &&
    isTypeScript(importer) &&
    isRelative(specifier) &&
    require('../addon.js').resolve(specifier, importer);
  return file ? pathToFileURL(file).href : undefined;
}

module.exports = {
  declaredFormat,
  expand,
  expandForTsx,
  formatOf,
  isCode,
  sourcePathOf,
  startsAsCommonJs,
  typeScriptTarget,
};
