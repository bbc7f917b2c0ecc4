// A program in a URL's fragment: `#v1/<language>/<base64url of the zlib-deflated UTF-8 source>`.
// Links outlive the page that made them, so a new format takes a new number and this one stays
// readable.

import { isProgram } from './program.js';

/** @import { Program } from './types.js' */

const MAX_SOURCE_BYTES = 1 << 20;
const TOO_LARGE = 'The program is over 1 MB, which is too large for a link.';
const DAMAGED = 'This link is damaged. It may have been cut short.';

/** @param {Program} program */
export async function toFragment({ source, language }) {
  const text = new Blob([source]);
  if (text.size > MAX_SOURCE_BYTES) throw new RangeError(TOO_LARGE);
  const deflated = await new Response(
    text.stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  const base64 = btoa(
    Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(''),
  );
  return `#v1/${language}/${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** @param {string} base64url */
async function inflate(base64url) {
  const bytes = Uint8Array.from(
    atob(base64url.replaceAll('-', '+').replaceAll('_', '/')),
    (character) => character.charCodeAt(0),
  );
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .getReader();
  const chunks = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_SOURCE_BYTES) throw new RangeError(TOO_LARGE);
    chunks.push(chunk.value);
  }
  return new Blob(chunks).text();
}

/**
 * @param {string} fragment
 * @returns {Promise<Program | null>} Null if it is no share link. Rejects, with a message for the
 *   visitor, if it is a bad one.
 */
export async function fromFragment(fragment) {
  const [, version, language, data = ''] = /^#v(\d+)\/([^/]*)\/?(.*)/.exec(fragment) ?? [];
  if (version === undefined) return null;
  if (version !== '1')
    throw new Error(`This link is in format ${version}, which needs a newer playground.`);

  const source = await inflate(data).catch((error) => {
    throw error instanceof RangeError ? error : new Error(DAMAGED);
  });
  const program = { source, language };
  if (!isProgram(program)) throw new Error(DAMAGED);
  return program;
}
