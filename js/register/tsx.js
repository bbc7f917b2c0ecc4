// Working with tsx, which translates types and JSX as tsconfig.json says.
//
// Its module hooks take what earlier ones give. Its loader of CommonJS reads each file itself, so
// that one read is answered with the expansion.
'use strict';

const fs = require('node:fs');
const Module = /** @type {any} */ (require('node:module'));
const { preloads } = require('../files/flags.js');

/** By name, or as the command `tsx` names its own file. */
const TSX = /^tsx(?:\/esm)?$|\/tsx\/dist\/loader\.mjs$/;
const EXTENSIONS = ['.js', '.mjs', '.jsx', '.ts', '.tsx'];

const order = preloads().filter((name) => TSX.test(name) || name === 'sweet-rs/register');
const isBeforeTsx = TSX.test(order.at(-1) ?? '');
const isAfterTsx = !isBeforeTsx && order.some((name) => TSX.test(name));
/** `tsx/esm` leaves `require` alone. */
const tsxLoadsCommonJs = isBeforeTsx && !order.includes('tsx/esm');
/** The command `tsx` puts its loaders in place before any import. */
const tsxIsInstalled = tsxLoadsCommonJs && '.tsx' in Module._extensions;

/** @typedef {(module: any, file: string) => void} Load */
/** @typedef {(module: any, file: string) => string | undefined} Expand */

/** @type {Set<string>} tsx may be installed twice, with one loader calling the other. */
const loading = new Set();

/**
 * @param {Load} load
 * @param {Expand} expand
 * @returns {Load}
 */
const reading = (load, expand) => (module, file) => {
  const code = loading.has(file) ? undefined : expand(module, file);
  if (code === undefined) return load(module, file);
  const { readFileSync } = fs;
  /** @type {(...args: [any, any]) => any} */
  const readOnce = (name, options) => {
    if (name !== file) return readFileSync(name, options);
    fs.readFileSync = readFileSync;
    return code;
  };
  fs.readFileSync = readOnce;
  loading.add(file);
  try {
    load(module, file);
  } finally {
    loading.delete(file);
    if (fs.readFileSync === readOnce) fs.readFileSync = readFileSync;
  }
};

/**
 * Makes the loaders of tsx, present or to come, read expansions.
 * @param {Expand} expand
 */
function feedTsx(expand) {
  for (const extension of EXTENSIONS) {
    const present = Module._extensions[extension];
    let load = tsxIsInstalled ? reading(present, expand) : present;
    Object.defineProperty(Module._extensions, extension, {
      configurable: true,
      enumerable: extension !== '.mjs',
      get: () => load,
      set(next) {
        load = reading(next, expand);
      },
    });
  }
}

/**
 * tsx cannot make CommonJS of a program that does.
 * @param {any} node
 * @returns {boolean}
 */
function awaitsAtTop(node) {
  if (typeof node !== 'object' || !node || /Function/.test(node.type)) return false;
  return node.type === 'AwaitExpression' || node.await || Object.values(node).some(awaitsAtTop);
}

module.exports = {
  awaitsAtTop,
  feedTsx,
  isAfterTsx,
  isBeforeTsx,
  tsxIsInstalled,
  tsxLoadsCommonJs,
};
