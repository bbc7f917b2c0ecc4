// Type errors in a macro's own words. docs/checker-code.md has the form of the message.
'use strict';

/** @import { Problem } from './types.js' */
/** @import { View } from './view.js' */

const WORDED =
  /^Type '(?<type>.*)' does not satisfy the (?:constraint|expected type) '"macro error(?: at (?<line>\d+):(?<column>\d+)\+(?<length>\d+))?: (?<text>.*)"'\./;

/**
 * The problem as the macro words it, if it does.
 * @param {Problem} problem At its use.
 * @param {View} view
 * @param {number} code
 * @returns {Problem | undefined}
 */
function asWorded(problem, view, code) {
  const parts = WORDED.exec(problem.message.text)?.groups;
  if (!parts) return undefined;
  const type = parts.type.replaceAll('; }', ' }');
  const text = parts.text.replace(/%%?|\\u(\w{4})|\\(["\\])/g, (found, unit, escaped) => {
    if (found[0] === '%') return found === '%' ? type : '%';
    return escaped ?? String.fromCharCode(parseInt(unit, 16));
  });
  const worded = { ...problem, code, message: { text, details: [] }, related: [] };
  if (!parts.line) return worded;
  const start = view.offsetOfLocation(Number(parts.line), Number(parts.column));
  const place = { start, end: start + Number(parts.length) };
  return contains(problem, place) ? { ...worded, ...place } : worded;
}

/**
 * @param {Pick<Problem, 'start' | 'end'>} outer
 * @param {Pick<Problem, 'start' | 'end'>} inner
 */
const contains = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;

module.exports = { asWorded, contains };
