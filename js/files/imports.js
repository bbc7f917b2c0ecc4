// Points the static imports of compiled code at other files.
// A specifier of another length moves no line, so the source map stays true for all but the rest of
// its own.
'use strict';

const path = require('node:path');
const { read } = require('../index.js');

/**
 * @param {string} code
 * @param {string} filename
 * @param {(specifier: string) => string | undefined} redirect
 */
function redirectImports(code, filename, redirect) {
  const { tokens } = read(code, { filename });
  let result = '';
  let copied = 0;
  tokens.forEach(({ kind, start, end }, index) => {
    const before = tokens[index - 1]?.text;
    if (kind !== 'string' || (before !== 'from' && before !== 'import')) return;
    const specifier = redirect(code.slice(start + 1, end - 1));
    if (specifier === undefined) return;
    result += code.slice(copied, start) + JSON.stringify(specifier);
    copied = end;
  });
  return result + code.slice(copied);
}

/**
 * @param {string} importer
 * @param {string} file
 */
function relativeSpecifier(importer, file) {
  const relative = path.relative(path.dirname(importer), file).replaceAll(path.sep, '/');
  return relative.startsWith('../') || path.isAbsolute(relative) ? relative : `./${relative}`;
}

module.exports = { redirectImports, relativeSpecifier };
