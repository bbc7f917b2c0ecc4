// Expands a file that Node is about to run, and tells whether the result is a module.
'use strict';

const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { readIfPresent } = require('../files/decode.js');
const {
  isInstalled,
  isRelative,
  isSource,
  isTypeScript,
  offersMacros,
} = require('../files/kinds.js');
const { renameSources, withInlineMap } = require('../files/maps.js');
const { describe, describeAll, isCompileError } = require('../files/report.js');
const { compile } = require('../index.js');

const OWN_FOLDER = path.dirname(__dirname) + path.sep;

/**
 * The path of a source file's URL, and nothing for any other URL.
 * @param {string} url
 */
function sourcePathOf(url) {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  return isSource(file) ? file : undefined;
}

/**
 * Gives nothing for a file that Node can run as it is.
 * @param {import('../files/decode.js').Decoded} source
 * @param {string} file
 */
function expand({ text, fault }, file) {
  // The compiler loads its own parts on demand, perhaps while it is compiling.
  if ((isInstalled(file) || file.startsWith(OWN_FOLDER)) && !offersMacros(file, text))
    return undefined;
  const stripTypes = isTypeScript(file);
  let result;
  try {
    result = compile(text, {
      filename: file,
      sourceMap: true,
      keepLayout: true,
      stripTypes,
      passThrough: !stripTypes,
    });
    if (fault && !result.untouched) throw fault;
  } catch (error) {
    if (!isCompileError(error)) throw error;
    // Node prints an uncaught error's stack and properties, which would bury the place.
    const { diagnostics } = fault ?? error;
    const plain = Object.defineProperty(new SyntaxError(describeAll(diagnostics)), 'diagnostics', {
      value: diagnostics,
    });
    plain.stack = `SyntaxError: ${plain.message}`;
    throw plain;
  }
  for (const warning of result.diagnostics) process.emitWarning(describe(warning), 'MacroWarning');
  if (!result.sourceMap) return undefined;
  return withInlineMap(
    result.code,
    renameSources(result.sourceMap, (source) => pathToFileURL(source).href),
  );
}

/** @type {Map<string, string | undefined>} */
const packageTypes = new Map();

/**
 * @param {string} folder
 * @returns {string | undefined}
 */
function packageType(folder) {
  if (!packageTypes.has(folder)) {
    const manifest = readIfPresent(path.join(folder, 'package.json'));
    const parent = path.dirname(folder);
    const isTop = parent === folder || path.basename(parent) === 'node_modules';
    packageTypes.set(
      folder,
      manifest
        ? JSON.parse(manifest.toString().trim()).type
        : isTop
          ? undefined
          : packageType(parent),
    );
  }
  return packageTypes.get(folder);
}

/**
 * The format that a file's name and package give it, if any. Macro modules are written with
 * `export` in packages of either type, so a `.sjs` file need not be CommonJS.
 * @param {string} file
 */
function declaredFormat(file) {
  if (/\.m[jt]s$/i.test(file)) return 'module';
  if (/\.c[jt]s$/i.test(file)) return 'commonjs';
  const type = packageType(path.dirname(file));
  return type === 'module' || (type === 'commonjs' && !file.endsWith('.sjs')) ? type : undefined;
}

/**
 * As Node decides: code is CommonJS if it can be the body of CommonJS's function.
 * @param {string} code
 * @param {string} file
 * @returns {'module' | 'commonjs'}
 */
function formatOf(code, file) {
  const declared = declaredFormat(file);
  if (declared) return declared;
  try {
    require('node:vm').compileFunction(code, [
      'exports',
      'require',
      'module',
      '__filename',
      '__dirname',
    ]);
  } catch {
    return 'module';
  }
  return 'commonjs';
}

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

module.exports = { declaredFormat, expand, formatOf, sourcePathOf, typeScriptTarget };
