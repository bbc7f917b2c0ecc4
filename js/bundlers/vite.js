// The Vite plugin.
//
// Vite has three paths that skip a plugin's `transform`, and macros must be expanded on each: the
// scan and pre-bundling of dependencies and the bundling of workers, which take plugins of their
// own, and the packages that SSR leaves to Node.
'use strict';

const path = require('node:path');
const { isInstalled, isMacroModule, isRelative } = require('../files/kinds.js');
const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');
const { fileOf, resolverOf, transform } = require('./transform.js');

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
  let resolveOnDisk;

  /**
   * @param {string} environment
   * @param {import('./transform.js').Context} context
   * @param {boolean} ssr
   */
  function lookUp(environment, context, ssr) {
    const finder = finders.get(environment) ?? new Finder();
    finders.set(environment, finder);
    /** @type {import('./finder.js').Resolver} */
    const resolver = async (specifier, importer) => {
      // For a package, the plugin chain answers with its pre-bundled copy or calls it external.
      const file = !isRelative(specifier) && fileOf((await resolveOnDisk(specifier, importer, false, ssr).catch(() => '')) ?? '');
      return file && isInstalled(file) ? file : ((await resolverOf(context)(specifier, importer)) ?? (file || null));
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
      // The scanner's own resolver would record every import that is asked about as a dependency.
      /** @type {import('./finder.js').Resolver} */
      const resolver = async (specifier, importer) => fileOf((await resolveOnDisk(specifier, importer, false, ssr).catch(() => '')) ?? '') || null;
      return transform(this, expander, code, id, { finder: new Finder(), resolver, sourceMap: true, leavesToNode: () => false, watch() {} });
    },
  });

  return {
    name: 'sweet-rs',
    enforce: 'pre',

    config: () => ({ worker: { plugins: () => [sweet(options)] } }),

    configEnvironment(name, config) {
      const ssr = (config.consumer ?? (name === 'client' ? 'client' : 'server')) === 'server';
      const bundler = this?.meta && 'rolldownVersion' in this.meta
        ? { rolldownOptions: { plugins: [preBundler(ssr)] } }
        : { esbuildOptions: { plugins: [require('./esbuild.js')(options)], loader: { '.sjs': 'jsx' } } };
      return { optimizeDeps: { extensions: ['.sjs'], .../** @type {import('vite').DepOptimizationOptions} */ (bundler) } };
    },

    configResolved(config) {
      resolveOnDisk = config.createResolver();
    },

    buildStart: () => finders.clear(),
    watchChange: () => finders.clear(),

    // Vite keeps the transformed text of a changed file's importers, but an expansion must be made again.
    hotUpdate({ file, modules, timestamp }) {
      const graph = this.environment.moduleGraph;
      const stale = new Set([...(users.get(path.normalize(file)) ?? [])].flatMap((id) => graph.getModuleById(id) ?? []));
      if (isMacroModule(file)) for (const { importers } of modules) importers.forEach((importer) => stale.add(importer));
      if (stale.size === 0) return undefined;
      for (const module of stale) graph.invalidateModule(module, new Set(), timestamp, true);
      return [...new Set([...modules, ...stale])];
    },

    transform: {
      order: 'pre',
      handler(code, id) {
        const { name, config, mode } = this.environment;
        const ssr = config.consumer === 'server';
        const context = /** @type {import('./transform.js').Context} */ (/** @type {unknown} */ (this));
        return transform(context, expander, code, id, {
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
