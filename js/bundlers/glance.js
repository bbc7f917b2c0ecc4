// Rules out macros from a file's text alone, which costs a small part of what reading its tokens
// does.
//
// A glance cannot tell code from comments and strings, so it errs to one side: it may have doubts
// about a plain file, or see imports that are none, but it misses no definition and no import.
'use strict';

/** The words of src/syntax/symbol.rs that start a definition, and the directive. */
const DEFINITION_WORD =
  /\b(?:macro|macroclass|operator|unaryop|binaryop|syntax|syntaxrec|literalset|conventions|sweet\.js)\b/;

/** A specifier that needs no unescaping, or else a quote or a comment that may lead to one. */
const AFTER_FROM = /\bfrom(?=\s*(?:(["'])([\w@#$~:./-]+)\1|["'/]))/g;

/**
 * If the text certainly defines no macro, all the specifiers that it may import one from.
 * @param {string} text
 */
function possibleImports(text) {
  if (DEFINITION_WORD.test(text)) return undefined;
  const specifiers = [];
  AFTER_FROM.lastIndex = 0;
  for (let match; (match = AFTER_FROM.exec(text));) {
    if (!match[2]) return undefined;
    specifiers.push(match[2]);
  }
  return specifiers;
}

module.exports = { possibleImports };
