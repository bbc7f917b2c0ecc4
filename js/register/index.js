// `node --import sweet-rs/register`: expands files as Node loads them.
//
// Newer Nodes have one set of hooks for `import` and `require`. Older ones run the hooks for
// `import` on a thread of their own, and leave `require` to be wrapped.
'use strict';

const Module = /** @type {any} */ (require('node:module'));
const { pathToFileURL } = require('node:url');
const { decodeAgain } = require('../files/decode.js');
const { isSource } = require('../files/kinds.js');
const { expand, formatOf } = require('./expand.js');

process.setSourceMapsEnabled(true);

const loadJavaScript = Module._extensions['.js'];

/**
 * @param {any} module
 * @param {string} file
 */
function loadExpanded(module, file) {
  const compile = module._compile;
  module._compile = (/** @type {string} */ text, /** @type {string} */ _file, /** @type {string} */ format) => {
    module._compile = compile;
    const source = decodeAgain(text, file);
    const code = isSource(file) ? expand(source, file) : undefined;
    return module._compile(code ?? source.text, file, code === undefined ? format : formatOf(code, file));
  };
  loadJavaScript(module, file);
}

if (Module.registerHooks) {
  Module.registerHooks(require('./hooks.js').inThread);
} else {
  Module.register('./hooks.js', pathToFileURL(__filename));
  Module._extensions['.js'] = loadExpanded;
}
// These make `require('./name')` try the extensions.
Module._extensions['.sjs'] = Module._extensions['.js'];
Module._extensions['.ts'] ??= Module._extensions['.js'];
