'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const sweet = require('sweet-rs');
const ts = require('typescript');

const expand = (source, stripTypes) =>
  sweet.compile(`import { invariant, is } from "sweet-rs/macros";\n${source}`, { filename: path.join(__dirname, 'main.ts'), stripTypes }).code;
const evaluate = (source) => vm.runInThisContext(`{${expand(source, true).replace(/^export.*/m, '')}\n}`);

function typeErrors(code) {
  const options = { strict: true, noEmit: true, skipLibCheck: true, target: ts.ScriptTarget.ES2020, lib: ['lib.es2020.d.ts'], types: [] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === 'main.ts' ? code : ts.sys.readFile(name));
  return ts.getPreEmitDiagnostics(ts.createProgram(['main.ts'], options, host));
}

const DECLARATIONS = `interface A { a: number } interface B extends A { readonly b?: string } interface List<T = number> { a: T; next?: List<T> }
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json }; enum Level { Low, High = 1 << 1 }
  type Loose = { a: number; run(): void };`;
const TYPES = [
  'string', 'number | null', 'unknown', 'never', 'object', '{}', '-1 | "a" | true | 5n', 'number[]', 'readonly (string | number)[]',
  '[number, string?]', '[number, ...string[]]', '[...number[], string]', 'A', 'B', 'A & { b: string }', '{ a: number | undefined }',
  'List', 'List<string>', 'Record<string, number>', 'Record<"a" | "b", number>', 'Partial<B>', 'Required<B>', 'Readonly<B>',
  'Pick<B, "a">', 'Omit<Loose, "run">', 'keyof B', 'Date', 'Set<number>', 'Map<string, number>', 'Level', 'Level.High', 'Json[]',
];
const VALUES = [
  '"a"', '-1', '2', '5n', 'true', 'null', 'undefined', '[]', '[1]', '[1, "a"]', '[1, 2, "a"]', '["a"]', '{ a: 1 }', '{ a: "a" }',
  '{ a: 1, b: "b" }', '{ a: 1, b: 2 }', '{ a: undefined }', '{ a: 1, next: { a: 2 } }', '{ a: 1, next: { a: "a" } }',
];

test('it agrees with tsc on every pair of a type and a literal', () => {
  const pairs = TYPES.flatMap((type) => VALUES.map((value) => [type, value]));
  // Through a type parameter, a literal keeps its type and may have more keys.
  const head = `${DECLARATIONS.replaceAll('\n', '')} type Open<T> = { -readonly [K in keyof T]: Open<T[K]> }; declare function open<const T>(value: T): Open<T>;`;
  const lines = pairs.map(([type, value]) => `{ const value = open(${value}); const typed: ${type} = value; }`);
  const refused = new Set(typeErrors([head, ...lines].join('\n')).map(({ file, start }) => file.getLineAndCharacterOfPosition(start).line - 1));
  const verdicts = evaluate(`${DECLARATIONS} const values = [${VALUES}]; [${TYPES.map((type) => `values.map((value) => is<${type}>(value))`)}].flat()`);
  assert.deepEqual(pairs.filter((_, index) => verdicts[index] === refused.has(index)), []);
});

test('the expansion passes tsc, and narrows as invariant does', () => {
  const code = expand(`${DECLARATIONS} export function f(value: unknown, user: { name: string | null }) {
    [${TYPES.map((type) => `is<${type}>(value)`)}];
    invariant(user.name !== null);
    invariant(is<B>(value), "Need a B");
    return value.a + user.name.length;
  }`);
  assert.deepEqual(typeErrors(code).map(({ messageText, start }) => [messageText, code.slice(start, start + 60)]), []);
});

test('it looks inside a Map and a Set', () => {
  const checks = 'is<Map<string, Date>>(new Map([["a", new Date()]])), is<Map<string, Date>>(new Map([["a", 1]])), is<Set<1>>(new Set([1])), is<Set<1>>(new Set([2]))';
  assert.deepEqual(evaluate(`[${checks}]`), [true, false, true, false]);
});

test('a dictionary is a plain object, unless it is one of any', async () => {
  const checks = evaluate('[(x) => is<Record<string, number>>(x), (x) => is<{ [key: string]: unknown }>(x), (x) => is<Record<string, any>>(x)]');
  const verdicts = (value) => checks.map((check) => check(value));
  for (const value of [() => 1, new Date(), new Map([['a', 'b']]), Promise.resolve(), /a/]) assert.deepEqual(verdicts(value), [false, false, true]);
  for (const value of [{}, Object.create(null), await import('data:text/javascript,export const a = 1')]) assert.deepEqual(verdicts(value), [true, true, true]);
});

test('a value may hold itself', () => {
  const source = 'type Tree = { kids: Tree[] }; const tree = { kids: [] }; tree.kids.push(tree, tree);';
  assert.deepEqual(evaluate(`${source} [is<Tree>(tree), (tree.kids.push(1), is<Tree>(tree))]`), [true, false]);
});

test('a file has one checker for a type', () => {
  assert.equal(expand('is<{ a: 1 }>(x); is<{ a: 1 }>(y);', true).match(/\.a\W* === 1/g).length, 1);
});

test('what cannot be checked is refused', () => {
  for (const [source, message] of [
    ['is<() => void>(x)', /function type/],
    ['interface A { b: B }\ntype B = A["b"];\nis<A>(x)', /indexed access type, at main\.ts:3/],
    ['is<Missing>(x)', /`Missing`, whose declaration is not found/],
    ['function f<T>() { is<T>(x) }', /type parameter/],
    ['type Loop = Loop | 1; is<Loop>(x)', /defined by itself/],
    ['type Nest<T> = { in: Nest<T[]> }; is<Nest<1>>(x)', /without end/],
    ['is(x)', /is<Type>\(value\)/],
  ]) assert.throws(() => expand(source), message);
});
