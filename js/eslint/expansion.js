// A file with macros, as the rules and TypeScript get to see it.
'use strict';

const { analyze } = require('../index.js');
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
 */

/**
 * Gives nothing for a file without macros.
 * @param {string} text
 * @param {string} filename
 * @returns {Expansion | undefined}
 */
function expansionOf(text, filename) {
  const source = text.replace(/^\uFEFF/, '');
  const analysis = analyze(source, { filename });
  const isPlain = analysis.code === source && analysis.uses.length === 0;
  if (isPlain && analysis.diagnostics.length === 0) return undefined;
  const sourceLines = new Lines(source);
  const directives = new Directives(sourceLines, analysis, filename);
  const { code } = directives;
  return { filename, source, sourceLines, code, codeLines: new Lines(code), analysis, directives };
}

module.exports = { expansionOf };
