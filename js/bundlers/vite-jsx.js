// Compiles the JSX of a `.sjs` file as Vite is set to compile it. Vite goes by extensions, and would
// take the file for plain JavaScript.
'use strict';

const { chainMaps } = require('../files/maps.js');
const { read } = require('../index.js');

/**
 * @param {import('../index.js').TokenTree[]} tokens
 * @returns {boolean}
 */
const hasJsx = (tokens) =>
  tokens.some(({ kind, children = [] }) => kind === 'jsx' || hasJsx(children));

/**
 * @template {{ code: string, map?: any }} Module
 * @param {Module} module
 * @param {string} file
 * @param {import('vite').ResolvedConfig} config
 * @returns {Promise<Module | undefined>} Nothing if it has no JSX.
 */
async function compileJsx(module, file, config) {
  if (!/<\/|\/>/.test(module.code) || !hasJsx(read(module.code, { filename: file }).tokens))
    return undefined;
  const vite = await import('vite');
  const hasOxc = 'transformWithOxc' in vite;
  const { jsxInject, ...options } = /** @type {any} */ (hasOxc ? config.oxc : config.esbuild) || {};
  // Fast refresh needs a wrapper, which React's plugin gives only to the files that it knows.
  const jsx = typeof options.jsx === 'object' ? { ...options.jsx, refresh: false } : options.jsx;
  const { include: _include, exclude: _exclude, ...forEsbuild } = options;
  const { code, map } = hasOxc
    ? await vite.transformWithOxc(module.code, file, { jsx, lang: 'jsx' })
    : await /** @type {any} */ (vite).transformWithEsbuild(module.code, file, {
        ...forEsbuild,
        loader: 'jsx',
      });
  return {
    ...module,
    // Imports are hoisted, and at the end they move nothing.
    code: jsxInject ? `${code}\n${jsxInject}` : code,
    map: module.map?.mappings ? chainMaps(map, module.map) : (module.map ?? map),
  };
}

module.exports = { compileJsx };
