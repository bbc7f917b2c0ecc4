// Names as the user wrote them, in text that a checker has made from an expansion.
'use strict';

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** @param {string} text */
const isWord = (text) => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

/** What a helper's name has behind it when its module exports it. */
const HELPER_SUFFIX = /(?<=.)\$[\da-f]{8}$/;

/**
 * @param {string} text
 * @param {Map<string, string>} names The written name for each that hygiene gave.
 * @param {() => string} source A name that is in it stays.
 */
function asWritten(text, names, source) {
  /** @param {string} word */
  const restore = (word) => {
    const name = names.get(word) ?? word.replace(HELPER_SUFFIX, '');
    return name !== word && source().includes(word) ? word : name;
  };
  return text.replace(WORD, restore).replaceAll('.sjs.js', '.sjs');
}

module.exports = { HELPER_SUFFIX, WORD, asWritten, isWord };
