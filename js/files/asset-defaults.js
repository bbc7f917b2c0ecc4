// Without `esModuleInterop`, TypeScript turns an import into a bare `require`, and JSON or CommonJS
// then has no `default`. A macro cannot know that setting, so its assets are given one.
'use strict';

const { kindOfAsset } = require('./assets.js');
const { specifiersIn } = require('./imports.js');
const { isCommonJs } = require('./kinds.js');

/** @import { Asset } from '../index.js' */

const CALL = 'require(';
const WORDS = /[\p{ID_Continue}$]+/gu;

/** What TypeScript writes before the specifier of `import` or `export from`, and of `import()`. */
const STATIC = /([\p{ID_Continue}$]+) = require\($/u;
const DYNAMIC = /Promise\.resolve\(\)\.then\((?:\(\) => |function \(\) \{ return )require\($/;

/** @param {Asset} asset */
function lacksDefault({ name, text }) {
  const kind = kindOfAsset(name);
  return kind === 'json' || (kind === 'script' && isCommonJs(text) && !text.includes('__esModule'));
}

/**
 * A `require` that the expansion has itself is left as it is.
 * @param {string} code What TypeScript emitted.
 * @param {string} filename
 * @param {{ file: string, analysis: { code: string, assets: Asset[] } }} input
 * @returns {import('./edits.js').Edit[]}
 */
function assetDefaults(code, filename, { file, analysis }) {
  const wanting = new Set(analysis.assets.filter(lacksDefault).map(({ specifier }) => specifier));
  if (wanting.size === 0) return [];
  const written = specifiersIn(analysis.code, file);
  const words = new Set(analysis.code.match(WORDS));

  /** @type {(specifier: string, before: string) => boolean} */
  function needsDefault(specifier, before) {
    const imports = written.filter((each) => each.specifier === specifier);
    if (DYNAMIC.test(before)) return imports.some(({ caller }) => caller === 'import');
    const name = STATIC.exec(before)?.[1];
    if (!name) return false;
    // TypeScript makes up a name, except for `* as name`.
    if (!words.has(name)) return code.includes(`${name}.default`);
    return imports.some(
      ({ siblings, index }) =>
        siblings[index - 3]?.text === 'as' && siblings[index - 2].text === name,
    );
  }

  return specifiersIn(code, filename).flatMap(({ specifier, start, end }) => {
    if (!wanting.has(specifier)) return [];
    if (!needsDefault(specifier, code.slice(code.lastIndexOf('\n', start) + 1, start))) return [];
    const call = `${CALL}${code.slice(start, end)})`;
    const text = `Object.assign({}, ${call}, { default: ${call} })`;
    return [{ start: start - CALL.length, end: end + 1, text }];
  });
}

module.exports = { assetDefaults };
