// Node imports JSON only `with { type: "json" }`. A macro cannot know whether the tool after it takes
// that syntax, so it is added where an asset is written for Node or Jest.
'use strict';

const { kindOfAsset } = require('./assets.js');
const { specifiersIn } = require('./imports.js');

/** @import { Trees } from './imports.js' */

/**
 * Only bundlers give JSON such exports, and not with the attribute.
 * @param {Trees[number] | undefined} clause What stands before `from`.
 */
const takesNames = (clause) =>
  clause?.kind === 'braces' &&
  clause.children?.some(
    ({ text }, at, all) => (at === 0 || all[at - 1].text === ',') && text !== 'default',
  );

/**
 * @param {ReturnType<typeof specifiersIn>[number]} found
 * @returns {string | undefined}
 */
function missingAttribute({ isStatic, caller, siblings, index }) {
  const [next, afterNext] = siblings.slice(index + 1, index + 3);
  if (!isStatic) {
    const isAlone = !next || (next.text === ',' && !afterNext);
    return caller === 'import' && isAlone ? ', { with: { type: "json" } }' : undefined;
  }
  const hasOwn = /^(?:with|assert)$/.test(next?.text ?? '') && afterNext?.kind === 'braces';
  const isNamed = siblings[index - 1].text === 'from' && takesNames(siblings[index - 2]);
  return hasOwn || isNamed ? undefined : ' with { type: "json" }';
}

/**
 * @param {string} code
 * @param {string} filename
 * @param {import('../index.js').Asset[]} [assets]
 * @returns {import('./edits.js').Edit[]}
 */
function jsonAttributes(code, filename, assets = []) {
  const json = assets.filter(({ name }) => kindOfAsset(name) === 'json');
  if (json.length === 0) return [];
  return specifiersIn(code, filename).flatMap((found) => {
    const text =
      json.some(({ specifier }) => specifier === found.specifier) && missingAttribute(found);
    return text ? [{ start: found.end, end: found.end, text }] : [];
  });
}

module.exports = { jsonAttributes };
