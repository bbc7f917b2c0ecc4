// The Prettier plugin. It takes the names of Prettier's parsers, formats a file with macros itself,
// and hands any other to the parser that would have had it.
'use strict';

const { version } = require('prettier');

// An earlier one does not wait for a parser's `preprocess`.
if (/^([0-2]|3\.[0-6])\./.test(version))
  throw new Error(`sweet-rs/prettier needs Prettier 3.7 or later, and this is ${version}.`);

const { formatWithMacros } = require('./format.js');
const { builtInParser } = require('./print.js');
const { sourceOf } = require('./source.js');

/** @import { Parser, ParserOptions, Plugin } from 'prettier' */

/** @type {WeakMap<object, import('./source.js').Source | undefined>} By the options of a run. */
const sources = new WeakMap();

/**
 * @param {string} name
 * @param {ParserOptions} options
 * @returns {Promise<Parser>}
 */
async function earlierParser(name, options) {
  const plugins = /** @type {Plugin[]} */ (options.plugins);
  const own = plugins.findIndex((plugin) => plugin.parsers === parsers);
  const earlier = plugins.slice(0, Math.max(own, 0)).findLast((plugin) => plugin.parsers?.[name]);
  const found = /** @type {Parser | (() => Promise<Parser>)} */ (earlier?.parsers?.[name]);
  const parser = typeof found === 'function' ? await found() : found;
  return parser?.astFormat === 'estree' ? parser : builtInParser(name);
}

/**
 * @param {string} name
 * @returns {Parser}
 */
function parserFor(name) {
  return {
    ...builtInParser(name),
    async preprocess(text, options) {
      // An example in Markdown has no files to import, and its macros are not there to be run.
      const isExample = ['markdown', 'mdx'].includes(String(options.parentParser));
      const source = isExample ? undefined : sourceOf(text, options);
      sources.set(options, source);
      if (source) return text;
      return (await earlierParser(name, options)).preprocess?.(text, options) ?? text;
    },
    async parse(text, options) {
      const source = sources.get(options);
      if (!source) return (await earlierParser(name, options)).parse(text, options);
      // The built-in printer gives a name as it is, so this plugin need not replace that printer.
      const range = [0, text.length];
      const node = { type: 'Identifier', name: await formatWithMacros(source, options), range };
      return { type: 'JsExpressionRoot', node, comments: [], range };
    },
  };
}

// Getters, so that a parser is loaded only when a file needs it.
const parsers = {
  get babel() {
    return parserFor('babel');
  },
  get 'babel-ts'() {
    return parserFor('babel-ts');
  },
  get typescript() {
    return parserFor('typescript');
  },
};

module.exports = { parsers };
