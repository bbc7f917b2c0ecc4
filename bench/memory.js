// The peak memory of a process that compiles TypeScript's own 9 MB bundle once.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { compilers } = require('./compilers.js');
const { medians, node, table } = require('./measure.js');

function compileOnce(name) {
  const filename = require.resolve('typescript');
  const { code, map } = compilers[name](fs.readFileSync(filename, 'utf8'), filename);
  console.log(process.resourceUsage().maxRSS / 1024);
  const module = { exports: {} };
  new Function('module', 'require', '__filename', '__dirname', code)(module, require, filename, '');
  assert.deepEqual(
    [module.exports.transpile('let n: number').trim(), globalThis.result, Boolean(map)],
    ['var n;', 42, true],
  );
}

async function main() {
  const [ours, swc, oxc] = await medians(
    Object.keys(compilers).map((name) => () => Number(node(__filename, name))),
    3,
  );
  table(
    'memory: peak resident set, with source maps',
    ['', 'MB', 'swc MB', 'oxc MB', 'x swc', 'x oxc'],
    [['typescript.js', ours, swc, oxc, ours / swc, ours / oxc]],
  );
}

if (process.argv[2]) compileOnce(process.argv[2]);
else main();
