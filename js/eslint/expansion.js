// A file with macros, as the rules and TypeScript get to see it.
'use strict';

const { analyzeAnyModule, sharedDeclarations } = require('../checking/shared.js');
const { Directives } = require('./directives.js');
const { Lines } = require('./lines.js');

/**
 * @typedef {object} Expansion
 * @property {string} filename
 * @property {string} source Without a byte order mark, as ESLint counts.
 * @property {Lines} sourceLines
 * @property {string} code It has the offsets of the analysis, and may go on after its end.
 * @property {Lines} codeLines
 * @property {import('../analysis/types.js').Analysis} analysis
 * @property {Directives} directives
 * @property {import('../analysis/types.js').Span[]} masked The templates of a module for syntax,
 *   without their holes. The code has calls there.
 * @property {string[]} given The names that such a module has without declaring them.
 */

/**
 * Gives nothing for a file without macros.
 * @param {string} text
 * @param {string} filename
 * @returns {Expansion | undefined}
 */
function expansionOf(text, filename) {
  const source = text.replace(/^\uFEFF/, '');
  const { analysis, mask } = analyzeAnyModule(source, { filename });
  const isPlain = analysis.code === source && analysis.uses.length === 0;
  if (isPlain && analysis.diagnostics.length === 0) return undefined;
  const sourceLines = new Lines(source);
  const directives = new Directives(sourceLines, analysis, filename);
  const declarations = mask ? sharedDeclarations(source, filename, analysis) : [];
  const code = directives.code + declarations.map(({ text }) => text).join('');
  const given = declarations.map(({ name }) => name);
  const [codeLines, masked] = [new Lines(code), mask?.hidden ?? []];
  return { filename, source, sourceLines, code, codeLines, analysis, directives, masked, given };
}

module.exports = { expansionOf };
