// Node's module hooks: `resolve` and `load` for the hooks thread, and the same `inThread`.
'use strict';

const { decode } = require('../files/decode.js');
const { loadAsset, resolveAsset } = require('./assets.js');
const { handedOver, hookRequire } = require('./commonjs.js');
const {
  declaredFormat,
  expand,
  formatOf,
  sourcePathOf,
  startsAsCommonJs,
  typeScriptTarget,
} = require('./expand.js');
const { keepExpansion, openRelay } = require('./relay.js');
const { joinMainThread } = require('./threads.js');

/** A new object each time, since Node writes to it. */
const throughRequire = () => ({ format: /** @type {const} */ ('commonjs'), shortCircuit: true });

/** On a context. `--require` runs on the hooks thread too, and so registers these hooks twice. */
const IS_TAKEN = Symbol('taken');

/** @type {string | undefined} Nothing imports the program's first file, so it needs no names. */
let entry;

/**
 * Node refuses extensions that it does not know, and guesses a format from text that it cannot
 * parse yet. Naming a format gets the plain bytes.
 * @param {import('node:module').LoadHookContext} context
 */
const forBytes = (context) => ({ ...context, format: /** @type {const} */ ('module') });

/**
 * A file without an extension may be WebAssembly, which Node tells by its first bytes.
 * @param {string} url
 * @param {import('node:module').LoadHookContext} context
 */
const sourceToLoad = (url, { format }) => (format === 'wasm' ? undefined : sourcePathOf(url));

/**
 * What to run in place of a file, if Node cannot run the file itself.
 * @param {any} content
 * @param {string} file
 */
function replacement(content, file) {
  const source = decode(Buffer.from(content), file);
  const isForeign = file.endsWith('.sjs') || source.isUtf16;
  const code = expand(source, file) ?? (isForeign ? source.text : undefined);
  if (code === undefined) {
    // `require` takes any extension, and `import` only those that Node knows.
    const needsRequire = !/\.c?js$/.test(file) && declaredFormat(file) === 'commonjs';
    return needsRequire ? throughRequire() : undefined;
  }
  const format = formatOf(code, file);
  if (format === 'module') return { format, source: code, shortCircuit: true };
  if (file !== entry) return { ...throughRequire(), source: handedOver(code) };
  keepExpansion(file, code);
  return throughRequire();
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

/**
 * @template {{ url: string }} Resolved
 * @param {Resolved} resolved
 * @param {import('node:module').ResolveHookContext} context
 */
function noteEntry(resolved, { parentURL }) {
  if (!parentURL) entry = sourcePathOf(resolved.url);
  return resolved;
}

/** @type {import('node:module').InitializeHook} */
function initialize({ port, thread }) {
  openRelay(thread);
  joinMainThread(port);
  // For what macros require.
  hookRequire();
}

/** @type {import('node:module').ResolveHook} */
async function resolve(specifier, context, next) {
  try {
    return resolveAsset(specifier, context) ?? noteEntry(await next(specifier, context), context);
  } catch (error) {
    return resolveTypeScript(error, specifier, context);
  }
}

/** @type {import('node:module').LoadHook} */
async function load(url, context, next) {
  const asset = loadAsset(url);
  if (asset) return asset;
  const file = sourceToLoad(url, context);
  if (!file || IS_TAKEN in context) return next(url, context);
  Object.assign(context, { [IS_TAKEN]: true });
  // Node merges what a hook passes on into the context that it was given.
  const { format } = context;
  const replaced =
    file === entry && startsAsCommonJs(file)
      ? throughRequire()
      : replacement((await next(url, forBytes(context))).source, file);
  // Node prints its own warnings in the next tick, and a short program could end before it.
  await new Promise((resume) => process.nextTick(resume));
  return replaced ?? next(url, { ...context, format });
}

/**
 * @type {{ resolve: (...args: Parameters<typeof resolve>) => unknown, load: (url: string, context:
 *   any, next: Function) => unknown }}
 */
const inThread = {
  resolve(specifier, context, next) {
    try {
      return (
        resolveAsset(specifier, context) ??
        noteEntry(/** @type {any} */ (next(specifier, context)), context)
      );
    } catch (error) {
      return resolveTypeScript(error, specifier, context);
    }
  },
  load(url, context, next) {
    const asset = loadAsset(url);
    if (asset) return asset;
    const file = sourceToLoad(url, context);
    if (!file || [...context.conditions].includes('require')) return next(url, context);
    if (file === entry && startsAsCommonJs(file)) return throughRequire();
    const { format } = context;
    return (
      replacement(next(url, forBytes(context)).source, file) ?? next(url, { ...context, format })
    );
  },
};

module.exports = { inThread, initialize, load, resolve };
