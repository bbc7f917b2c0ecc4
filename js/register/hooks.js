// Node's module hooks: `resolve` and `load` for the hooks thread, and the same `inThread`.
'use strict';

const { decode } = require('../files/decode.js');
const { declaredFormat, expand, formatOf, sourcePathOf, typeScriptTarget } = require('./expand.js');

const THROUGH_REQUIRE = Object.freeze({
  format: /** @type {const} */ ('commonjs'),
  shortCircuit: true,
});

/**
 * Node refuses extensions that it does not know, and guesses a format from text that it cannot
 * parse yet. Naming a format gets the plain bytes.
 * @param {import('node:module').LoadHookContext} context
 */
const forBytes = (context) => ({ ...context, format: /** @type {const} */ ('module') });

/**
 * What to run in place of a file, if Node cannot run the file itself.
 * @param {any} content
 * @param {string} file
 */
function replacement(content, file) {
  const bytes = Buffer.from(content);
  const source = decode(bytes, file);
  const isForeign = file.endsWith('.sjs') || (bytes[0] >= 0xfe && !source.fault);
  const code = expand(source, file) ?? (isForeign ? source.text : undefined);
  if (code === undefined) return undefined;
  return formatOf(code, file) === 'commonjs'
    ? THROUGH_REQUIRE
    : { format: /** @type {const} */ ('module'), source: code, shortCircuit: true };
}

/**
 * @param {unknown} error
 * @param {string} specifier
 * @param {import('node:module').ResolveHookContext} context
 */
function resolveTypeScript(error, specifier, context) {
  const url = typeScriptTarget(specifier, context.parentURL);
  if (!url) throw error;
  return { url, shortCircuit: true };
}

/** @type {import('node:module').ResolveHook} */
async function resolve(specifier, context, next) {
  try {
    return await next(specifier, context);
  } catch (error) {
    return resolveTypeScript(error, specifier, context);
  }
}

/** @type {import('node:module').LoadHook} */
async function load(url, context, next) {
  const file = sourcePathOf(url);
  if (!file) return next(url, context);
  if (declaredFormat(file) === 'commonjs') return THROUGH_REQUIRE;
  // Node merges what a hook passes on into the context that it was given.
  const { format } = context;
  return (
    replacement((await next(url, forBytes(context))).source, file) ??
    next(url, { ...context, format })
  );
}

/**
 * @type {{ resolve: (...args: Parameters<typeof resolve>) => unknown, load: (url: string, context:
 *   any, next: Function) => unknown }}
 */
const inThread = {
  resolve(specifier, context, next) {
    try {
      return next(specifier, context);
    } catch (error) {
      return resolveTypeScript(error, specifier, context);
    }
  },
  load(url, context, next) {
    const file = sourcePathOf(url);
    if (!file || [...context.conditions].includes('require')) return next(url, context);
    if (declaredFormat(file) === 'commonjs') return THROUGH_REQUIRE;
    const { format } = context;
    return (
      replacement(next(url, forBytes(context)).source, file) ?? next(url, { ...context, format })
    );
  },
};

module.exports = { inThread, load, resolve };
