// What Rollup, Vite and Rolldown have in common: their ids, their logs and the result of a hook.
'use strict';

const path = require('node:path');
const { redirectImports, relativeSpecifier } = require('../files/imports.js');
const { isRelative } = require('../files/kinds.js');
const { mapWithPathsFrom } = require('../files/maps.js');
const { describe, details, isCompileError } = require('../files/report.js');

/**
 * @typedef {Pick<import('rollup').PluginContext, 'addWatchFile' | 'error' | 'warn' | 'resolve'>}
 *   Context
 */

/**
 * The file behind a module's id. Virtual modules have none.
 * @param {string} id
 */
const fileOf = (id) =>
  path.isAbsolute(id) && !id.includes('\0') && path.normalize(id.replace(/\?.*/s, ''));

/**
 * @param {import('../index.js').Diagnostic} diagnostic
 * @param {import('../index.js').Diagnostic[]} [others] A build stops at its first error, so that
 *   one carries the rest.
 */
function toLog(diagnostic, others = []) {
  const { message, file, line, column, frame } = diagnostic;
  const rest = others.map((other) => `\n${describe(other)}`);
  return {
    message,
    id: file,
    loc: { file, line, column: column - 1 },
    frame: [frame.trimEnd(), ...details(diagnostic), ...rest].join('\n'),
  };
}

/**
 * @param {Context} context
 * @param {import('./expander.js').Expander} expander
 * @param {import('../files/decode.js').Decoded} source
 * @param {string} file
 * @param {object} build
 * @param {import('./finder.js').Finder} build.finder
 * @param {import('./finder.js').Resolver} build.resolver
 * @param {boolean} build.sourceMap
 * @param {(specifier: string) => boolean} build.leavesToNode Whether the bundler would keep this
 *   import of a package, which Node cannot load unexpanded.
 * @param {(dependency: string) => void} build.watch
 * @param {(result: import('../index.js').Result | undefined) => void} build.onResult
 * @param {import('./expander.js').Build['onMissing']} [build.onMissing]
 * @param {(expand: import('./components.js').Expand) => ReturnType<typeof expand>} [build.scripts]
 *   Expands a file that is not one script.
 */
async function expandModule(
  context,
  expander,
  source,
  file,
  { finder, resolver, sourceMap, leavesToNode, watch, onResult, onMissing, scripts },
) {
  /**
   * @param {import('../files/decode.js').Decoded} script
   * @param {string} filename
   */
  async function expand(script, filename) {
    /** @type {Map<string, string>} */
    const packages = new Map();
    /** @type {import('./expander.js').Build['onImport']} */
    const onImport = ({ macroModule, isBuilt }, specifier, importer) => {
      if (
        macroModule &&
        !isBuilt &&
        importer === filename &&
        !isRelative(specifier) &&
        leavesToNode(specifier)
      ) {
        packages.set(specifier, relativeSpecifier(file, macroModule));
      }
    };
    const build = { finder, resolver, sourceMap, onImport, onMissing, filename };
    const result = await expander.expand(script, file, build);
    // Most such imports were of macros alone, and are gone.
    const remains = [...packages.keys()].some((specifier) => result?.code.includes(specifier));
    return result && remains
      ? redirectImports(result, filename, (specifier) => packages.get(specifier))
      : result;
  }

  let result;
  try {
    result = await (scripts
      ? scripts((text, filename) => expand({ ...source, text }, filename))
      : expand(source, file));
  } catch (error) {
    if (!isCompileError(error)) throw error;
    error.dependencies.forEach((dependency) => watch(dependency));
    const first =
      error.diagnostics.find(({ severity }) => severity === 'error') ?? error.diagnostics[0];
    return context.error(
      toLog(
        first,
        error.diagnostics.filter((other) => other !== first),
      ),
    );
  }
  onResult(result);
  if (!result) return null;

  result.dependencies.forEach((dependency) => watch(dependency));
  for (const warning of result.diagnostics) context.warn(toLog(warning));
  return {
    code: result.code,
    map: result.sourceMap
      ? mapWithPathsFrom(result.sourceMap, path.dirname(file))
      : { mappings: /** @type {const} */ ('') },
    meta: { 'sweet-rs': { expanded: true, metadata: result.metadata } },
  };
}

module.exports = { expandModule, fileOf };
