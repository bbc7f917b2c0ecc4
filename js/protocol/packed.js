// The calls of case macros as 32-bit words, which cost a fraction of what their JSON does.
// addon/src/packed.rs is the other half.
//
//   request   CASE or CONDITION, procedure, file or NONE, count, then a name and a value for each binding
//   reply     CASE, count, tokens | CONDITION, 0 or 1
//   query     its number, count, tokens, and for `lift` a key or NONE | READ, text
//   answer    ANSWER, count, tokens; any other is JSON
//   value     NONE | TOKENS, count, tokens | depth, count, values
//   token     kind, text or (~count, tokens), flags, context, start, end, line (in a request), count, comments
//   text      length, UTF-16 units
'use strict';

/** @import { Message, Query, Reply, WireBindings, WireToken, WireValue } from './index.js' */

const CASE = 0;
const CONDITION = 1;
const QUERIES = { text: 2, tree: 3, expand: 4, store: 5, lift: 6 };
const READ = 7;
const ANSWER = 8;
const NONE = -1;
const TOKENS = 0;

/** The most that a token takes, apart from its texts and children. */
const TOKEN_WORDS = 7;

/** Holds one message, which is read before the next is written. */
const words = new Int32Array(1 << 18);
let at = 0;

/** A longer text is not likely to come again, and may be too long for the arguments of a call. */
const LONGEST_SPELLING = 4096;

/** Spellings by their hash. Few are new, and making a string costs more than comparing it. */
const spellings = Array(1024).fill('');

/** @param {number} length */
function readText(length) {
  const start = at;
  at += length;
  if (length === 1) return String.fromCharCode(words[start]);
  if (length > LONGEST_SPELLING)
    return Array.from(words.subarray(start, at), (unit) => String.fromCharCode(unit)).join('');
  const slot =
    (length * 131 + words[start] * 31 + words[start + (length >> 1)] * 7 + words[at - 1]) &
    (spellings.length - 1);
  /** @type {string} */
  const known = spellings[slot];
  let same = known.length === length;
  for (let i = 0; same && i < length; i++) same = known.charCodeAt(i) === words[start + i];
  return same
    ? known
    : (spellings[slot] = Reflect.apply(String.fromCharCode, null, words.subarray(start, at)));
}

/**
 * @param {number} count
 * @returns {WireToken[]}
 */
function readTokens(count) {
  /** @type {WireToken[]} */
  const tokens = [];
  for (let i = 0; i < count; i++) {
    const kind = words[at++];
    const size = words[at++];
    const content = size < 0 ? readTokens(~size) : readText(size);
    /** @type {WireToken} */
    const token = [
      kind,
      content,
      words[at],
      words[at + 1],
      words[at + 2] >>> 0,
      words[at + 3] >>> 0,
      words[at + 4],
    ];
    const comments = words[at + 5];
    at += 6;
    if (comments > 0) token.push(Array.from({ length: comments }, () => readText(words[at++])));
    tokens.push(token);
  }
  return tokens;
}

/** @returns {WireValue | null} */
function readValue() {
  const depth = words[at++];
  if (depth === NONE) return null;
  const count = words[at++];
  if (depth === TOKENS) return { tokens: readTokens(count) };
  const rounds = [];
  for (let i = 0; i < count; i++) rounds.push(readValue());
  return { depth, rounds };
}

/** @returns {Message} */
function unpack() {
  at = 2;
  if (words[0] === ANSWER) return { type: 'answer', value: readTokens(words[1]) };
  at = 3;
  const file = words[2] === NONE ? null : readText(words[2]);
  /** @type {WireBindings} */
  const bindings = {};
  for (let count = words[at++]; count > 0; count--) bindings[readText(words[at++])] = readValue();
  return { type: words[0] === CASE ? 'case' : 'condition', bindings, procedure: words[1], file };
}

/** @param {unknown} text */
function writeText(text) {
  if (typeof text !== 'string' || at + text.length + TOKEN_WORDS > words.length) return false;
  words[at++] = text.length;
  for (let i = 0; i < text.length; i++) words[at++] = text.charCodeAt(i);
  return true;
}

/**
 * @param {WireToken[]} tokens
 * @returns {boolean}
 */
function writeTokens(tokens) {
  for (const token of tokens) {
    const content = token[1];
    if (at + TOKEN_WORDS > words.length || (token[3] | 0) !== token[3]) return false;
    words[at++] = token[0];
    if (Array.isArray(content)) words[at++] = ~content.length;
    if (!(Array.isArray(content) ? writeTokens(content) : writeText(content))) return false;
    for (let field = 2; field < 6; field++) words[at++] = /** @type {number} */ (token[field]);
    const comments = token.length > 7 ? token[7] : undefined;
    words[at++] = comments?.length ?? 0;
    if (comments && !comments.every(writeText)) return false;
  }
  return at <= words.length;
}

/**
 * @param {Reply} reply
 * @returns {number} How many words it took, or 0 if it has no packed form.
 */
function pack(reply) {
  if (reply.type === 'error' || reply.files) return 0;
  at = 2;
  if (reply.type === 'value') {
    words[0] = CONDITION;
    words[1] = Number(reply.value === true);
    return typeof reply.value === 'boolean' ? at : 0;
  }
  words[0] = CASE;
  words[1] = reply.tokens.length;
  return reply.cursor === undefined && writeTokens(reply.tokens) ? at : 0;
}

/**
 * @param {Query} query
 * @returns {number} As for a reply.
 */
function packQuery(query) {
  at = 0;
  if (query.type === 'read') {
    words[at++] = READ;
    return writeText(query.text) ? at : 0;
  }
  if (!('tokens' in query) || query.type === 'match') return 0;
  words[at++] = QUERIES[query.type];
  words[at++] = query.tokens.length;
  if (!writeTokens(query.tokens)) return 0;
  if (query.type !== 'lift') return at;
  if (query.key !== undefined) return writeText(query.key) ? at : 0;
  words[at++] = NONE;
  return at <= words.length ? at : 0;
}

module.exports = { words, pack, packQuery, unpack };
