// Points the static imports of compiled code at other files.
'use strict';

const path = require('node:path');
const { read } = require('../index.js');

/**
 * @template {{ code: string, sourceMap?: string }} Compiled
 * @param {Compiled} compiled
 * @param {string} filename
 * @param {(specifier: string) => string | undefined} redirect
 * @returns {Compiled}
 */
function redirectImports(compiled, filename, redirect) {
  const { code, sourceMap } = compiled;
  const { tokens } = read(code, { filename });
  const edits = tokens.flatMap(({ kind, start, end }, index) => {
    const before = tokens[index - 1]?.text;
    if (kind !== 'string' || (before !== 'from' && before !== 'import')) return [];
    const specifier = redirect(code.slice(start + 1, end - 1));
    return specifier === undefined ? [] : [{ start, end, text: JSON.stringify(specifier) }];
  });
  if (edits.length === 0) return compiled;

  const { Splice } = require('./splice.js');
  const map = sourceMap && JSON.parse(sourceMap);
  const splice = new Splice();
  const append = splice.from(code, map);
  let copied = 0;
  for (const { start, end, text } of edits) {
    append(copied, start);
    append(start, (copied = end), text);
  }
  append(copied, code.length);
  return {
    ...compiled,
    code: splice.code,
    sourceMap: map && JSON.stringify({ ...map, ...splice.map() }),
  };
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
