// The API. index.d.ts describes it.
'use strict';

const { Run, resultOf } = require('./run.js');
const { MacroModule, checkOptions } = require('./run/options.js');

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function compile(source, ...settings) {
  return resultOf(
    source,
    new Run('compile', source, checkOptions(settings[0], settings[1])).finish(),
  );
}

/**
 * @param {string} source
 * @param {unknown} [options]
 */
async function compileAsync(source, options) {
  return resultOf(
    source,
    await new Run('compile', source, checkOptions(options), { pooled: true }).finishAsync(),
  );
}

/**
 * @param {string} source
 * @param {unknown} [options]
 */
function read(source, options) {
  const { filename, sourceType } = checkOptions(options);
  const { value, diagnostics } = new Run('read', source, {
    filename,
    sourceType,
    tolerant: true,
  }).finish();
  return { diagnostics, .../** @type {object} */ (value) };
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function parse(source, ...settings) {
  const options = { ...checkOptions(settings[0], settings[1]), passThrough: false };
  const { value, diagnostics, dependencies } = new Run('parse', source, options).finish();
  if (!value)
    throw new RangeError(
      `The expansion did not finish within the ${options.maxExpands} steps of "maxExpands". Only compile and trace can show it unfinished.`,
    );
  const program = require('./estree/index.js').toEstree(/** @type {any} */ (value));
  // Not enumerable, since tools walk every key of a node.
  return Object.defineProperties(program, {
    diagnostics: { value: diagnostics },
    dependencies: { value: dependencies },
  });
}

/**
 * @param {string} source
 * @param {unknown} [options]
 */
function trace(source, options) {
  const outcome = new Run('trace', source, checkOptions(options)).finish();
  return { ...resultOf(source, outcome), steps: outcome.value ?? [] };
}

/**
 * @param {string} source
 * @param {import('./analysis/types.js').AnalysisOptions} [options]
 */
function analyze(source, options) {
  return require('./analysis/index.js').analyze(source, options);
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function expand(source, ...settings) {
  const { value } = new Run('expand', source, {
    ...checkOptions(settings[0], settings[1]),
    passThrough: false,
  }).finish();
  return require('./compat/sweet07/expand.js').flatSyntaxOf(/** @type {any} */ (value));
}

/**
 * @param {unknown} syntax
 * @param {...unknown} settings
 */
function expandSyntax(syntax, ...settings) {
  const options = { ...checkOptions(settings[0], settings[1]), passThrough: false };
  return require('./compat/sweet07/expand.js').expandSyntax(
    syntax,
    (tokens) => /** @type {any} */ (new Run('expand', '', options, { tokens }).finish().value),
  );
}

/**
 * @param {string} source
 * @param {...unknown} settings
 */
function loadModule(source, ...settings) {
  const given = checkOptions(settings[0], settings[1]);
  // A module that was stopped short would silently lack its macros.
  const options = { ...given, passThrough: false, maxExpands: undefined };
  const { module, dependencies, env } = new Run('load', source, options).finish();
  return new MacroModule(/** @type {any} */ (module), dependencies, env);
}

/**
 * @param {string} root
 * @param {string} specifier
 * @param {unknown} [options]
 */
function loadNodeModule(root, specifier, options) {
  const { filename, source } = require('./compat/sweet07/loader.js').findMacros(root, specifier);
  const module = loadModule(source, { ...checkOptions(options), filename });
  module.dependencies.unshift(filename);
  return module;
}

/** @type {MacroModule[]} */
const loadedMacros = [];

/** @param {string} specifier */
function loadMacro(specifier) {
  loadedMacros.push(loadNodeModule(process.cwd(), specifier));
}

function currentReadtable() {
  return Run.readtable ?? require('./compat/sweet07/readtable.js').EMPTY;
}

/** @param {unknown} table */
function setReadtable(table) {
  Run.readtable = require('./compat/sweet07/readtable.js').readtableOf(table);
}

// Bundlers and test runners give modules a `require` without `extensions`.
if (require.extensions) {
  require.extensions['.sjs'] ??= (module, filename) => {
    require('./compat/sweet07/loader.js').runModule(
      module,
      filename,
      (source) => compile(source, { filename, modules: loadedMacros }).code,
    );
  };
}

module.exports = {
  compile,
  compileAsync,
  read,
  parse,
  trace,
  analyze,
  expand,
  expandSyntax,
  loadModule,
  loadNodeModule,
  loadMacro,
  currentReadtable,
  setReadtable,
};
