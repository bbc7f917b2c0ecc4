// The Vite plugin.
//
// Vite has three paths that skip a plugin's `transform`, and macros must be expanded on each: the
// scan and pre-bundling of dependencies and the bundling of workers, which take plugins of their
// own, and the packages that SSR leaves to Node.
'use strict';

const path = require('node:path');
const { decodeAgain } = require('../files/decode.js');
const { isInstalled, isMacroModule, isRelative } = require('../files/kinds.js');
const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');
const { expandModule, fileOf } = require('./rollup-family.js');

/**
 * @param {import('./options.js').PluginOptions} [options]
 * @returns {import('vite').Plugin}
 */
function sweet(options = {}) {
  const expander = new Expander(options);
  /** @type {Map<string, Finder>} By environment, since each has its own export conditions. */
  const finders = new Map();
  /** @type {Map<string, Set<string>>} For each file, those whose expansion depends on it. */
  const users = new Map();
  /** @type {import('vite').ResolveFn} */
  let aliasesAndPackages;

  /**
   * @param {string} specifier
   * @param {string} importer
   * @param {boolean} ssr
   */
  async function findOnDisk(specifier, importer, ssr) {
    const id = await aliasesAndPackages(specifier, importer, false, ssr).catch(() => undefined);
    return (id && fileOf(id)) || null;
  }

  /**
   * @param {string} environment
   * @param {import('./rollup-family.js').Context} context
   * @param {boolean} ssr
   */
  function lookUp(environment, context, ssr) {
    const finder = finders.get(environment) ?? new Finder();
    finders.set(environment, finder);
    /** @type {import('./finder.js').Resolver} */
    const resolver = async (specifier, importer) => {
      // For a package, the plugin chain answers with its pre-bundled copy or calls it external.
      const file = isRelative(specifier) ? null : await findOnDisk(specifier, importer, ssr);
      if (file && isInstalled(file)) return file;
      const resolved = await context.resolve(specifier, importer);
      return resolved && !resolved.external ? fileOf(resolved.id) : file;
    };
    return { finder, resolver };
  }

  /**
   * @param {boolean} ssr
   * @returns {import('rollup').Plugin}
   */
  const preBundler = (ssr) => ({
    name: 'sweet-rs',
    transform(code, id) {
      const file = fileOf(id);
      if (!file) return null;
      // The scanner's own resolver would record every import that is asked about as a dependency.
      /** @type {import('./finder.js').Resolver} */
      const resolver = (specifier, importer) => findOnDisk(specifier, importer, ssr);
      return expandModule(this, expander, { text: code }, file, {
        finder: new Finder(),
        resolver,
        sourceMap: true,
        leavesToNode: () => false,
        watch() {},
      });
    },
  });

  return {
    name: 'sweet-rs',
    enforce: 'pre',

    config: () => ({ worker: { plugins: () => [sweet(options)] } }),

    configEnvironment(name, config) {
      const ssr = (config.consumer ?? (name === 'client' ? 'client' : 'server')) === 'server';
      const bundler =
        this?.meta && 'rolldownVersion' in this.meta
          ? { rolldownOptions: { plugins: [preBundler(ssr)] } }
          : {
              esbuildOptions: {
                plugins: [require('./esbuild.js')(options)],
                loader: { '.sjs': 'jsx' },
              },
            };
      return {
        optimizeDeps: {
          extensions: ['.sjs'],
          .../** @type {import('vite').DepOptimizationOptions} */ (bundler),
        },
      };
    },

    configResolved(config) {
      // In a build it would answer "external" for the packages that SSR leaves to Node.
      aliasesAndPackages = config.createResolver({ isBuild: false });
    },

    buildStart: () => finders.clear(),
    watchChange: () => finders.clear(),

    // Vite keeps the transformed text of a changed file's importers, but an expansion must be made
    // again.
    hotUpdate({ file, modules, timestamp }) {
      const graph = this.environment.moduleGraph;
      const stale = new Set(
        [...(users.get(path.normalize(file)) ?? [])].flatMap((id) => graph.getModuleById(id) ?? []),
      );
      if (isMacroModule(file))
        for (const { importers } of modules) importers.forEach((importer) => stale.add(importer));
      if (stale.size === 0) return undefined;
      for (const module of stale) graph.invalidateModule(module, new Set(), timestamp, true);
      return [...new Set([...modules, ...stale])];
    },

    transform: {
      order: 'pre',
      handler(code, id) {
        const file = fileOf(id);
        if (!file) return null;
        const { name, config, mode } = this.environment;
        const ssr = config.consumer === 'server';
        const context = /** @type {import('./rollup-family.js').Context} */ (
          /** @type {unknown} */ (this)
        );
        return expandModule(context, expander, decodeAgain(code, file), file, {
          ...lookUp(name, context, ssr),
          sourceMap: mode === 'dev' || Boolean(config.build.sourcemap),
          leavesToNode: () => ssr,
          watch: (dependency) => {
            users.set(dependency, (users.get(dependency) ?? new Set()).add(id));
            this.addWatchFile(dependency);
          },
        });
      },
    },
  };
}

module.exports = sweet;
module.exports.default = sweet;
