// The plugin for Bun's runtime and its bundler.
'use strict';

const { readFileSync } = require('node:fs');
const path = require('node:path');
const { conditions } = require('../files/flags.js');
const { decode } = require('../files/decode.js');
const { expandFile } = require('../files/expand.js');
const { SOURCE_EXTENSION, isRelative } = require('../files/kinds.js');
const { mapSeenFrom, withInlineMap } = require('../files/maps.js');
const { checkNames } = require('../files/options.js');
const { resolverFor } = require('../files/resolve.js');

const OPTIONS = ['modules', 'macroTimeout', 'sourceType', 'explain'];

/** @param {string} file */
const loaderOf = (file) => (/\.tsx$/i.test(file) ? 'tsx' : /ts$/i.test(file) ? 'ts' : 'jsx');

/** @param {import('./index.js').Builder['config']} config The bundler's. The runtime has none. */
function conditionsOf(config) {
  if (!config) return ['bun', ...conditions()];
  const { target = 'browser', conditions: own = [] } = config;
  return [target, ...(target === 'bun' ? ['node'] : []), ...[own].flat()];
}

/**
 * @param {import('./index.js').Options} [options]
 * @returns {import('./index.js').Plugin}
 */
function sweet(options = {}) {
  checkNames(options, OPTIONS);
  const modules = options.modules?.map((module) =>
    typeof module === 'string' && isRelative(module) ? path.resolve(module) : module,
  );
  return {
    name: 'sweet-rs',
    setup(build) {
      const resolve = resolverFor(conditionsOf(build.config));
      build.onLoad({ filter: SOURCE_EXTENSION, namespace: 'file' }, ({ path: file }) => {
        const source = decode(readFileSync(file), file);
        const result = expandFile(source, file, { ...options, modules, resolve });
        const loader = loaderOf(file);
        if (!result) return file.endsWith('.sjs') ? { contents: source.text, loader } : undefined;
        const map = mapSeenFrom(result.sourceMap, path.dirname(file));
        return { contents: withInlineMap(result.code, map), loader };
      });
    },
  };
}

module.exports = sweet;
module.exports.default = sweet;
