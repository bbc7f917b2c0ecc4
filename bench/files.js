// Real libraries, file by file, beside @swc/core and oxc-transform.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const esbuild = require('esbuild');
const { compilers, expanded } = require('./compilers.js');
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
    assert.ok(
      essence(compilers['sweet-rs'](text, filename).code, filename) ===
        essence(expanded(text), filename),
      `${filename} changed`,
    );
  }
  const [ours, swc, oxc] = await medians(
    Object.values(compilers).map((compile) =>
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
    ours,
    kilobytes / ours,
    swc,
    oxc,
    ours / swc,
    ours / oxc,
  ];
}

async function main() {
  const rows = [];
  for (const input of LIBRARIES) rows.push(await row(input));
  table(
    'files: with source maps',
    ['', 'kB', 'ms', 'MB/s', 'swc ms', 'oxc ms', 'x swc', 'x oxc'],
    rows,
  );
}

main();
