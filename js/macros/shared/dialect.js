'use strict';

/** @import * as MacroApi from '../../macro-api.js' */

/** @param {string | null} file */
const isTypeScript = (file) => /\.(?:[cm]?ts|tsx)$/i.test(file ?? '');

/**
 * Such an enum has members, but is no value. To look one up may read files, so only a name with a
 * capital is. What cannot be found may be an ambient one.
 * @template {Parameters<typeof MacroApi.declarationOf>[0]} Path
 * @param {typeof MacroApi.declarationOf} declarationOf
 * @param {{ path: Path, root: Path, name: string }} subject `name` is the last of the path.
 */
function mayBeConstEnum(declarationOf, { path, root, name }) {
  if (!/^\p{Lu}/u.test(name)) return false;
  const keywordOf = (/** @type {Path} */ each) =>
    declarationOf(each, { meaning: 'value' })?.keyword;
  const keyword = keywordOf(path);
  return keyword === undefined ? keywordOf(root) === undefined : keyword === 'const enum';
}

module.exports = { isTypeScript, mayBeConstEnum };
