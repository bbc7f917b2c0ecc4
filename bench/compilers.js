// sweet-rs and its peers, each parsing a source and printing it with a source map.
// sweet-rs has a macro to expand as well; the peers get that line already expanded.
'use strict';

const withMacro = (text) =>
  `macro answer { rule {} => { 42 } }\nglobalThis.result = answer;\n${text}`;
const expanded = (text) => `globalThis.result = 42;\n${text}`;

const AS_A_PLUGIN = { sourceMap: true, keepLayout: true, passThrough: true };

function compile(text, options) {
  const { code, sourceMap } = require('../js/index.js').compile(withMacro(text), options);
  return { code, map: sourceMap };
}

const asPlugin = (text, filename) => compile(text, { filename, ...AS_A_PLUGIN });

const compilers = {
  'sweet-rs': (text, filename) => compile(text, { filename, sourceMap: true }),
  swc(text, filename) {
    const parser = { syntax: filename.endsWith('.ts') ? 'typescript' : 'ecmascript' };
    const options = {
      filename,
      sourceMaps: true,
      swcrc: false,
      isModule: 'unknown',
      jsc: { parser, target: 'esnext' },
    };
    return require('@swc/core').transformSync(expanded(text), options);
  },
  oxc: (text, filename) =>
    require('oxc-transform').transformSync(filename, expanded(text), {
      sourcemap: true,
      target: 'esnext',
    }),
};

module.exports = { AS_A_PLUGIN, asPlugin, compilers, expanded };
