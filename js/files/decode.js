// From a file's bytes to its text: UTF-8, or UTF-16 when a byte order mark says so.
'use strict';

const { isUtf8 } = require('node:buffer');
const { readFileSync } = require('node:fs');

const REPLACEMENT = '\uFFFD';
const FRAME_WIDTH = 60;

/**
 * `fault` is set when the text is only an approximation of the bytes. It is not thrown, since a
 * file that has no macros may still go to the next tool as it is.
 * @typedef {{ text: string, isUtf16?: true, fault?: import('../index.js').CompileError }} Decoded
 */

/**
 * @param {Buffer} bytes
 * @param {string} file
 * @returns {Decoded}
 */
function decode(bytes, file) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeUtf16(bytes.subarray(2), file, false);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeUtf16(bytes.subarray(2), file, true);
  const body =
    bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const text = body.toString();
  if (body.length >= 2 && (body[0] === 0 || body[1] === 0)) {
    return {
      text,
      fault: faultAt(
        file,
        '',
        'the file is binary, or UTF-16 without a byte order mark; save it as UTF-8',
      ),
    };
  }
  if (isUtf8(body)) return { text };

  // The file may also hold replacement characters of its own, which encode back to the same bytes.
  const encoded = Buffer.from(text);
  let offset = body.findIndex((byte, index) => byte !== encoded[index]);
  if (offset < 0) offset = body.length;
  while ((encoded[offset] & 0xc0) === 0x80) offset--;
  const message = `invalid UTF-8 (byte 0x${body[offset].toString(16).toUpperCase()}); save the file as UTF-8`;
  return { text, fault: faultAt(file, body.toString('utf8', 0, offset), message) };
}

/**
 * @param {Buffer} body
 * @param {string} file
 * @param {boolean} bigEndian
 * @returns {Decoded}
 */
function decodeUtf16(body, file, bigEndian) {
  const units = body.subarray(0, body.length & ~1);
  const text = (bigEndian ? Buffer.from(units).swap16() : units).toString('utf16le');
  if (text.startsWith('\0'))
    return { text, fault: faultAt(file, '', 'the file is UTF-32; save it as UTF-8') };
  const broken = units.length < body.length ? text.length : text.search(/\p{Surrogate}/u);
  return broken < 0
    ? { text, isUtf16: true }
    : { text, fault: faultAt(file, text.slice(0, broken), 'invalid UTF-16 (half a character)') };
}

/**
 * Corrects the text of a file that another tool read as UTF-8. Text that a plugin has changed since
 * stands.
 * @param {string} text
 * @param {string} file
 * @returns {Decoded}
 */
function decodeAgain(text, file) {
  if (!text.includes(REPLACEMENT)) return { text };
  const bytes = readIfPresent(file);
  return bytes?.toString() === text ? decode(bytes, file) : { text };
}

/** @param {string} file */
function readIfPresent(file) {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {string} before The text up to the fault.
 * @param {string} message
 * @returns {import('../index.js').CompileError}
 */
function faultAt(file, before, message) {
  const lines = before.split(/\r\n|[\n\r\u2028\u2029]/);
  const [line, lead] = [lines.length, lines[lines.length - 1]];
  const column = lead.length + 1;
  const frame = before ? `${line} | ${lead.slice(-FRAME_WIDTH)}${REPLACEMENT}` : '';
  /** @type {import('../index.js').Diagnostic[]} */
  const diagnostics = [
    {
      severity: 'error',
      message,
      file,
      line,
      column,
      endLine: line,
      endColumn: column + 1,
      notes: [],
      frame,
    },
  ];
  return Object.assign(new SyntaxError(require('./report.js').describeAll(diagnostics)), {
    diagnostics,
    dependencies: [],
  });
}

module.exports = { decode, decodeAgain, readIfPresent };
