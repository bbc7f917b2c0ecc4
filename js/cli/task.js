// One file's way from input to output.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const addon = require('../addon.js');
const { fitForNode } = require('../checking/for-node.js');
const { decode } = require('../files/decode.js');
const { isTypeScript } = require('../files/kinds.js');
const { mapSeenFrom, withInlineMap, withMapUrl } = require('../files/maps.js');
const { awaitedBy, awaitedModules, noteFound } = require('../files/missing.js');
const { isCompileError } = require('../files/report.js');
const sweet = require('../index.js');
const { explainFailure, realPath, shown } = require('./disk.js');

/**
 * @typedef {object} Product
 * @property {string | Buffer} [content] Absent if the task failed, or has nothing to write.
 * @property {string} [map]
 * @property {import('../index.js').Asset[]} [assets]
 * @property {import('../index.js').Effects['metadata']} [metadata]
 * @property {import('../index.js').Diagnostic[]} diagnostics
 * @property {string} [failure] A fault that has no place in a source.
 * @property {boolean} [isForSyntax] Whether it has templates, and was only found in a folder.
 * @property {string[]} dependencies
 * @property {string[]} [awaited] With `--watch`, absent files that would mend an import.
 * @property {import('./plan.js').Task[]} [needs]
 */

/** @param {unknown} value */
const toJson = (value) =>
  `${JSON.stringify(value, (_, item) => (typeof item === 'bigint' || item instanceof RegExp ? null : item), 2)}\n`;

/**
 * @param {string} text
 * @param {import('../index.js').Options} options
 * @returns {Product}
 */
function tokensOf(text, options) {
  // A file without macros is its own expansion, so its tokens keep their places, and may be broken.
  const expanded =
    options.maxExpands === 0
      ? undefined
      : sweet.compile(text, { ...options, passThrough: !options.modules });
  const { tokens, comments, diagnostics } = sweet.read(expanded?.code ?? text, {
    filename: options.filename,
    sourceType: options.sourceType,
  });
  return {
    content: toJson({ tokens, comments }),
    diagnostics: [...(expanded?.diagnostics ?? []), ...diagnostics],
    dependencies: expanded?.dependencies ?? [],
  };
}

/**
 * @param {string} text
 * @param {import('../index.js').Options} options
 * @returns {Product}
 */
function treeOf(text, options) {
  const tree = sweet.parse(text, options);
  return { content: toJson(tree), diagnostics: tree.diagnostics, dependencies: tree.dependencies };
}

/**
 * @param {import('./plan.js').Task} task
 * @param {import('./plan.js').Plan} plan
 * @param {import('./flags.js').Flags} flags
 * @param {import('../index.js').Options['resolve']} resolve
 * @returns {Promise<Product>}
 */
async function convert(task, plan, flags, resolve) {
  const { kind, input, output } = task;
  const bytes =
    kind === 'stdin'
      ? await require('node:stream/consumers').buffer(process.stdin)
      : fs.readFileSync(input);
  if (kind === 'copy') return { content: bytes, diagnostics: [], dependencies: [] };
  const filename = shown(input);
  const { text, fault } = decode(bytes, filename);
  if (fault) throw fault;

  const { sourceMap, macroTimeout } = flags.compile;
  const options =
    kind === 'package'
      ? { filename, resolve, sourceMap, macroTimeout, stripTypes: !isTypeScript(output ?? '') }
      : { ...flags.compile, filename, resolve };
  try {
    return await translate(text, options, task, plan, flags);
  } catch (error) {
    const shared = isCompileError(error) && require('./shared.js').sharedModule(text, options);
    if (!shared) throw error;
    const { diagnostics, dependencies } = shared;
    const isNamed = kind === 'stdin' || flags.inputs.some((each) => path.resolve(each) === input);
    if (!isNamed) return { isForSyntax: true, diagnostics, dependencies };
    if (diagnostics.some(({ severity }) => severity === 'error'))
      return { diagnostics, dependencies };
    const { code, inputSourceMap } = shared.portable();
    return translate(code, { ...options, inputSourceMap }, task, plan, flags);
  }
}

/**
 * @param {string} text
 * @param {import('../index.js').Options} options
 * @param {import('./plan.js').Task} task
 * @param {import('./plan.js').Plan} plan
 * @param {import('./flags.js').Flags} flags
 * @returns {Promise<Product>}
 */
async function translate(text, options, task, plan, flags) {
  const { kind, output } = task;
  if (flags.tokens) return tokensOf(text, options);
  if (flags.ast) return treeOf(text, options);

  // One file is done before a pool of threads has started.
  const compiled =
    plan.tasks.length > 1 ? await sweet.compileAsync(text, options) : sweet.compile(text, options);
  const { filename = '', stripTypes } = options;
  // The compiler that types go to may make CommonJS, and refuse what only a module can have.
  const result = isTypeScript(filename) && !stripTypes ? compiled : fitForNode(compiled, filename);
  const { diagnostics, dependencies } = result;
  const {
    code,
    sourceMap: linkedMap,
    needs,
  } = output && flags.outDir && (kind === 'package' || dependencies.length > 0)
    ? require('./packages.js').linkPackages(result, { ...task, output }, plan, flags.outDir)
    : { ...result, needs: [] };

  // A step is only to be looked at.
  const assets = flags.compile.maxExpands === undefined || output ? result.assets : [];
  const product = { diagnostics, dependencies, needs, assets, metadata: result.metadata };
  if (!linkedMap) return { ...product, content: code };
  if (!output)
    return {
      ...product,
      content: withInlineMap(code, mapSeenFrom(linkedMap, process.cwd())),
    };
  const file = path.basename(output);
  const map = { ...mapSeenFrom(linkedMap, path.dirname(realPath(output))), file };
  return {
    ...product,
    content: withMapUrl(code, `${encodeURIComponent(file)}.map`),
    map: JSON.stringify(map),
  };
}

/**
 * @param {import('./plan.js').Task} task
 * @param {import('./plan.js').Plan} plan
 * @param {import('./flags.js').Flags} flags
 * @returns {Promise<Product>}
 */
async function produce(task, plan, flags) {
  /** @type {string[]} */
  const awaited = [];
  /** @type {import('../index.js').Options['resolve']} It only takes notes. */
  const resolve = (specifier, importer) => {
    const file = addon.resolve(specifier, path.resolve(importer));
    if (file) noteFound(specifier, importer, file);
    else awaited.push(...awaitedBy(specifier, importer).map(realPath));
    return null;
  };
  try {
    return { ...(await convert(task, plan, flags, flags.watch ? resolve : undefined)), awaited };
  } catch (error) {
    if (flags.watch)
      awaited.push(...awaitedModules(flags.compile.modules, task.input).map(realPath));
    if (!isCompileError(error))
      return { diagnostics: [], dependencies: [], failure: explainFailure(error) };
    const { diagnostics, dependencies } = error;
    return { diagnostics, dependencies, awaited };
  }
}

module.exports = { produce };
