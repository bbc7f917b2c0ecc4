// `sweet-rs/esbuild`.
'use strict';

const { createPlugin } = require('./esbuild-plugin.js');

/** @param {import('./options.js').PluginOptions} [options] */
const sweet = (options = {}) => createPlugin(options);

module.exports = sweet;
module.exports.default = sweet;
