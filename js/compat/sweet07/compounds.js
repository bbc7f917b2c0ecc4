// Compound names. A reader for sweet.js 0.7 may make one identifier of `a.b` or `a-b`, and the
// macros that it then expands must see one token. The core takes only valid names, so for that one
// job each `.` and `-` has a stand-in.
//
// A stand-in holds a hash of the very names that it goes into, so no real name contains it. Where
// there is no compound name there is no stand-in.
'use strict';

const { Type } = require('../../syntax/objects.js');

/** @import { Syntax, Token } from '../../syntax/objects.js' */

/**
 * @param {Syntax[]} list
 * @returns {Token[]}
 */
const tokensIn = (list) =>
  list.flatMap(({ token }) => [token, ...tokensIn(token.inner ?? token.parts ?? [])]);

/**
 * Short of JSX elements, where `a-b` is a real name.
 * @param {Syntax[]} list
 * @returns {Token[]}
 */
const namesIn = (list) =>
  list.flatMap(({ token }) =>
    token.type === Type.Identifier ? token : namesIn(token.inner ?? []),
  );

/**
 * Changes the compound names in a list into valid ones.
 * @param {Syntax[]} list
 * @returns {(expanded: Syntax[]) => void} Changes them back, also in the names and strings that
 *   macros made of them.
 */
function standInForCompounds(list) {
  const names = namesIn(list);
  const compounds = names.filter(({ value }) => /[.-]/.test(value));
  if (compounds.length === 0) return () => {};

  const spellings = names.map(({ value }) => value).join(' ');
  const hash = require('node:crypto').createHash('sha256').update(spellings).digest();
  // Without letters, so that a macro may change the case of a name.
  const [dot, hyphen] = [0, 8].map((offset) => `_${hash.readBigUInt64BE(offset)}_`);
  for (const token of compounds)
    token.value = String(token.value).replaceAll('.', dot).replaceAll('-', hyphen);

  return (expanded) => {
    for (const token of tokensIn(expanded)) {
      if (typeof token.value === 'string')
        token.value = token.value.replaceAll(dot, '.').replaceAll(hyphen, '-');
    }
  };
}

module.exports = { standInForCompounds };
