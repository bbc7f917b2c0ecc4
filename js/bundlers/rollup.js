// The Rollup plugin.
'use strict';

const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');
const { fileOf, transform } = require('./transform.js');

/**
 * @param {import('./options.js').PluginOptions} [options]
 * @returns {import('rollup').Plugin}
 */
function sweet(options = {}) {
  const expander = new Expander(options);
  let finder = new Finder();
  /** Specifiers that no plugin resolved, which Rollup would leave in the bundle. */
  const unresolved = new Set();

  return {
    name: 'sweet-rs',

    buildStart() {
      finder = new Finder();
      unresolved.clear();
    },

    // Rollup's cache goes by a module's own text. An import may have become a macro module since.
    shouldTransformCachedModule({ meta, resolvedSources }) {
      const stale = 'sweet-rs' in meta || Object.values(resolvedSources).some(({ id }) => finder.isMacroModule(fileOf(id) || ''));
      return stale || null;
    },

    transform: {
      order: 'pre',
      handler(code, id) {
        return transform(this, expander, code, id, {
          finder,
          resolver: async (specifier, importer) => {
            const resolved = await this.resolve(specifier, importer);
            if (resolved) return resolved.external ? null : fileOf(resolved.id);
            unresolved.add(specifier);
            return require('../addon.js').resolve(specifier, importer);
          },
          sourceMap: true,
          leavesToNode: (specifier) => unresolved.has(specifier),
          watch: (dependency) => this.addWatchFile(dependency),
        });
      },
    },
  };
}

module.exports = sweet;
module.exports.default = sweet;
