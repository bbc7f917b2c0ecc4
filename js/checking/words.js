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

const LONGEST_USE = 40;

/**
 * A variable that no template has, such as the one that carries the value of a `do`, goes by its use.
 * @param {string} message It starts with a name in quotes, or with a path.
 * @param {string} template What the macro has at that place.
 * @param {string} use
 */
function withUseForName(message, template, use) {
  const [name] = message.match(WORD) ?? [];
  if (!name || !message.startsWith(`'${name}`) || template.match(WORD)?.includes(name))
    return message;
  const line = use.replace(/\s+/g, ' ');
  const shown =
    line.length > LONGEST_USE ? `${line.slice(0, LONGEST_USE).toWellFormed()}...` : line;
  const rest = message.slice(1 + name.length);
  return rest.startsWith("'") ? `'${shown}${rest}` : `'(${shown})${rest}`;
}

module.exports = { HELPER_SUFFIX, WORD, asWritten, isWord, withUseForName };
