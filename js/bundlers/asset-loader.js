// Gives webpack an asset as if it were a file.
//
// The import becomes `app.tsx.style.css!=!asset-loader!loader!app.tsx`. The name in front chooses
// the user's rules, and the source is expanded again for the text. So the request stays the same
// while the text is edited, and watching and caching need nothing of their own.
'use strict';

const path = require('node:path');
const { moduleOfAsset, writeToCache } = require('../files/assets.js');
const { redirectAssets } = require('../files/imports.js');

/** @import { Result } from '../index.js' */
/** @typedef {import('webpack').LoaderContext<any>} Context */

/**
 * What the main loader is to give. The user's rule adds it a second time to the request of a script.
 * @param {Context} context
 */
function roleOf({ loaders = [], loaderIndex }) {
  const own = loaders.findIndex((each) => each.path === __filename);
  return own < 0 ? 'code' : own === loaderIndex - 1 ? 'assets' : 'none';
}

/**
 * For Turbopack, which runs loaders but has no such requests.
 * @param {string} name
 * @param {string} text
 */
function dataUrlOf(name, text) {
  const [type, content] = name.endsWith('.css')
    ? ['css', text]
    : ['javascript', moduleOfAsset(name, text)];
  return `data:text/${type};base64,${Buffer.from(content).toString('base64')}`;
}

/**
 * @param {Context} context That of the main loader.
 * @param {Result} result
 */
function linkAssets(context, result) {
  const { loaders, loaderIndex, resource, resourcePath, utils } = context;
  return redirectAssets(result, resourcePath, ({ name, specifier, text }) => {
    if (!context._compiler) return dataUrlOf(name, text);
    // Next.js hands the sheets of a server component to the browser's build by their paths alone.
    if (context._module?.layer === 'rsc' && /\.(?:css|s[ac]ss)$/.test(name)) {
      context.cacheable(false);
      return writeToCache(path.join(context.rootContext, '.next', 'cache'), name, text);
    }
    const expansion = loaders.slice(loaderIndex).map(({ request }) => request);
    const own = `${__filename}?name=${encodeURIComponent(name)}`;
    const request = [own, ...expansion, resource].join('!');
    return `${specifier}!=!${utils.contextify(context.context, request)}`;
  });
}

/**
 * @this {Context}
 * @param {string} _code
 * @param {unknown} _map
 * @param {Pick<Result, 'assets'>} [meta] From the main loader.
 */
function loader(_code, _map, meta) {
  const { name } = this.getOptions();
  // In watch mode, the importer may not have been built again yet.
  return meta?.assets?.find((asset) => asset.name === name)?.text ?? '';
}

module.exports = Object.assign(loader, { linkAssets, roleOf });
