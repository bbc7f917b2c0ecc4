'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const esbuild = require('esbuild');
const { evaluate, expand, refuses } = require('./support.js');

function fails(source, ...lines) {
  assert.throws(() => evaluate(source), { name: 'AssertionError', message: lines.join('\n  ') });
}

test('a true assertion gives undefined', () => {
  assert.deepEqual(evaluate('[1].map((n) => assert(n > 0))'), [undefined]);
});

test('a false one shows its source and the values of its parts', () => {
  fails('const xs = [1, 2]; assert(xs.length  === 2 + 5)', 'Assertion failed: xs.length  === 2 + 5', 'xs.length: 2', '2 + 5: 7');
  fails('const xs = [1], x = "1"; assert(xs.includes(x))', 'Assertion failed: xs.includes(x)', 'xs: [1]', 'x: "1"', 'xs.includes(x): false');
  fails('const n = -1; assert(Math.abs(n) === n)', 'Assertion failed: Math.abs(n) === n', 'n: -1', 'Math.abs(n): 1');
});

test('parts run once and in order, and skipped ones are not shown', () => {
  fails('let n = 0; const next = () => ++n; assert(next() > next())', 'Assertion failed: next() > next()', 'next(): 1', 'next(): 2');
  fails('const user = null; assert(user && user.age > 1)', 'Assertion failed: user && user.age > 1', 'user: null');
  fails('const user = null; assert(user?.a.b)', 'Assertion failed: user?.a.b', 'user?.a.b: undefined');
  fails('assert(typeof missing === "string")', 'Assertion failed: typeof missing === "string"', 'typeof missing: "undefined"');
});

test('any value can be shown', () => {
  fails('const a = new Map([[1n, new Set([2])]]), b = Symbol("s"); assert(a === b)', 'Assertion failed: a === b', 'a: Map([[1n,Set([2])]])', 'b: Symbol(s)');
  fails('const a = Object.create(null); a.a = a; assert(!a)', 'Assertion failed: !a', 'a: {"a":[Circular]}');
  fails('const a = [NaN, undefined, -0, 5n]; assert(!a)', 'Assertion failed: !a', 'a: [NaN,undefined,-0,5n]');
  fails('const a = "x".repeat(999); assert(!a)', 'Assertion failed: !a', `a: "${'x'.repeat(199)}...`);
});

test('the message is evaluated only on failure', () => {
  assert.equal(evaluate('let calls = 0; assert(true, String(++calls)); calls'), 0);
  fails('const values = 0, message = "Need one"; assert(values, message,)', 'Need one: values', 'values: 0');
});

test('await, yield, this and other macros work in the test', async () => {
  await assert.rejects(evaluate('async (p) => assert(await p === 1)')(2), { message: /await p: 2/ });
  const running = evaluate('(function* () { assert((yield) === this.n); })').call({ n: 1 });
  running.next();
  assert.throws(() => running.next(2), { message: /yield: 2\n {2}this.n: 1/ });
  fails('const n = 4; assert((n |> Math.sqrt) === 3)', 'Assertion failed: (n |> Math.sqrt) === 3', 'n: 4');
});

test('the source shown is what the user wrote, never the inside of another macro', () => {
  fails('const n = 1; assert(match (n) { 1 => false })', 'Assertion failed: match (n) { 1 => false }', 'n: 1');
  fails('macro less { rule { $x } => { Math.abs($x) - 1 } } const n = 1; assert(Boolean(less n))', 'Assertion failed: Boolean(less n)', 'n: 1');
});

test('nothing is evaluated in production, or where the environment cannot be read', () => {
  const { code } = expand('let runs = 0; assert(++runs < 0); runs');
  assert.equal(vm.runInNewContext(code, { process: { env: { NODE_ENV: 'production' } } }), 0);
  assert.equal(vm.runInNewContext(code, {}), 0);
});

test('a bundler drops it in production, and keeps it for a browser in development', () => {
  const bundle = (mode) => esbuild.transformSync(expand('assert(ready());').code, {
    minify: true,
    treeShaking: true,
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    tsconfigRaw: {},
  }).code;
  assert.equal(bundle('production').trim(), '');
  assert.throws(() => vm.runInNewContext(bundle('development'), { ready: () => false }), { name: 'AssertionError' });
});

test('calls with object arguments and private fields are listed', () => {
  fails('new (class { #n = 1; m() { assert(Object.keys({a:1}).length > this.#n); } })().m()', 'Assertion failed: Object.keys({a:1}).length > this.#n', 'Object.keys({a:1}): ["a"]', 'Object.keys({a:1}).length: 1', 'this.#n: 1');
});

test('a call on a literal is listed', () => {
  fails('const s = "a"; assert(/b/.test(s))', 'Assertion failed: /b/.test(s)', 's: "a"', '/b/.test(s): false');
});

test('a file has one formatter', () => {
  assert.equal(expand('assert(a); assert(b);').code.match(/AssertionError/g).length, 1);
});

test('misuses are refused where they are', () => {
  refuses('assert()', /expected .*expression/);
  refuses('assert(a, b, c)', /expected|unexpected/, 'c');
  refuses('assert.equal(a, b)', /expected .*\(/, '.');
});
