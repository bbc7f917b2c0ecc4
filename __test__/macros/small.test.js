// `|>`, `comptime`, `includeText` and `stringify`.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { evaluate, expand, refuses } = require('./support.js');

test('a pipeline runs from left to right and keeps a method on its object', () => {
  assert.equal(evaluate('const o = { by: 3, times(n) { return n * this.by; } }; 1 + 3 |> Math.sqrt |> o.times |> String'), '6');
});

test('a pipeline binds more loosely than || and ??, and more tightly than ? : and =', () => {
  assert.deepEqual(evaluate('let a; a = 0 || 1 |> String; [a, null ?? 2 |> String, true ? 3 : 4 |> String]'), ['1', '2', 3]);
});

test('comptime writes any data', () => {
  const data = `[
    undefined, null, -0, NaN, -Infinity, -5n, "a\\n\\u2028\\ud800", [], [1, , 3, ,], { type: "Identifier", name: "x", "a-b": {} },
    JSON.parse('{"__proto__":1}'), Object.create(null), new Map([[{}, new Set([1])]]), new Date(5), /[/]\\n/gu, new Uint8Array([1]),
  ]`;
  assert.deepEqual(evaluate(`const Map = 0, NaN = 0; comptime(${data.replace('NaN', '0 / 0').replace('new Map', 'new globalThis.Map')})`), evaluate(data));
});

test('the value of comptime is one operand', () => {
  assert.deepEqual(evaluate('[comptime(0 - 2) ** 2, comptime(1 + 1).toFixed(1)]'), [4, '2.0']);
  assert.deepEqual(evaluate('comptime({ a: 1 })'), { a: 1 });
});

test('comptime takes statements, macros, require and imports for syntax', () => {
  assert.equal(evaluate('comptime { let sum = 0; for (const n of [1, 2]) sum += n; return sum |> String; }'), '3');
  assert.equal(evaluate('comptime(require("node:path").posix.sep)'), '/');
  assert.equal(evaluate('import { posix } from "node:path" for syntax; comptime(posix.join("a", "b"))'), 'a/b');
  assert.equal(evaluate('comptime(comptime(1 + 1) + 1)'), 3);
});

test('comptime refuses what is not data, and says where it is', () => {
  refuses('comptime(() => 1)', /the value is a function/, '() => 1');
  refuses('comptime({ a: [new (class Point {})()] })', /`value.a\[0\]` is an instance of Point/);
  refuses('comptime(Promise.resolve(1))', /an instance of Promise/);
  refuses('comptime { const a = {}; a.b = a; return a; }', /`value.b` refers back/);
});

test('comptime reports run-time variables and exceptions at the use', () => {
  refuses('let limit = 1; comptime(limit + 1)', /limit.*compile time/, 'limit');
  refuses('comptime(JSON.parse("{"))', /comptime.*JSON/);
});

test('comptime reads constants, each with one value, and awaits', () => {
  const [first, again, early, late] = evaluate(`const first = comptime(Math.random()), list = [first], early = comptime(late);
    const late = comptime(Math.random()); [first, comptime { return await list[0]; }, early, late]`);
  assert.deepEqual([again, early], [first, late]);
  refuses('const now = Date.now(); comptime(now)', /now.*compile time/, 'now');
});

test('attempt, do and dbg', (t) => {
  const log = t.mock.method(console, 'error', () => {});
  const [add, sum] = evaluate(`import { attempt, dbg, do } from "sweet-rs/macros";
    let n = 0; do n++; while (n < 2); do { n++; } while (n < 4);
    [(a) => attempt a * 2, dbg(do { const one = 1; n + one })]`);
  assert.deepEqual([add({ ok: true, value: 2 }), add({ ok: false }), sum], [4, { ok: false }, 5]);
  assert.deepEqual(log.mock.calls[0].arguments.slice(1), ['[main.js:4] do { const one = 1; n + one } =', 5]);
});

test('includeText embeds a file and lists it as a dependency', () => {
  const file = path.join(__dirname, 'support.js');
  assert.equal(evaluate('includeText("./support.js")'), fs.readFileSync(file, 'utf8'));
  assert.ok(expand('includeText("./support.js")').dependencies.includes(file));
});

test('includeText refuses a missing file and a computed path', () => {
  refuses('includeText("./missing.txt")', /cannot read .\/missing.txt/, '"./missing.txt"');
  refuses('includeText(name)', /expected a path in quotes/, 'name');
});

test('stringify keeps the text as written, unexpanded', () => {
  assert.deepEqual(evaluate('[stringify(), stringify(a  /* b */ + "c"), stringify(if x |> match), stringify(`${1}`)]'), ['', 'a  /* b */ + "c"', 'if x |> match', '`${1}`']);
  refuses('stringify 1', /expected .*\(/, '1');
});

test('comptime reads the constants that its own statement declares', () => {
  assert.deepEqual(evaluate('const a = 1, b = comptime(a + 1), c = comptime(a + b), d = comptime(c * b); [b, c, d]'), [2, 3, 6]);
  refuses('const own = comptime(own + 1);', /own.*compile time/, 'own');
});
