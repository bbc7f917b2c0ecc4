// What the host needs for macros written for sweet.js 3. Each part loads when a macro first needs
// it, since they bring in Immutable.js.
'use strict';

const { tokensOfResult } = require('../../host/templates/holes.js');
const { callMacro } = require('../../host/waiting.js');
const { decode } = require('../../syntax/decode.js');

const loadHelpers = () => require('./helpers.js');

/** @type {import('../../host/extension.js').Extension} */
const extension = {
  callers: {
    transformer(macro, { name, cursor }, core) {
      const { Context } = require('./context.js');
      const context = new Context(core, name, cursor);
      return callMacro(macro, [context], core, (result) => ({
        type: 'tokens',
        tokens: tokensOfResult(result),
        cursor: context.mark().cursor,
      }));
    },
    operator(macro, { operands }, core) {
      const { Term } = require('./terms.js');
      const terms = decode(operands, false).map((operand) => new Term(operand, core));
      return callMacro(macro, terms, core, (result) => ({
        type: 'tokens',
        tokens: tokensOfResult(result),
      }));
    },
  },
  quote: (template, holes) => require('./items.js').quote(template, holes),
  modules: {
    'sweet-rs/helpers': { load: loadHelpers },
    'sweet.js/helpers': { load: loadHelpers },
    '@sweet-js/helpers': { load: loadHelpers, isFallback: true },
  },
};

module.exports = extension;
