// Expands what `require` loads.
//
// Imported CommonJS comes this way too: given its source by a hook, Node would run it with a lesser
// `require`. But Node finds the names of its exports in that source. So the hook gives the
// expansion behind a first statement that hands the file to this loader and returns.
'use strict';

const Module = /** @type {any} */ (require('node:module'));
const { decodeAgain } = require('../files/decode.js');
const { serveAssetsTo } = require('./assets.js');
const { expand, expandForTsx, formatOf, isCode } = require('./expand.js');
const { keepExpansion } = require('./relay.js');
const { feedTsx, tsxIsInstalled, tsxLoadsCommonJs } = require('./tsx.js');

/** The file's own declarations may hide `module` and `__filename`. */
const HAND_OVER = 'return void arguments[2].constructor._load(arguments[3]);';

/** @param {string} code */
const handedOver = (code) => HAND_OVER + code.replace(/^#!/, '//');

/**
 * @param {string} text
 * @param {string} file
 */
function codeOf(text, file) {
  // Some versions of Node keep the source that the hook gave.
  if (text.startsWith(HAND_OVER)) return { text, code: text.slice(HAND_OVER.length) };
  const source = decodeAgain(text, file);
  return { text: source.text, code: isCode(file) ? expand(source, file) : undefined };
}

let isHooked = false;

function hookRequire() {
  if (isHooked) return;
  isHooked = true;
  const loadJavaScript = Module._extensions['.js'];
  /**
   * @param {any} module
   * @param {string} file
   */
  function loadExpanded(module, file) {
    const compile = module._compile;
    module._compile = (
      /** @type {string} */ content,
      /** @type {string} */ _file,
      /** @type {string} */ format,
    ) => {
      module._compile = compile;
      const { text, code } = codeOf(content, file);
      if (code === undefined) return module._compile(text, file, format);
      serveAssetsTo(module, file);
      const ownFormat = formatOf(code, file);
      // Node imports the program's first file anew if it turns out to be a module.
      if (ownFormat === 'module' && module.id === '.') keepExpansion(file, code);
      return module._compile(code, file, ownFormat);
    };
    loadJavaScript(module, file);
  }
  // Unknown extensions go to the first. The others are listed so that `require('./name')` tries them.
  const extensions = tsxIsInstalled ? ['.sjs'] : ['.js', '.sjs', '.ts'];
  for (const extension of extensions) Module._extensions[extension] = loadExpanded;
  if (!tsxLoadsCommonJs) return;
  feedTsx((module, file) => {
    const code = expandForTsx(file);
    if (code !== undefined) serveAssetsTo(module, file);
    return code;
  });
}

module.exports = { handedOver, hookRequire };
