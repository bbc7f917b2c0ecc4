// Real libraries, file by file, beside @swc/core and oxc-transform.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { compilers, expanded } = require('./compilers.js');
const { medians, table, timed } = require('./measure.js');

const INPUTS = [
  'jquery/dist/jquery.js',
  'lodash/lodash.js',
  'three/build/three.core.js',
  'typescript/lib/typescript.js',
  'zod/src/v3/types.ts',
  'zod/src/v4/core/schemas.ts',
  'rxjs/src/internal',
];

function load(input) {
  const root = path.join(__dirname, '../node_modules', input);
  const files = path.extname(root) ? [root] : fs.readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.ts')).map((file) => path.join(root, file));
  return files.map((filename) => ({ filename, text: fs.readFileSync(filename, 'utf8') }));
}

/** The program without its layout, comments and types. */
const essence = (code, filename) => esbuild.transformSync(code, { loader: path.extname(filename).slice(1), minifyWhitespace: true, legalComments: 'none' }).code;

async function row(input) {
  const files = load(input);
  for (const { text, filename } of files) {
    assert.ok(essence(compilers['sweet-rs'](text, filename).code, filename) === essence(expanded(text), filename), `${filename} changed`);
  }
  const [ours, swc, oxc] = await medians(Object.values(compilers).map((compile) => timed(
    () => files.map(({ text, filename }) => compile(text, filename)),
    (results) => assert.ok(results.every(({ code, map }) => code.includes('result = 42') && map)),
  )));
  const kilobytes = files.reduce((sum, { text }) => sum + Buffer.byteLength(text), 0) / 1000;
  return [files.length > 1 ? `${input} (${files.length} files)` : input, kilobytes, ours, kilobytes / ours, swc, oxc, ours / swc, ours / oxc];
}

async function main() {
  const rows = [];
  for (const input of INPUTS) rows.push(await row(input));
  table('files: with source maps', ['', 'kB', 'ms', 'MB/s', 'swc ms', 'oxc ms', 'x swc', 'x oxc'], rows);
}

main();
