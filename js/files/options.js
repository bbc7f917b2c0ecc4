// A tool refuses the options that it does not know, since a misspelt one would do nothing.
'use strict';

const path = require('node:path');
const { isRelative } = require('./kinds.js');

/**
 * @param {{ modules?: unknown, onMetadata?: unknown }} options
 * @param {string[]} names
 */
function checkNames(options, names) {
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown)
    throw new TypeError(`sweet-rs has no option "${unknown}"; its options are ${names.join(', ')}`);
  if (options.modules !== undefined && !Array.isArray(options.modules))
    throw new TypeError('the sweet-rs option "modules" must be an array');
  if (options.onMetadata !== undefined && typeof options.onMetadata !== 'function')
    throw new TypeError('the sweet-rs option "onMetadata" must be a function');
}

/** @param {import('../index.js').Options['modules']} modules */
const fromWorkingFolder = (modules = []) =>
  modules.map((module) =>
    typeof module === 'string' && isRelative(module) ? path.resolve(module) : module,
  );

module.exports = { checkNames, fromWorkingFolder };
