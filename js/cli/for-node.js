// What a written file needs so that Node can run it as it is.
'use strict';

const { applyEdits } = require('../files/edits.js');
const { jsonAttributes } = require('../files/json-imports.js');
const { isTypeScript } = require('../files/kinds.js');

/**
 * @param {import('../index.js').Result} result
 * @param {import('../index.js').Options} options
 */
function fitForNode(result, { filename = '', stripTypes }) {
  // The compiler that it goes to may make CommonJS of it, and refuse what only a module can have.
  if (isTypeScript(filename) && !stripTypes) return result;
  // Few files need the modules for checking, which take time to load.
  const named = result.code.includes('$$templates')
    ? applyEdits(result, require('../checking/portable.js').commonJsNames(result.code, filename))
    : result;
  return applyEdits(named, jsonAttributes(named.code, filename, named.assets));
}

module.exports = { fitForNode };
