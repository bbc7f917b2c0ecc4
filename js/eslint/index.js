// The ESLint plugin. A processor hands the rules a file's expansion, and takes what they report
// back to the source.
'use strict';

const { name, version } = require('../../package.json');
const { projectLedger } = require('./cache.js');
const { expansionOf } = require('./expansion.js');
const { WARNING_RULE, errorsOf, messagesOf } = require('./messages.js');
const { showExpansionsToTypeScript } = require('./typescript.js');

/** @import { ESLint, Linter, Rule } from 'eslint' */

/** @type {Map<string, import('./expansion.js').Expansion>} The files that are being linted. */
const open = new Map();

/** @type {Linter.Processor} */
const processor = {
  meta: { name, version },
  supportsAutofix: true,
  // A block with a name of its own would be in no TypeScript project, so these are bare strings.
  preprocess(text, filename) {
    showExpansionsToTypeScript();
    open.delete(filename);
    const expansion = expansionOf(text, filename);
    if (!expansion) return [text];
    open.set(filename, expansion);
    projectLedger().note(expansion.analysis);
    // Without a failed use's code, rules would find variables unused and offer to remove them.
    return errorsOf(expansion).length > 0 ? [] : [expansion.code];
  },
  postprocess([messages], filename) {
    const expansion = open.get(filename);
    open.delete(filename);
    if (!expansion) return messages;
    return messages ? messagesOf(expansion, messages) : errorsOf(expansion);
  },
};

/** @type {Rule.RuleModule} */
const warnings = {
  meta: { type: 'problem', docs: { description: 'Show the warnings of macros' }, schema: [] },
  create(context) {
    // A warning may have no place in the expansion. This report only tells the rule's severity.
    if (open.has(context.filename)) context.report({ loc: { line: 1, column: 0 }, message: name });
    return {};
  },
};

/** @type {ESLint.Plugin & { configs: { recommended: Linter.Config[] } }} */
const plugin = {
  meta: { name, version },
  processors: { macros: processor },
  rules: { warnings },
  configs: { recommended: [] },
};

// It goes before that of `meta`, and ESLint asks for it only to tell if a cached result holds.
Object.defineProperty(plugin, 'version', { get: () => `${version}+${projectLedger().key()}` });

plugin.configs.recommended.push(
  {
    name: 'sweet-rs/recommended',
    // `files` would make ESLint take up TypeScript in a project that has no parser for it.
    ignores: ['**/*', '!**/*.{js,cjs,mjs,jsx,ts,cts,mts,tsx,sjs}'],
    plugins: { [name]: plugin },
    processor,
    rules: { [WARNING_RULE]: 'warn' },
  },
  {
    name: 'sweet-rs/sjs',
    files: ['**/*.sjs'],
    languageOptions: {
      parserOptions: { ecmaFeatures: { jsx: true }, extraFileExtensions: ['.sjs'] },
    },
  },
);

module.exports = plugin;
