'use strict';

/** @import * as MacroApi from '../../macro-api.js' */

/** @param {string | null} file */
const isTypeScript = (file) => /\.(?:[cm]?ts|tsx)$/i.test(file ?? '');

/**
 * Such an enum has members, but is no value. To look one up may read files, so only a name with a
 * capital is.
 * @param {typeof MacroApi.declarationOf} declarationOf
 * @param {Parameters<typeof MacroApi.declarationOf>[0]} path
 * @param {string} name The last of the path.
 */
const isConstEnum = (declarationOf, path, name) =>
  /^\p{Lu}/u.test(name) && declarationOf(path, { meaning: 'value' })?.keyword === 'const enum';

module.exports = { isConstEnum, isTypeScript };
