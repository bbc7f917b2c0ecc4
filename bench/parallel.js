// compileAsync over many modules at once, beside compile over one after another.
'use strict';

const assert = require('node:assert/strict');
const { compile, compileAsync } = require('../js/index.js');
const { writeApp } = require('./app.js');
const { RUNS, median, medianRatio, rounds, table, timed } = require('./measure.js');

async function main() {
  const { sources } = writeApp();
  const all = (compiler) =>
    sources.map(({ text, filename }) => compiler(text, { filename, sourceMap: true }));
  const expected = all(compile);
  const check = (results) => assert.deepEqual(results, expected);
  const [serial, parallel] = await rounds(
    [timed(() => all(compile), check), timed(() => Promise.all(all(compileAsync)), check)],
    3 * RUNS,
  );
  table(
    'parallel: with source maps',
    ['', 'compile ms', 'compileAsync ms', 'x faster'],
    [['1,000 modules', median(serial), median(parallel), medianRatio(serial, parallel)]],
  );
}

main();
