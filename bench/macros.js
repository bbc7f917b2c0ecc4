// Files that are mostly macro uses, beside sweet.js 0.7, and beside oxc-transform on the result of expanding them.
'use strict';

const assert = require('node:assert/strict');
const vm = require('node:vm');
const oxc = require('oxc-transform');
const sweet07 = require('sweet07');
const sweet = require('../js/index.js');
const { medians, table, timed } = require('./measure.js');

const USES = 1000;

/** The use of number `i` adds `2 * i` to the total. */
const WORKLOADS = {
  'rule with a temporary': [
    'macro addTwice { rule { ($value:expr) } => { (function (held) { total += held + held; })($value) } }',
    (i) => `addTwice (held + ${i});`,
  ],
  'recursive rule': [
    'macro last { rule { [$only] } => { $only } rule { [$first $others ...] } => { last [$others ...] } }',
    (i) => `total += 2 * last [a b c d e ${i}];`,
  ],
  operator: ['operator (<+>) 12 left { $a, $b } => #{ Math.abs($a + $b) }', (i) => `total += ${i} <+> held <+> ${i};`],
  infix: ['macro doubled { rule infix { $value:lit | } => { (2 * $value) } }', (i) => `total += ${i} doubled;`],
  'case macro': [
    'macro folded { case { _ $value:lit } => { return [makeValue(2 * unwrapSyntax(#{ $value }), #{ here })]; } }',
    (i) => `total += folded ${i};`,
  ],
};

async function main() {
  const rows = [];
  for (const [name, [definition, use]] of Object.entries(WORKLOADS)) {
    const source = ['var total = 0, held = 0;', definition, ...Array.from({ length: USES }, (_, i) => use(i)), 'total;'].join('\n');
    const check = ({ code }) => assert.equal(vm.runInNewContext(code), USES * (USES - 1));
    const expanded = sweet.compile(source).code;
    const contenders = [() => sweet.compile(source), () => sweet07.compile(source), () => oxc.transformSync('main.js', expanded, { target: 'esnext' })];
    const [ours, old, plain] = await medians(contenders.map((compile) => timed(compile, check)));
    rows.push([name, ours, old, plain, old / ours, ours / plain]);
  }
  table('macros: 1,000 uses', ['', 'ms', 'sweet.js ms', 'oxc ms', 'x faster', 'x oxc'], rows);
}

main();
