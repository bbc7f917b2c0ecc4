// Files that are mostly macro uses, beside sweet.js 0.7, and beside sweet-rs itself on the result
// of expanding them.
'use strict';

const assert = require('node:assert/strict');
const vm = require('node:vm');
const sweet07 = require('sweet07');
const sweet = require('../js/index.js');
const { PROGRAMS } = require('./inputs.js');
const { medians, table, timed } = require('./measure.js');

async function main() {
  const rows = [];
  for (const { name, source, value } of PROGRAMS) {
    const check = ({ code }) => assert.equal(vm.runInNewContext(code), value);
    const expanded = sweet.compile(source).code;
    const contenders = [
      () => sweet.compile(source),
      () => sweet07.compile(source),
      () => sweet.compile(expanded),
    ];
    const [ours, old, plain] = await medians(contenders.map((compile) => timed(compile, check)));
    rows.push([name, ours, old, plain, old / ours, ours / plain]);
  }
  table(
    'macros: 1,000 uses',
    ['', 'ms', 'sweet.js ms', 'expanded ms', 'x faster', 'x expanded'],
    rows,
  );
}

main();
