// Loads the `tsc` of TypeScript 5.9 or 6 without starting it, so that its functions can be wrapped.
//
// The public API has no command line, and rebuilding one would lose flags. These versions are the
// last in JavaScript, so the names below no longer change.
'use strict';

const fs = require('node:fs');
const nodeModule = require('node:module');
const path = require('node:path');
const vm = require('node:vm');

const START = 'executeCommandLine(sys, noop, sys.args);';

const FUNCTIONS = /** @type {const} */ ([
  'cleanWorker',
  'createCompilerHost',
  'createProgram',
  'createSourceFile',
  'emitFilesAndReportErrors',
  'executeCommandLine',
  'getAllProjectOutputs',
  'getOutputJSFileName',
  'handleNoEmitOptions',
  'hasSyntaxOrGlobalErrors',
  'matchFiles',
  'parseJsonSourceFileConfigFileContent',
  'sortAndDeduplicateDiagnostics',
  'writeFile',
  'writeFileEnsuringDirectories',
]);

/** @typedef {(...args: any[]) => any} Internal */

/**
 * Assigning to a function replaces it for the whole compiler.
 * @typedef {Record<(typeof FUNCTIONS)[number], Internal> & { sys: import('typescript').System }} Compiler
 */

/**
 * @param {string} root The folder of the package.
 * @returns {Compiler | undefined} Nothing if it is not laid out as expected.
 */
function load(root) {
  const file = path.join(root, 'lib', '_tsc.js');
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  const start = text.lastIndexOf(START);
  if (start < 0 || !FUNCTIONS.every((name) => text.includes(`\nfunction ${name}(`)))
    return undefined;
  const accessors = FUNCTIONS.map(
    (name) => `get ${name}() { return ${name}; }, set ${name}(value) { ${name} = value; }`,
  );
  const body = `${text.slice(0, start)}return { sys, ${accessors.join(', ')} };`;
  const parameters = ['require', 'module', '__filename', '__dirname'];
  const compiler = vm.compileFunction(body, parameters, { filename: file });
  return compiler(nodeModule.createRequire(file), { exports: {} }, file, path.dirname(file));
}

module.exports = { load };
