// Small changes to compiled code.
'use strict';

/** @typedef {{ start: number, end: number, text: string }} Edit */

/**
 * The source map follows, if there is one.
 * @template {{ code: string, sourceMap?: string }} Compiled
 * @param {Compiled} compiled
 * @param {Edit[]} edits In the order of the code.
 * @returns {Compiled}
 */
function applyEdits(compiled, edits) {
  if (edits.length === 0) return compiled;
  const { code, sourceMap } = compiled;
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

module.exports = { applyEdits };
