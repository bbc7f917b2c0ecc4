// The loader for webpack and Rspack.
'use strict';

const path = require('node:path');
const { decode } = require('../files/decode.js');
const { isSource } = require('../files/kinds.js');
const { renameSources } = require('../files/maps.js');
const { describe, describeAll, isCompileError } = require('../files/report.js');
const { linkAssets, roleOf } = require('./asset-loader.js');
const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');

/** @import { Result } from '../index.js' */
/** @typedef {import('webpack').LoaderContext<import('./options.js').PluginOptions>} Context */

/**
 * @typedef {object} Build
 * @property {Expander} expander
 * @property {Finder} finder
 * @property {Map<string, { text: string, imported: string[], result: Result }>} withAssets The
 *   expansions that will be asked for again, once for each asset.
 */

/** @type {WeakMap<object, Map<unknown, Build>>} By compilation, then by the rule's options. */
const builds = new WeakMap();

/** @param {Context} context */
function buildOf(context) {
  // Hosts that run loaders in workers have no compilation, and so no time for which the disk stands
  // still.
  const compilation = context._compilation ?? context;
  const rules = builds.get(compilation) ?? new Map();
  builds.set(compilation, rules);
  let build = rules.get(context.query);
  if (!build) {
    // The rule has chosen the files already.
    build = {
      expander: new Expander(context.getOptions(), () => true),
      finder: new Finder({ asksAgain: true }),
      withAssets: new Map(),
    };
    rules.set(context.query, build);
  }
  return /** @type {Build} */ (build);
}

/**
 * @param {Context} context
 * @returns {import('./finder.js').Resolver}
 */
const resolverOf = (context) => (specifier, importer) =>
  new Promise((settle) => {
    context.getResolve({ dependencyType: 'esm' })(
      path.dirname(importer),
      specifier,
      (error, found) => {
        // A `#` in a path comes back escaped.
        settle(
          error
            ? null
            : typeof found === 'string' &&
                found.replace(/\?.*/s, '').replaceAll('\0#', '#').replaceAll('\u200b#', '#'),
        );
      },
    );
  });

/**
 * What an earlier loader has named keeps its name.
 * @param {string} sourceMap
 * @param {unknown} input
 */
function withPaths(sourceMap, input) {
  const { sources = [], sourceRoot } =
    (typeof input === 'string' ? JSON.parse(input) : input) ?? {};
  const earlier = new Set(sources);
  /** @param {string} url */
  const isEarlier = (url) => earlier.has(url) || Boolean(sourceRoot && url.startsWith(sourceRoot));
  return renameSources(sourceMap, (file, url) => (isEarlier(url) ? url : file));
}

/**
 * An error that webpack shows without the loader's own stack.
 * @param {string} message
 */
const plainError = (message) =>
  Object.assign(new SyntaxError(message), { stack: '', hideStack: true });

/**
 * Whether the import is of the file's content, as with `?raw`, and not of its code.
 * @param {Context} context
 */
function wantsSource({ _module, resourceQuery }) {
  // Hosts that run loaders in workers do not tell the module's type.
  return _module?.type
    ? /^asset\/(?:source|bytes)$/.test(_module.type)
    : /[?&]raw(?:&|$)/.test(resourceQuery);
}

/**
 * @param {Context} context
 * @param {import('../files/decode.js').Decoded} source
 * @param {any} inputSourceMap
 */
async function expand(context, source, inputSourceMap) {
  const { expander, finder, withAssets } = buildOf(context);
  const file = context.resourcePath;
  const isOneOff = context._compiler?.options?.cache === false && !context._compiler.watchMode;
  const known = withAssets.get(file);
  if (known?.text === source.text) {
    known.imported.forEach((each) => context.addDependency(each));
    return known.result;
  }

  /** @type {string[]} */
  const imported = [];
  const result = await expander
    .expand(source, file, {
      finder,
      resolver: resolverOf(context),
      sourceMap: Boolean(context.sourceMap),
      inputSourceMap: inputSourceMap ?? undefined,
      onMissing: (awaited) => awaited.forEach((absent) => context.addMissingDependency(absent)),
      // A plain import counts too: it may gain the directive, and what is cached for this file
      // would be wrong.
      onImport: isOneOff ? undefined : ({ files }) => imported.push(...files.filter(isSource)),
    })
    .finally(() => imported.forEach((each) => context.addDependency(each)));
  if (result?.assets?.length) withAssets.set(file, { text: source.text, imported, result });
  return result;
}

/**
 * @this {Context}
 * @param {Buffer} bytes
 * @param {any} [inputSourceMap]
 * @param {any} [meta]
 */
function loader(bytes, inputSourceMap, meta) {
  const file = this.resourcePath;
  const role = roleOf(this);
  if (role === 'none' || !path.isAbsolute(file) || (role === 'code' && wantsSource(this)))
    return this.callback(null, bytes, inputSourceMap, meta);
  const { expander } = buildOf(this);
  const source = decode(bytes, file);
  const done = this.async();

  expand(this, source, inputSourceMap)
    .then((result) => {
      if (!result) return done(null, source.fault ? bytes : source.text, inputSourceMap, meta);
      for (const dependency of result.dependencies) this.addDependency(dependency);
      // A cache knows of no variables, and would not call `onMetadata`.
      if (Object.keys(result.env ?? {}).length > 0) this.cacheable(false);
      if (role === 'assets') return done(null, '', undefined, /** @type {any} */ (result));
      if (expander.passMetadata(result, file)) this.cacheable(false);
      for (const warning of result.diagnostics) this.emitWarning(plainError(describe(warning)));
      const { code, sourceMap } = linkAssets(this, result);
      done(null, code, sourceMap && withPaths(sourceMap, inputSourceMap));
    })
    .catch((error) => {
      if (!isCompileError(error)) return done(error);
      for (const dependency of error.dependencies) this.addDependency(dependency);
      done(plainError(describeAll(error.diagnostics)));
    });
}

module.exports = loader;
module.exports.raw = true;
