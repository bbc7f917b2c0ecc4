// The Rollup plugin.
//
// It expands a file as it loads it, because only a map from `load` may lead into several files, as
// that of an imported macro does. What another plugin has loaded is expanded in `transform`.
'use strict';

const { AssetStore } = require('../files/assets.js');
const { decode, readIfPresent } = require('../files/decode.js');
const { isSource, isTypeScript } = require('../files/kinds.js');
const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');
const { Lookout } = require('./lookout.js');
const { expandModule, fileOf } = require('./rollup-family.js');

const NAME = 'sweet-rs';
const RAW_DECLARATIONS =
  'declarations are made from this file as it is on disk, so they may lack or widen what uses macros; ' +
  'expand the sources first with "sjs --out-dir", or set "dts: false"';

/**
 * The CommonJS plugin resolves an import by asking the other plugins, and then loading their answer
 * unless it is external. That would never end for files that import each other, since each is
 * being loaded. So when a question of ours comes by a second time, it gets an external stand-in.
 * @this {import('rollup').PluginContext}
 * @param {string} specifier
 * @param {string | undefined} importer
 * @param {Parameters<import('rollup').ResolveIdHook>[2]} options
 */
function resolveWithoutLoading(specifier, importer, options) {
  /** @type {Set<string> | undefined} */
  const asked = options.custom?.[NAME]?.asked;
  if (!asked) return null;
  if (!asked.has(specifier)) return void asked.add(specifier);
  return this.resolve(specifier, importer, { ...options, skipSelf: true }).then(
    (resolved) =>
      resolved &&
      (resolved.external
        ? resolved
        : { id: resolved.id, external: true, meta: { [NAME]: { standIn: true } } }),
  );
}

/**
 * @param {import('./options.js').PluginOptions} [options]
 * @returns {import('rollup').Plugin}
 */
function sweet(options = {}) {
  const expander = new Expander(options);
  const lookout = new Lookout();
  const assets = new AssetStore();
  let finder = new Finder();
  /** Specifiers that no plugin resolved, which Rollup would leave in the bundle. */
  const unresolved = new Set();
  const loaded = new Set();
  /** Whether tsdown's plugin for declarations is there, which passes over what it cannot parse. */
  let declares = false;

  /**
   * @param {import('rollup').PluginContext} context
   * @param {import('../files/decode.js').Decoded} source
   * @param {string} file
   */
  const expand = (context, source, file) =>
    expandModule(context, expander, source, file, {
      finder,
      async resolver(specifier, importer) {
        const resolved = await context
          .resolve(specifier, importer, {
            skipSelf: false,
            custom: { [NAME]: { asked: new Set() } },
          })
          .catch((error) => {
            // node-resolve remembers from a failed build that a file was missing, and once it is
            // back takes it for a folder.
            if ((error.pluginCode ?? error.code) === 'ENOTDIR') return null;
            throw error;
          });
        if (resolved)
          return resolved.external && !resolved.meta[NAME]?.standIn ? null : fileOf(resolved.id);
        unresolved.add(specifier);
        return require('../addon.js').resolve(specifier, importer);
      },
      sourceMap: true,
      leavesToNode: (specifier) => unresolved.has(specifier),
      watch: (dependency) => context.addWatchFile(dependency),
      onResult(result) {
        assets.set(file, result?.assets);
        if (result) expander.passMetadata(result, file);
      },
      onMissing: (awaited) => lookout.add(context, awaited),
    });

  return {
    name: NAME,

    buildStart({ plugins }) {
      declares = plugins.some(({ name }) => name === 'rolldown-plugin-dts:generate');
      finder = new Finder();
      unresolved.clear();
      loaded.clear();
      lookout.buildStart(this);
    },

    closeWatcher: lookout.close,

    resolveId: {
      order: 'pre',
      handler(specifier, importer, settings) {
        const asset = assets.resolve(specifier, importer);
        return asset ?? resolveWithoutLoading.call(this, specifier, importer, settings);
      },
    },

    load: {
      order: 'post',
      async handler(id) {
        const asset = assets.textOf(id);
        if (asset !== undefined) return asset;
        const bytes = isSource(id) && fileOf(id) && readIfPresent(id);
        if (!bytes) return null;
        loaded.add(id);
        this.addWatchFile(id);
        const source = decode(bytes, id);
        const expanded = await expand(this, source, id);
        if (expanded && declares && isTypeScript(id)) this.warn(`${id}: ${RAW_DECLARATIONS}`);
        return expanded ?? source.text;
      },
    },

    // Rollup's cache goes by a module's own text, which says nothing of its map or its macros.
    shouldTransformCachedModule({ id, meta, resolvedSources }) {
      const importsMacros = () =>
        Object.values(resolvedSources).some((source) =>
          finder.isMacroModule(fileOf(source.id) || ''),
        );
      return NAME in meta || (!loaded.has(id) && importsMacros()) || null;
    },

    transform: {
      order: 'pre',
      handler(code, id) {
        const file = !loaded.has(id) && fileOf(id);
        return file ? expand(this, { text: code }, file) : null;
      },
    },
  };
}

module.exports = sweet;
module.exports.default = sweet;
