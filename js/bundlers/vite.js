// The Vite plugin.
//
// Vite has three paths that skip a plugin's `transform`, and macros must be expanded on each: the
// scan and pre-bundling of dependencies and the bundling of workers, which take plugins of their
// own, and the packages that SSR leaves to Node.
'use strict';

const { existsSync } = require('node:fs');
const path = require('node:path');
const { decodeAgain, readIfPresent } = require('../files/decode.js');
const { isInstalled, isMacroModule, isRelative, isSource } = require('../files/kinds.js');
const { Ledger } = require('../files/ledger.js');
const { firstMissing } = require('../files/missing.js');
const { expandComponent, expandExcerpt, isComponent } = require('./components.js');
const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');
const { Lookout } = require('./lookout.js');
const { expandModule, fileOf } = require('./rollup-family.js');
const { ONLY_ASSETS, ViteAssets, ofScript, resolveForPreBundling } = require('./vite-assets.js');

/** @import { Inputs } from '../files/ledger.js' */

/** How the dependency scan names a script that it has cut out of a page or a component. */
const SCANNED_SCRIPT = /^virtual-module:/;
/** No environment can have this name. */
const PRE_BUNDLED = '';

/** @param {string} file */
const isMarkup = (file) => isComponent(file) || file.endsWith('.html');

/**
 * How to expand the module `id` of a page or a component. Most are not the file as it was written,
 * but a style, its text, or what a framework has made of it.
 * @param {string} code
 * @param {string} id
 * @param {string} file
 * @returns {Parameters<typeof expandModule>[4]['scripts']}
 */
function scriptsIn(code, id, file) {
  if (/[?&]html-proxy\b.*\.js$/.test(id))
    return (expand) => expandExcerpt(code, file, '', expand).then((result) => ofScript(result, id));
  if (isComponent(file) && !id.includes('?'))
    return (expand) => expandComponent(code, file, expand);
  return async () => undefined;
}

/**
 * A context for an expansion that Vite has not asked for. It shows no warnings.
 * @param {import('vite').DevEnvironment} environment
 * @returns {any}
 */
const quietContext = ({ pluginContainer }) => ({
  resolve: (/** @type {string} */ specifier, /** @type {string} */ importer) =>
    pluginContainer.resolveId(specifier, importer),
  addWatchFile() {},
  warn() {},
  error: (/** @type {object} */ log) => Promise.reject(Object.assign(new Error(), log)),
});

/**
 * @param {import('./options.js').PluginOptions} [options]
 * @returns {import('vite').Plugin}
 */
