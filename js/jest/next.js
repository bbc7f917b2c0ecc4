// The transformers that may follow the expansion.
'use strict';

const { createRequire } = require('node:module');
const path = require('node:path');
const { chainMaps, withInlineMap } = require('../files/maps.js');
const { commonJsPlugin } = require('./commonjs.js');

/** @import { Config, Next, Output } from './types.js' */

/** @param {string} code */
const withoutInlineMap = (code) => code.replace(/\n\/\/# sourceMappingURL=data:\S*\s*$/, '\n');

/**
 * @param {{ code: string, map?: any }} output
 * @returns {Output} With its map as an object, wherever it was.
 */
function separate({ code, map }) {
  const inline = /\n\/\/# sourceMappingURL=data:[^,]*base64,(\S*)\s*$/.exec(code)?.[1];
  const found = map || (inline && Buffer.from(inline, 'base64').toString());
  return {
    code: withoutInlineMap(code),
    map: typeof found === 'string' ? JSON.parse(found) : found,
  };
}

/**
 * Debuggers read the map in the code, and Jest the one beside it.
 * @param {Output} earlier
 * @param {Output} later
 * @returns {Output}
 */
function chain(earlier, later) {
  // A transformer that gives no map is taken to have moved nothing.
  const map =
    earlier.map && later.map ? chainMaps(later.map, earlier.map) : (later.map ?? earlier.map);
  return { code: map ? withInlineMap(later.code, map) : later.code, map };
}

/**
 * Jest instruments what comes out of this, since only then is there a map to the source.
 * @param {string} name
 * @param {unknown} options
 * @param {Config} config
 * @returns {Next}
 */
function loadNamed(name, options = {}, config) {
  const exported =
    name === 'babel-jest'
      ? require(findBabelJest(config))
      : createRequire(path.join(config.rootDir, 'package.json'))(name.replace(/^<rootDir>/, '.'));
  const module = exported.default ?? exported;
  const transformer = module.createTransformer?.(options) ?? module;
  if (typeof transformer.process !== 'function')
    throw new TypeError(`sweet-rs/jest needs a synchronous transformer, and "${name}" is not one`);
  const own = { instrument: false, transformerConfig: options };
  return {
    getCacheKey: ({ code }, file, context) =>
      transformer.getCacheKey?.(code, file, { ...context, ...own }),
    process: (expansion, file, context) =>
      chain(expansion, separate(transformer.process(expansion.code, file, { ...context, ...own }))),
  };
}

/**
 * The project's own, or else the one that the running Jest has.
 * @param {Config} config
 */
function findBabelJest({ rootDir }) {
  const jestConfig = Object.keys(require.cache).filter((file) =>
    /[\\/](?:jest-config|jest-runner)[\\/]build[\\/](?:index|testWorker)\.js$/.test(file),
  );
  const paths = [rootDir, ...jestConfig.map((file) => path.dirname(file))];
  return require.resolve('babel-jest', { paths });
}

/**
 * What Jest does unless told otherwise: Babel, with the project's configuration, which also hoists
 * `jest.mock` and counts coverage. What is then still a module is made CommonJS if Jest needs that.
 * @param {Config} config
 * @returns {Next}
 */
function loadDefault(config) {
  const babelJest = findBabelJest(config);
  const babel = require(babelJest).createTransformer({ plugins: [commonJsPlugin(babelJest)] });
  return {
    getCacheKey: ({ code }, file, context) => babel.getCacheKey(code, file, context),
    process: ({ code, map }, file, context) =>
      babel.process(map ? withInlineMap(code, map) : code, file, context),
  };
}

module.exports = { loadDefault, loadNamed };
