// From a caller's options to the job that the core is given.
'use strict';

/** @import { Job, NativeModule } from '../protocol/index.js' */
/** @import { Options } from './types.js' */

/** What `loadModule` gives. */
class MacroModule {
  /**
   * @param {NativeModule} native
   * @param {string[]} dependencies
   * @param {Record<string, string | null>} env
   */
  constructor(native, dependencies, env) {
    this.native = native;
    this.dependencies = dependencies;
    this.env = env;
  }
}

/** @typedef {[expected: string, test: (value: any) => boolean]} Check */

/** @type {Check} */
const FLAG = ['true or false', (value) => typeof value === 'boolean'];
/** @type {Check} */
const FUNCTION = ['a function', (value) => typeof value === 'function'];

/** @type {Record<string, Check>} */
const CHECKS = {
  filename: ['a string', (value) => typeof value === 'string'],
  sourceType: ['"script" or "module"', (value) => value === 'script' || value === 'module'],
  sourceMap: FLAG,
  inputSourceMap: [
    'a source map, as an object or as JSON text',
    (value) => typeof value === 'string' || typeof value === 'object',
  ],
  modules: [
    'an array of specifiers and results of loadModule or loadNodeModule',
    (value) =>
      Array.isArray(value) &&
      Array.from(value).every(
        (module) => typeof module === 'string' || module instanceof MacroModule,
      ),
  ],
  tolerant: FLAG,
  maxExpands: [
    'a whole number from 0',
    (value) => value === Infinity || (Number.isInteger(value) && value >= 0),
  ],
  stepHygiene: FLAG,
  macroTimeout: [
    'a number of milliseconds above 0',
    (value) => typeof value === 'number' && value > 0,
  ],
  explain: FLAG,
  passThrough: FLAG,
  keepLayout: FLAG,
  stripTypes: FLAG,
  rewriteExtensions: FLAG,
  indent: [
    'a whole number from 0 to 16',
    (value) => Number.isInteger(value) && value >= 0 && value <= 16,
  ],
  resolve: FUNCTION,
  relocate: FUNCTION,
};

/** The core counts expansions in 32 bits. */
const MOST_EXPANDS = 2 ** 32 - 1;

/**
 * Takes `(options)`, or `(modules, options)` as sweet.js 0.7 did. Options that are null, undefined
 * or unknown are left out: build tools pass their own along.
 * @param {any} first
 * @param {any} [second]
 * @returns {Options}
 */
function checkOptions(first, second) {
  const hasModules = Array.isArray(first) || (first == null && second != null);
  const given = (hasModules ? second : first) ?? {};
  if (typeof given !== 'object')
    throw new TypeError(`The options must be an object, not ${typeof given}.`);
  /** @type {Record<string, unknown>} */
  const options = {};
  for (const name in CHECKS) {
    const value = name === 'modules' && hasModules ? (first ?? given.modules) : given[name];
    if (value == null) continue;
    const [expected, test] = CHECKS[name];
    if (!test(value)) throw new TypeError(`The option "${name}" must be ${expected}.`);
    options[name] = value;
  }
  return options;
}

/**
 * @param {Job['task']} task
 * @param {Options} options Checked ones.
 * @param {string} cwd
 * @returns {{ job: Job, loaded: MacroModule[] }}
 */
function jobFor(task, options, cwd) {
  const { modules = [], inputSourceMap, maxExpands, resolve } = options;
  // The core ignores the options that are not its own. A spread here would give each job a shape of
  // its own, which is slow.
  const job = Object.assign({}, options, {
    task,
    cwd,
    modules: modules.map((module) => (typeof module === 'string' ? module : null)),
    inputSourceMap:
      typeof inputSourceMap === 'object' ? JSON.stringify(inputSourceMap) : inputSourceMap,
    maxExpands: maxExpands !== undefined && maxExpands <= MOST_EXPANDS ? maxExpands : undefined,
    resolves: resolve !== undefined,
  });
  return {
    job,
    loaded: /** @type {any[]} */ (modules).filter((module) => module instanceof MacroModule),
  };
}

module.exports = { MacroModule, checkOptions, jobFor };
