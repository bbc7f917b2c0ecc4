// Real libraries, file by file, beside @swc/core and oxc-transform.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const esbuild = require('esbuild');
const { asPlugin, compilers, expanded } = require('./compilers.js');
const { LIBRARIES, filesOf } = require('./inputs.js');
const { medians, table, timed } = require('./measure.js');

/** The program without its layout, comments and types. */
const essence = (code, filename) =>
  esbuild.transformSync(code, {
    loader: path.extname(filename).slice(1),
    minifyWhitespace: true,
    legalComments: 'none',
  }).code;

async function row(input) {
  const files = filesOf(input);
  for (const { text, filename } of files) {
    const expected = essence(expanded(text), filename);
    for (const compile of [asPlugin, compilers['sweet-rs']])
      assert.ok(
        essence(compile(text, filename).code, filename) === expected,
        `${filename} changed`,
      );
  }
  const [plugin, ours, swc, oxc] = await medians(
    [asPlugin, ...Object.values(compilers)].map((compile) =>
      timed(
        () => files.map(({ text, filename }) => compile(text, filename)),
        (results) =>
          assert.ok(results.every(({ code, map }) => code.includes('result = 42') && map)),
      ),
    ),
  );
  const kilobytes = files.reduce((sum, { text }) => sum + Buffer.byteLength(text), 0) / 1000;
  return [
    files.length > 1 ? `${input} (${files.length} files)` : input,
    kilobytes,
    plugin,
    kilobytes / plugin,
    plugin / swc,
    plugin / oxc,
    ours,
    ours / swc,
    ours / oxc,
  ];
}

async function main() {
  const rows = [];
  for (const input of LIBRARIES) rows.push(await row(input));
  table(
    'files: with source maps',
    ['', 'kB', 'as a plugin, ms', 'MB/s', 'x swc', 'x oxc', 'all printed, ms', 'x swc', 'x oxc'],
    rows,
  );
}

main();
