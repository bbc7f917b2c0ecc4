// The values of literals, from their spelling. The core has already checked that spelling.
'use strict';

const ESCAPE =
  /\\(u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[^])/g;

/** @type {Record<string, string>} */
const SINGLE = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/**
 * @param {string} escape What follows the backslash.
 * @returns {string | null} Null for a malformed one.
 */
function unescape(escape) {
  if (/^[ux]/.test(escape)) {
    const code = parseInt(escape.replace(/[ux{}]/g, ''), 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : null;
  }
  if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8));
  if (/^[\r\n\u2028\u2029]/.test(escape)) return '';
  return SINGLE[escape] ?? escape;
}

/** @param {string} raw With its quotes. */
function cookString(raw) {
  return raw.slice(1, -1).replace(ESCAPE, (text, escape) => unescape(escape) ?? text);
}

/**
 * @param {string} raw
 * @returns {string | null} Null if it has an escape that only a tagged template may have.
 */
function cookTemplate(raw) {
  let valid = true;
  const cooked = raw.replace(ESCAPE, (text, escape, index) => {
    const value = /^(\\[1-9]|\\0\d)/.test(raw.slice(index, index + 3)) ? null : unescape(escape);
    if (value === null) valid = false;
    return value ?? text;
  });
  return valid ? cooked : null;
}

/** @param {string} raw */
function cookNumber(raw) {
  return /^0[0-7]+$/.test(raw) ? parseInt(raw, 8) : Number(raw.replaceAll('_', ''));
}

/** @param {string} raw */
function cookBigInt(raw) {
  return BigInt(raw.slice(0, -1).replaceAll('_', ''));
}

/**
 * @param {string} pattern
 * @param {string} flags
 * @returns {RegExp | null} Null if this engine lacks a feature that it uses, as ESTree prescribes.
 */
function cookRegex(pattern, flags) {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return null;
  }
}

module.exports = { cookString, cookTemplate, cookNumber, cookBigInt, cookRegex };
