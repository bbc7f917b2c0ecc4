// An input that has not compiled may be a module with templates, which macros import for syntax.
'use strict';

const { pathToFileURL } = require('node:url');
const { PortableModule } = require('../checking/portable.js');
const { analyzeAnyModule, hasTemplates } = require('../checking/shared.js');
const { isTypeScript } = require('../files/kinds.js');
const { Splice, identityMap } = require('../files/splice.js');

/**
 * @param {string} source
 * @param {string} filename
 * @param {PortableModule['edits']} edits
 */
function withEdits(source, filename, edits) {
  const splice = new Splice();
  const append = splice.from(source, identityMap(source, pathToFileURL(filename).href));
  let copied = 0;
  for (const { start, end, text } of edits) {
    append(copied, start);
    append(start, (copied = end), text);
  }
  append(copied, source.length);
  return { code: splice.code, inputSourceMap: JSON.stringify(splice.map()) };
}

/**
 * A diagnostic whose frame shows the source, and not its masks, which are as long as what they hide.
 * @param {import('../index.js').Diagnostic} diagnostic
 * @param {string} masked
 * @param {string} source
 */
function unmasked(diagnostic, masked, source) {
  const lineOf = (/** @type {string} */ text) => text.split('\n')[diagnostic.line - 1] ?? '';
  const frame = diagnostic.frame.replace(/(?<=\d \| …?)[^…\n]+/, (shown) => {
    const at = lineOf(masked).indexOf(shown);
    return at < 0 ? shown : lineOf(source).slice(at, at + shown.length);
  });
  return { ...diagnostic, frame };
}

/**
 * Gives nothing for any other file.
 * @param {string} source
 * @param {import('../index.js').Options & { filename: string }} options
 */
function sharedModule(source, { filename, modules, sourceType, macroTimeout, stripTypes }) {
  if (!/\bexports?\b/.test(source) || !hasTemplates(filename, source)) return undefined;
  const options = { filename, modules, sourceType, macroTimeout, checking: false };
  const { analysis, mask } = analyzeAnyModule(source, options);
  if (!mask) return undefined;
  const keepsTypes = isTypeScript(filename) && !stripTypes;
  return {
    diagnostics: [...analysis.diagnostics, ...analysis.syntaxErrors].map((each) =>
      unmasked(each, mask.text, source),
    ),
    dependencies: analysis.dependencies,
    portable: () =>
      withEdits(source, filename, new PortableModule(source, filename, analysis, keepsTypes).edits),
  };
}

module.exports = { sharedModule };
