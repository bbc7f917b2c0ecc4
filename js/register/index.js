// `node --import sweet-rs/register`: expands files as Node loads them.
//
// Modules go through Node's hooks, which older Nodes run on a thread of their own. CommonJS goes
// through the loader of `require`, even when it is imported: given its source by a hook, Node would
// run it with a lesser `require`.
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
  module._compile = (
    /** @type {string} */ text,
    /** @type {string} */ _file,
    /** @type {string} */ format,
  ) => {
    module._compile = compile;
    const source = decodeAgain(text, file);
    const code = isSource(file) ? expand(source, file) : undefined;
    return module._compile(
      code ?? source.text,
      file,
      code === undefined ? format : formatOf(code, file),
    );
  };
  loadJavaScript(module, file);
}

// Earlier releases have `registerHooks` too, but these are known to take CommonJS without a source.
const [major, minor] = process.versions.node.split('.').map(Number);
if (major >= 26 || (major === 24 && minor >= 16) || (major === 22 && minor >= 22))
  Module.registerHooks(require('./hooks.js').inThread);
else Module.register('./hooks.js', pathToFileURL(__filename));

// Unknown extensions go to the first. The others are listed so that `require('./name')` tries them.
for (const extension of ['.js', '.sjs', '.ts']) Module._extensions[extension] = loadExpanded;
