// A whole process that compiles one small file, beside one that only prints.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { RUNS, medians, node, table, timed } = require('./measure.js');

const root = path.join(__dirname, '..');
const hello = path.join(root, 'examples/hello.js');
const print = (text) => `require('fs').writeSync(1, ${text})`;
const compileHello = `require(${JSON.stringify(root)}).compile(require('fs').readFileSync(${JSON.stringify(hello)}, 'utf8')).code`;
const matching =
  'import { match } from "sweet-rs/macros"; match (a) { { b, c: [d] } => b + d, _ => 0 }';
const compileMatch = `require(${JSON.stringify(root)}).compile(${JSON.stringify(matching)}).code`;

const PROCESSES = [
  ['node', ['-e', print('"bare"')], /^bare$/],
  ['compile', ['-e', print(compileHello)], /greeting = tmp/],
  ['compile with match', ['-e', print(compileMatch)], /Array\.isArray/],
  ['sjs', [path.join(root, 'js/cli/sjs.js'), hello], /greeting = tmp/],
  ['register', ['--require', require.resolve('sweet-rs/register'), hello], /^hello, world$/],
];

async function main() {
  const times = await medians(
    PROCESSES.map(([, args, expected]) =>
      timed(
        () => node(...args),
        (output) => assert.match(output, expected),
      ),
    ),
    3 * RUNS,
  );
  table(
    'startup',
    ['', 'ms', 'x node'],
    PROCESSES.map(([name], index) => [name, times[index], times[index] / times[0]]),
  );
}

main();