function sweet(options = {}) {
  const expander = new Expander(options, (file) => isSource(file) || isMarkup(file));
  /** @type {Map<string, Finder>} By environment, since each has its own export conditions. */
  const finders = new Map();
  /** @type {Map<string, Set<string>>} For each file, those whose expansion depends on it. */
  const users = new Map();
  /** @type {Set<string>} The modules that have had an import that led nowhere. */
  const waiting = new Set();
  /** @type {import('vite').FSWatcher | undefined} The dev server's. */
  let watcher;
  /** @type {Map<string, Lookout>} By environment, since each is built by itself. */
  const lookouts = new Map();
  /** @type {import('vite').ResolveFn} */
  let aliasesAndPackages;
  const assets = new ViteAssets();
  let cacheDir = '';
  /** @type {Ledger} Of what the macros of pre-bundled modules have read. */
  let ledger;
  /** @type {Map<string, Inputs>} Of what the scan and the pre-bundling have expanded. */
  const preExpanded = new Map();

  /** @param {Inputs} inputs */
  const notePreBundled = (inputs) => ledger.note(inputs);

  /** @param {string} environment */
  function lookoutOf(environment) {
    const lookout = lookouts.get(environment) ?? new Lookout();
    lookouts.set(environment, lookout);
    return lookout;
  }

  /**
   * @param {string} specifier
   * @param {string} importer
   * @param {boolean} ssr
   */
  async function findOnDisk(specifier, importer, ssr) {
    const id = await aliasesAndPackages(specifier, importer, false, ssr).catch(() => undefined);
    const file = id && fileOf(id);
    // This resolver remembers files that are gone.
    return file && existsSync(file) ? file : null;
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
    resolveId: (specifier, importer) =>
      resolveForPreBundling(assets.storeOf(PRE_BUNDLED), specifier, importer, cacheDir),
    load: (id) => assets.storeOf(PRE_BUNDLED).textOf(id),
    // The scan does not come this far.
    generateBundle() {
      for (const [id, inputs] of preExpanded) if (this.getModuleInfo(id)) notePreBundled(inputs);
    },
    /** @param {any} [meta] */
    async transform(code, id, meta) {
      const isScript = SCANNED_SCRIPT.test(id);
      const file = fileOf(id.replace(SCANNED_SCRIPT, ''));
      if (!file || (isMarkup(file) && !isScript)) return null;
      // The scanner's own resolver would record every import that is asked about as a dependency.
      /** @type {import('./finder.js').Resolver} */
      const resolver = (specifier, importer) => findOnDisk(specifier, importer, ssr);
      const expanded = await expandModule(this, expander, { text: code }, file, {
        finder: new Finder(),
        resolver,
        sourceMap: true,
        leavesToNode: () => false,
        watch() {},
        onResult(result) {
          assets.storeOf(PRE_BUNDLED).set(file, result?.assets, id);
          if (result) preExpanded.set(id, { env: result.env, dependencies: result.dependencies });
        },
        scripts: isScript
          ? (expand) => expandExcerpt(code, file, `.${meta?.moduleType ?? 'js'}`, expand)
          : undefined,
      });
      const asJsx = { code, map: null, ...expanded, moduleType: 'jsx' };
      return file.endsWith('.sjs') ? asJsx : expanded;
    },
  });

  /**
   * @param {import('./rollup-family.js').Context} context
   * @param {import('vite').Environment} environment
   * @param {string} code
   * @param {string} id
   */
  async function transform(context, { name, config, mode }, code, id) {
    const file = fileOf(id);
    if (!file) return null;
    const ssr = config.consumer === 'server';
    const source = decodeAgain(code, file);
    assets.noteCode(name, id, undefined);
    const expanded = await expandModule(context, expander, source, file, {
      ...lookUp(name, context, ssr),
      sourceMap: mode === 'dev' || Boolean(config.build.sourcemap),
      leavesToNode: () => ssr,
      watch: (dependency) => {
        users.set(dependency, (users.get(dependency) ?? new Set()).add(id));
        context.addWatchFile(dependency);
      },
      onResult(result) {
        assets.storeOf(name).set(file, result?.assets, id);
        assets.noteCode(name, id, result?.code);
        if (result) expander.passMetadata(result, file);
      },
      onMissing(awaited) {
        if (mode !== 'dev') return lookoutOf(name).add(/** @type {any} */ (context), awaited);
        // The dev server would take a watched file for an import, and fail to resolve it.
        waiting.add(id);
        const root = path.join(config.root, path.sep);
        const outside = awaited.filter((absent) => !absent.startsWith(root));
        if (outside.length > 0) watcher?.add([...new Set(outside.map(firstMissing))]);
      },
      scripts: isMarkup(file) ? scriptsIn(source.text, id, file) : undefined,
    });
    if (!file.endsWith('.sjs')) return expanded;
    const { compileJsx } = require('./vite-jsx.js');
    return (await compileJsx(expanded ?? { code: source.text }, file, config)) ?? expanded;
  }

  /**
   * Vue's plugin reads an edited component itself, to see which of its blocks have changed. It uses
   * the older hook, and Vite calls that only on a plugin without the newer.
   * @type {import('vite').Plugin}
   */
  const vueUpdates = {
    name: 'sweet-rs:vue',
    handleHotUpdate: {
      order: 'pre',
      handler(update) {
        const { file, read, server } = update;
        if (!file.endsWith('.vue')) return;
        const { client } = server.environments;
        const context = quietContext(client);
        update.read = async () => {
          const text = await read();
          // An error is left for the transform to show, which an unchanged look would never start.
          const expanded = await transform(context, client, text, file).catch(() => ({
            code: `<script>${JSON.stringify(encodeURIComponent(text))}</script>`,
          }));
          return expanded?.code ?? text;
        };
      },
    },
  };

  /** @type {import('vite').Plugin} */
  const inEnvironment = {
    name: 'sweet-rs',
    buildStart() {
      finders.clear();
      lookouts.get(this.environment.name)?.buildStart(/** @type {any} */ (this));
    },
    closeWatcher: () => lookouts.forEach((lookout) => lookout.close()),
    watchChange: () => finders.clear(),

    // Vite keeps the transformed text of a changed file's importers, but an expansion must be made
    // again.
    async hotUpdate({ type, file, modules, timestamp, read, server }) {
      const { environment } = this;
      const graph = environment.moduleGraph;
      const ids = [...(users.get(path.normalize(file)) ?? [])];
      if (type === 'create' && isSource(file)) ids.push(...waiting);
      const stale = new Set(ids.flatMap((id) => graph.getModuleById(id) ?? []));
      if (isMacroModule(file))
        for (const { importers } of modules) importers.forEach((importer) => stale.add(importer));
      for (const module of stale) graph.invalidateModule(module, new Set(), timestamp, true);

      const others = Object.values(server.environments).filter((each) => each !== environment);
      /** @param {string} id */
      const expandAgain = async (id) => {
        // It waits for an editor that has emptied the file to fill it.
        if (type === 'update') await read();
        const text = readIfPresent(id)?.toString();
        // An error is left for the transform to show.
        if (text !== undefined)
          await transform(quietContext(environment), environment, text, id).catch(() => {});
      };
      const updated = [];
      for (const module of new Set([...modules, ...stale]))
        updated.push(...(await assets.update(environment, others, module, expandAgain)));
      return updated;
    },

    resolveId: {
      order: 'pre',
      filter: ONLY_ASSETS,
      handler(specifier, importer) {
        return assets.resolve(this.environment, specifier, importer);
      },
    },
    load: {
      order: 'pre',
      filter: ONLY_ASSETS,
      handler(id) {
        return assets.load(this.environment, id);
      },
    },

    transform: {
      order: 'pre',
      handler(code, id) {
        return transform(/** @type {any} */ (this), this.environment, code, id);
      },
    },
  };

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
                plugins: [require('./esbuild-plugin.js').createPlugin(options, notePreBundled)],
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
      ({ cacheDir } = config);
      ledger = new Ledger(cacheDir);
      // Vite pre-bundles again when this list changes, and no package has such a name.
      const changes = config.command === 'serve' && ledger.changes();
      for (const { optimizeDeps } of changes ? Object.values(config.environments) : [])
        optimizeDeps.exclude = [...(optimizeDeps.exclude ?? []), `sweet-rs:${changes}`];
      // In a build it would answer "external" for the packages that SSR leaves to Node.
      aliasesAndPackages = config.createResolver({ isBuild: false });
      const vue = config.plugins.find(({ name }) => name === 'vite:vue');
      if (vue) require('./vue-types.js').showExpansionsToVue(vue.api, options);
    },

    configureServer(server) {
      watcher = server.watcher;
      // Vite serves a file of an unknown kind as it is, unless the request says that it is imported.
      server.middlewares.use((request, _response, next) => {
        request.url = request.url?.replace(/^([^?]*\.sjs\?)(?=worker_file\b)/, '$1import&');
        next();
      });
    },

    applyToEnvironment: () => [inEnvironment, vueUpdates],
  };
}

module.exports = sweet;
module.exports.default = sweet;
