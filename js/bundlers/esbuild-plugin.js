// The esbuild plugin.
'use strict';

const { readFileSync } = require('node:fs');
const path = require('node:path');
const { AssetStore, MAY_BE_ASSET } = require('../files/assets.js');
const { decode, readIfPresent } = require('../files/decode.js');
const { SOURCE_EXTENSION } = require('../files/kinds.js');
const { mapSeenFrom, withInlineMap } = require('../files/maps.js');
const { details, isCompileError } = require('../files/report.js');
const { Expander } = require('./expander.js');
const { Finder } = require('./finder.js');

/** @type {Record<string, import('esbuild').Loader>} */
const LOADERS = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.sjs': 'jsx',
};

/**
 * esbuild draws its own frame, from the line's text and columns in bytes.
 * @param {import('../index.js').Place} place
 */
function toLocation({ file, line, column, endLine, endColumn }) {
  const bytes = readIfPresent(file);
  const lineText =
    (bytes && decode(bytes, file).text.split(/\r\n|[\n\r\u2028\u2029]/)[line - 1]) ?? '';
  const marked = lineText.slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  return {
    file,
    line,
    lineText,
    column: Buffer.byteLength(lineText.slice(0, column - 1)),
    length: Buffer.byteLength(marked),
  };
}

/** @param {import('../index.js').Diagnostic[]} diagnostics */
function toMessages(diagnostics) {
  /** @param {string} wanted */
  const of = (wanted) =>
    diagnostics
      .filter(({ severity }) => severity === wanted)
      .map((diagnostic) => ({
        text: diagnostic.message,
        location: toLocation(diagnostic),
        notes: [
          ...diagnostic.notes.map((note) => ({ text: note.message, location: toLocation(note) })),
          ...details({ ...diagnostic, notes: [] }).map((text) => ({ text })),
        ],
      }));
  return { errors: of('error'), warnings: of('warning') };
}

/**
 * @param {import('./options.js').PluginOptions} options
 * @param {(result: import('../index.js').Result) => void} [onBundled] For what is written to disk.
 * @returns {import('esbuild').Plugin}
 */
function createPlugin(options, onBundled) {
  const expander = new Expander(options);
  return {
    name: 'sweet-rs',
    setup(build) {
      const { loader: loaders, sourcemap } = build.initialOptions;
      let finder = new Finder();
      build.onStart(() => {
        finder = new Finder();
      });

      const assets = new AssetStore();
      build.onResolve({ filter: MAY_BE_ASSET, namespace: 'file' }, (request) => {
        const file = assets.resolve(request.path, request.importer);
        return file ? { path: file } : undefined;
      });
      build.onLoad({ filter: MAY_BE_ASSET, namespace: 'file' }, ({ path: file }) => {
        const contents = assets.textOf(file);
        return contents === undefined ? undefined : { contents, loader: 'default' };
      });

      /** @type {import('./finder.js').Resolver} */
      const resolver = async (specifier, importer) => {
        const found = await build.resolve(specifier, {
          kind: 'import-statement',
          importer,
          resolveDir: path.dirname(importer),
        });
        if (found.errors.length > 0 || found.external) return null;
        return found.namespace === 'file' && found.path;
      };

      /**
       * @param {string} text
       * @param {import('esbuild').Loader} loader
       */
      const parses = (text, loader) =>
        build.esbuild.transform(text, { loader, logLevel: 'silent' }).then(
          () => true,
          () => false,
        );

      build.onLoad(
        { filter: options.include ? /./ : SOURCE_EXTENSION, namespace: 'file' },
        async ({ path: file, with: attributes }) => {
          const extension = path.extname(file);
          const loader = loaders?.[extension] ?? LOADERS[extension.toLowerCase()] ?? 'js';
          const isCode = /^[jt]sx?$/.test(loader) && !attributes?.type;
          if (!isCode || !(expander.selects(file) || finder.isMacroModule(file))) return undefined;
          const bytes = readFileSync(file);
          const source = decode(bytes, file);
          /** @type {string[]} */
          const awaited = [];
          try {
            const result = await expander.expand(source, file, {
              finder,
              resolver,
              sourceMap: Boolean(sourcemap),
              onMissing: (files) => awaited.push(...files),
            });
            assets.set(file, result?.assets);
            // esbuild reads neither UTF-16 nor `.sjs` nor `.TS` by itself. Anything else is left to
            // it and to later plugins.
            const isInCapitals = !LOADERS[extension] && extension.toLowerCase() in LOADERS;
            if (!result) {
              if ((bytes[0] >= 0xfe && !source.fault) || extension === '.sjs' || isInCapitals)
                return { contents: source.text, loader, watchFiles: awaited };
              // esbuild watches the imports of a file that it can parse. Any answer would keep the
              // file from later plugins.
              const isStuck = awaited.length > 0 && !(await parses(source.text, loader));
              return isStuck ? { watchFiles: awaited } : undefined;
            }
            expander.passMetadata(result, file);
            if (build.initialOptions.write !== false) onBundled?.(result);
            const { code, sourceMap, dependencies, diagnostics } = result;
            const contents = sourceMap
              ? withInlineMap(code, mapSeenFrom(sourceMap, path.dirname(file)))
              : code;
            const watchFiles = [...dependencies, ...awaited];
            return { contents, loader, watchFiles, ...toMessages(diagnostics) };
          } catch (error) {
            if (!isCompileError(error)) throw error;
            const watchFiles = [file, ...error.dependencies, ...awaited];
            return { watchFiles, ...toMessages(error.diagnostics) };
          }
        },
      );
    },
  };
}

module.exports = { createPlugin };
