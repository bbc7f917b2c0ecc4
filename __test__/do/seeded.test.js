// A `do` does what a function in its place would. `DO_SEEDS=1000-9000` tries other seeds.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { analyze, compile, parse } = require('sweet-rs');
const { programOf, twins } = require('./generate.js');

const BLOCK = 'macro block { rule { { $s ... } } => { (do { $s ... }) } }\n';
const [first, last] = process.env.DO_SEEDS?.split('-').map(Number) ?? [1, 150];

function traceOf(code) {
  const context = {};
  vm.runInNewContext(code, context, { timeout: 60_000 });
  return JSON.parse(JSON.stringify(context.outcome));
}

const WAYS = {
  printed: (source) => compile(source, { sourceMap: true }).code,
  'with the layout kept': (source) => compile(source, { keepLayout: true, sourceMap: true }).code,
  'with plain bodies left unread': (source) => compile(source, { keepLayout: true, passThrough: true }).code,
  'as TypeScript with plain bodies left unread': (source) => {
    const { code } = compile(source, { filename: 'a.ts', keepLayout: true, passThrough: true });
    return compile(code, { filename: 'a.ts', stripTypes: true }).code;
  },
  'as an analysis to run': (source) => analyze(source, { checking: false }).code,
  'as an analysis of TypeScript to run': (source) => {
    const { code } = analyze(source, { filename: 'a.ts', checking: false });
    return compile(code, { filename: 'a.ts', stripTypes: true }).code;
  },
  'as TypeScript': (source) => {
    const { code } = compile(source, { filename: 'a.ts', keepLayout: true });
    return compile(code, { filename: 'a.ts', stripTypes: true }).code;
  },
};

const TRIALS = [
  ...Object.entries(WAYS),
  ['in strict mode', WAYS.printed, '"use strict";'],
  ['in strict mode with plain bodies left unread', WAYS['with plain bodies left unread'], '"use strict";'],
];

for (const [way, expand, mode = ''] of TRIALS) {
  test(`do has the effects of a function in its place, ${way}`, () => {
    let effects = 0;
    for (let seed = first; seed <= last; seed++) {
      const [written, twin] = twins(seed);
      const expected = traceOf(mode + programOf(twin));
      let code;
      try {
        code = expand(mode + BLOCK + programOf(written));
        assert.deepEqual(traceOf(code), expected);
      } catch (error) {
        assert.fail(`seed ${seed}: ${error.message}\n${written}\n${code?.slice(code.indexOf('run(function'))}`);
      }
      effects += expected.length;
    }
    assert.ok(effects > 5 * (last - first), 'the programs have effects');
  });
}

test('what a checker and a parser get for do is a program, with every comment once', () => {
  for (let seed = first; seed <= last; seed++) {
    let count = 0;
    const body = twins(seed)[0].replace(/\bf\(/g, () => `/*${count++}*/ f(`);
    const source = `${BLOCK}function* g() {\n${body}\n}`;
    assert.equal(parse(source).body.length, 1);
    const outputs = [analyze(source).code, compile(source).code, compile(source, { keepLayout: true }).code];
    for (const code of outputs) {
      assert.doesNotThrow(() => new vm.Script(code), `seed ${seed}\n${code}`);
      const comments = Array.from(code.matchAll(/\/\*(\d+)\*\//g), ([, number]) => Number(number));
      assert.deepEqual(comments.sort((a, b) => a - b), [...Array(count).keys()], `seed ${seed}\n${body}\n${code}`);
    }
  }
});
