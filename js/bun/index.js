// The plugin for Bun's runtime and its bundler.
'use strict';

const { readFileSync } = require('node:fs');
const path = require('node:path');
const { AssetStore, MAY_BE_ASSET, moduleOfAsset } = require('../files/assets.js');
const { conditions } = require('../files/flags.js');
const { decode } = require('../files/decode.js');
const { expandFile } = require('../files/expand.js');
const { SOURCE_EXTENSION } = require('../files/kinds.js');
const { mapSeenFrom, withInlineMap } = require('../files/maps.js');
const { checkNames, fromWorkingFolder } = require('../files/options.js');
const { resolverFor } = require('../files/resolve.js');

const OPTIONS = ['modules', 'macroTimeout', 'sourceType', 'explain', 'onMetadata'];

/** @param {string} file */
const loaderOf = (file) => (/\.tsx$/i.test(file) ? 'tsx' : /ts$/i.test(file) ? 'ts' : 'jsx');

/** @param {import('./index.js').Builder['config']} config The bundler's. The runtime has none. */
function conditionsOf(config) {
  if (!config) return ['bun', ...conditions()];
  const { target = 'browser', conditions: own = [] } = config;
  return [target, ...(target === 'bun' ? ['node'] : []), ...[own].flat()];
}

const NAMESPACE = 'sweet-asset';

/**
 * @param {import('./index.js').Builder} build
 * @param {AssetStore} assets
 */
function serveAssets(build, assets) {
  build.onResolve({ filter: MAY_BE_ASSET }, ({ path: specifier, importer }) => {
    const file = assets.resolve(specifier, importer);
    return file ? { path: file, namespace: NAMESPACE } : undefined;
  });
  build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path: file }) => {
    const text = assets.textOf(file) ?? '';
    if (build.config && file.endsWith('.css')) return { contents: text, loader: 'css' };
    return { contents: moduleOfAsset(file, text), loader: 'jsx' };
  });
}

/**
 * @param {import('./index.js').Options} [options]
 * @returns {import('./index.js').Plugin}
 */
function sweet(options = {}) {
  checkNames(options, OPTIONS);
  const modules = fromWorkingFolder(options.modules);
  return {
    name: 'sweet-rs',
    setup(build) {
      const resolve = resolverFor(conditionsOf(build.config));
      const assets = new AssetStore();
      serveAssets(build, assets);
      build.onLoad({ filter: SOURCE_EXTENSION, namespace: 'file' }, ({ path: file }) => {
        const source = decode(readFileSync(file), file);
        const result = expandFile(source, file, { ...options, modules, resolve });
        const loader = loaderOf(file);
        if (!result) return file.endsWith('.sjs') ? { contents: source.text, loader } : undefined;
        assets.set(file, result.assets);
        options.onMetadata?.(result.metadata ?? {}, file);
        const map = mapSeenFrom(result.sourceMap, path.dirname(file));
        return { contents: withInlineMap(result.code, map), loader };
      });
    },
  };
}

module.exports = sweet;
module.exports.default = sweet;
