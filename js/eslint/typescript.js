// Typed rules get their types from a program that TypeScript reads from the disk. It recovers from
// a macro's syntax without a word, and the types are then wrong. typescript-eslint has no option for
// how files are read, so this wraps `sys.readFile` of each TypeScript that the config has loaded.
'use strict';

const { isInstalled, isSource } = require('../files/kinds.js');
const { expansionOf } = require('./expansion.js');

/** @type {WeakSet<object>} */
const wrapped = new WeakSet();

function showExpansionsToTypeScript() {
  for (const id of Object.keys(require.cache)) {
    if (!id.endsWith('typescript.js')) continue;
    /** @type {import('typescript').System | undefined} */
    const system = require.cache[id]?.exports?.sys;
    if (!system?.readFile || wrapped.has(system)) continue;
    wrapped.add(system);
    const { readFile } = system;
    system.readFile = (file, encoding) => {
      const text = readFile.call(system, file, encoding);
      if (text === undefined || !isSource(file) || isInstalled(file)) return text;
      // A linted file may be parsed from here, so it must have the text that the processor gave.
      return expansionOf(text, file)?.code ?? text;
    };
  }
}

module.exports = { showExpansionsToTypeScript };
