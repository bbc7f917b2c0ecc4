// Characters, escapes and classes.
//
// The engine's own RegExp is the authority on what is valid and on what a class holds, so they
// work as they do in any regular expression. This module only finds where each one ends.
'use strict';

/** @type {Record<string, string>} */
const CONTROL_ESCAPES = { f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const NUMERIC_ESCAPE =
  /\\(?:x(?<hex>[\da-fA-F]{2})|u(?<unit>[\da-fA-F]{4})|c(?<control>[a-zA-Z])|(?<octal>0[0-7]{0,2}))/y;
const CODE_POINT_ESCAPE =
  /\\u\{[\da-fA-F]+\}|\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}/y;

/** @param {string} flags */
const isUnicode = (flags) => /[uv]/.test(flags);

/**
 * @param {RegExp} sticky
 * @param {string} text
 * @param {number} at
 */
function matchAt(sticky, text, at) {
  sticky.lastIndex = at;
  return sticky.exec(text);
}

/**
 * The character, escape or class at an offset: its spelling, and the character if it stands for
 * just one. Null for a class that does not end.
 * @param {string} body
 * @param {number} at
 * @param {string} flags
 * @returns {{ spelling: string, text?: string } | null}
 */
function atomAt(body, at, flags) {
  if (body[at] === '[') return classAt(body, at, flags);
  if (body[at] === '\\') return escapeAt(body, at, flags);
  if (body[at] === '.') return { spelling: '.' };
  const text = isUnicode(flags) ? String.fromCodePoint(body.codePointAt(at) ?? 0) : body[at];
  return { spelling: text, text };
}

/** @type {typeof atomAt} */
function classAt(body, start, flags) {
  let depth = 1;
  for (let at = start + 1; at < body.length; at++) {
    if (body[at] === '\\') at++;
    else if (body[at] === '[' && flags.includes('v')) depth++;
    else if (body[at] === ']' && --depth === 0) return { spelling: body.slice(start, at + 1) };
  }
  return null;
}

/** @type {typeof atomAt} */
function escapeAt(body, at, flags) {
  const shorthand = matchAt(
    isUnicode(flags) ? /\\(?:[dDsSwW]|[pP]\{[^}]*\})/y : /\\[dDsSwW]/y,
    body,
    at,
  );
  if (shorthand) return { spelling: shorthand[0] };

  const wide = isUnicode(flags) && matchAt(CODE_POINT_ESCAPE, body, at);
  if (wide) {
    const codes = (wide[0].match(/[\da-f]+/gi) ?? []).map((digits) => parseInt(digits, 16));
    return {
      spelling: wide[0],
      text: codes[0] > 0x10ffff ? undefined : String.fromCodePoint(...codes),
    };
  }

  const numeric = matchAt(NUMERIC_ESCAPE, body, at);
  if (numeric?.groups) {
    const { hex, unit, control, octal } = numeric.groups;
    const code = control
      ? control.charCodeAt(0) % 32
      : octal
        ? parseInt(octal, 8)
        : parseInt(hex ?? unit, 16);
    return { spelling: numeric[0], text: String.fromCharCode(code) };
  }

  const escaped = body[at + 1];
  // Without a letter after it, `\c` is a backslash and then a `c`.
  if (escaped === 'c') return { spelling: '\\', text: '\\' };
  return { spelling: `\\${escaped}`, text: CONTROL_ESCAPES[escaped] ?? escaped };
}

/** @param {string} character */
const unitEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Respells the escapes that only grammars have, which the `u` flag would refuse.
 * @param {string} spelling
 */
function standardSpelling(spelling) {
  return spelling.replace(/\\(.)/g, (escape, escaped) =>
    ' :@'.includes(escaped) ? unitEscape(escaped) : escape,
  );
}

/**
 * A regular expression for exactly that text.
 * @param {string} text
 */
const quote = (text) => text.replace(/\W/g, unitEscape);

let everyCodeUnit = '';

/**
 * The code units in a class without the `u` or `v` flag, as inclusive ranges.
 * @param {string} source
 * @param {string} flags
 * @returns {[first: number, last: number][]}
 */
function rangesOf(source, flags) {
  everyCodeUnit ||= Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join(
    '',
  );
  const runs = everyCodeUnit.matchAll(new RegExp(`(?:${source})+`, `${flags}g`));
  return Array.from(runs, (run) => [run.index, run.index + run[0].length - 1]);
}

module.exports = { atomAt, isUnicode, matchAt, quote, rangesOf, standardSpelling };
