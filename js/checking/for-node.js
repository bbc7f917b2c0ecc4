// What a written file needs so that Node can run it as it is.
'use strict';

const { applyEdits } = require('../files/edits.js');
const { jsonAttributes } = require('../files/json-imports.js');

/**
 * @template {{ code: string, sourceMap?: string, assets?: import('../index.js').Asset[] }} Compiled
 * @param {Compiled} compiled
 * @param {string} filename
 * @returns {Compiled}
 */
function fitForNode(compiled, filename) {
  // Few files need the module for templates, which takes time to load.
  const named = compiled.code.includes('$$templates')
    ? applyEdits(compiled, require('./portable.js').commonJsNames(compiled.code, filename))
    : compiled;
  return applyEdits(named, jsonAttributes(named.code, filename, named.assets));
}

module.exports = { fitForNode };
