// What a `do` must not disturb, where the seeded programs cannot go: modules, elements and types.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('sweet-rs');
const { check, valueOf } = require('../host/support.js');
const { Project } = require('../tools/project.js');

const BLOCK = 'macro block { rule { { $s ... } } => { (do { $s ... }) } }\n';
const kept = (source, filename = 'main.js') => compile(BLOCK + source, { filename, keepLayout: true }).code.trim();

test('an imported function is read before its arguments', () => {
  const project = new Project({
    'lib.js': 'export let f = () => console.log("early"), C = class { at = "early" }; export function change() { f = () => {}; C = class {}; }',
    'main.js': kept(`import { f, C, change } from "./lib.js";
      export const [a = block { await 0; 1 }, b] = [, 2];
      export var [c = block { await 0; 3 }] = [];
      f(console.log(new C(block { await change() }).at));`),
    'user.js': 'import { a, b, c } from "./main.js"; console.log(a, b, c);',
  });
  assert.equal(project.node('user.js'), 'early\nearly\n1 2 3');
});

test('a name that is declared elsewhere, or assigned in another statement, is not taken for steady', () => {
  const change = 'function change() { [f] = [() => 2]; globalThis.g = () => 2; }';
  check(`${BLOCK}function f() { return 1 } globalThis.g = f; ${change} [((g) => 0)(), f(g(block { change() }))]`, [0, 1]);
  check(`${BLOCK}globalThis.g = () => 1; ${change} var f; [((g) => 0)(), g(block { change() })]`, [0, 1]);
  assert.match(kept('function f() {}\nf(1);\nuse(f);\nf(block { g() });'), /\bf\(result\);$/);
});

test('what is known by its spelling keeps it', () => {
  for (const call of ['require(', 'require.resolve(', 'eval(', 'import.meta.glob(', '$state(', 'defineProps(', 'new Worker(']) {
    assert.ok(kept(`${call}block { f() });`).startsWith(`${call}((() =>`), call);
    assert.ok(kept(`async () => ${call}block { await f() });`).includes(`${call}result)`), call);
  }
  const imports = 'import React, { useState, css, Trans } from "a";\n';
  for (const use of ['console.log(X)', 'useState(X)', 'React.useRef(X)', 'css`${X}`', '<Trans>{X}</Trans>'])
    assert.ok(kept(imports + use.replace('X', 'block { f() }'), 'a.jsx').includes(`\n${use.split('X')[0]}((() =>`), use);
  check(`${BLOCK}function f(a) { return eval(block { if (!a) return; "a" }) } f(5)`, 5);
  check(`${BLOCK}function f(o) { with (o) return m(block { if (!o) return; 1 }) } f({ n: 2, m(a) { return this.n + a } })`, 3);
});

test('a do gets no function where statements do as well', () => {
  for (const source of ['import { f } from "a"; f(X);', 'Math.max(1, X);', 'const { a = X } = o;', 'switch (a) { case X: let b; }'])
    assert.doesNotMatch(kept(source.replace('X', 'block { g() }')), /=>/, source);
  assert.doesNotMatch(kept('if (block { g() }) throw block { g() };', 'a.ts'), /=>/);
});

const hasFunction = (source, filename) => kept(source.replaceAll('X', 'block { g() }'), filename).includes('=>');

test('a pattern, the head of a class and the test of a case get one only where statements would show', () => {
  const statements = [
    'const [a = X, ...b] = c;', 'const { a = X, ...b } = c;', 'export class A extends X { m() { A } }', '"use strict"; (class { [X]() {} });',
    'switch (a) { case X + b: let b; }', 'export {}; switch (a) { case X + b(): function b() {} }',
  ];
  for (const source of statements) assert.ok(!hasFunction(source), source);
  const functions = [
    'const [, a = X] = c;', 'const [a = X, { b: [, d] }] = c;', 'class A extends X {}', 'export class A extends B { [X]() {} }',
    'export class A { [X + A]() {} }', 'export class A { #a; [X + (#a in b)]() {} }', 'export default @d class extends X {}',
    'export class A { @d a; [X]() {} }', 'switch (a) { case X + b: using b = c; }', 'switch (a) { case X + b(): function b() {} }',
  ];
  for (const source of functions) assert.ok(hasFunction(source), source);
});

test('in TypeScript a do gets one only where statements would lose a type', () => {
  const DECLARED = 'enum E { A, B, C } declare const n: number, first: (a: E.A | E.B) => void, none: <T>() => T[];';
  const statements = [
    'let a: number | undefined = 1; const b = a * block { JUMP const c = n; if (c) c; else 2 }; return b.toFixed();',
    'return "a" + block { JUMP if (n) E.A; else 1n } < "b";',
    'let a: string; while (!block { JUMP a = "a"; if (n) []; else null }) a.length; return a.length;',
    'let a = 0n; do a++; while (a > -block { JUMP const b = a; b }); return a;',
  ];
  const functions = [
    'const a = block { JUMP if (n) E.A; else E.B }; first(a);',
    'const a: { b: string[] } = { b: block { JUMP const c = 1; c ? none() : none() } };',
    'return (b?: string) => { if (b && block { JUMP const c = 1; c }) return b.length; };',
  ];
  for (const source of statements) assert.doesNotMatch(kept(source.replace('JUMP', ''), 'a.ts'), /=>/, source);
  const failing = (bodies, jump) => {
    const files = bodies.map((body, at) => [`${at}.ts`, kept(`${DECLARED} export function f() { ${body.replace('JUMP', jump)} }`, 'a.ts')]);
    const project = new Project(Object.fromEntries(files));
    const flags = ['--strict', '--noEmit', '--target', 'es2022', '--lib', 'es2022', ...files.map(([name]) => name)];
    const { stdout } = project.spawn(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags]);
    return bodies.filter((_, at) => stdout.includes(`${at}.ts(`));
  };
  assert.deepEqual(failing([...statements, ...functions], ''), []);
  // A `var` keeps a `do` from getting a function.
  assert.deepEqual(failing([...statements, ...functions], 'var kept;'), functions);
});

test('a function around a do hides none of its declarations', () => {
  check(`${BLOCK}function f() { const [a = block { eval("var b = 1"); function c() { return 2 } }] = []; return b + c() } f()`, 3);
});

test('the tag of an element is read before its parts', () => {
  const source = `${BLOCK}const ui = { in: { Tag: "b" } }, view = <ui.in.Tag a={block { ui.in.Tag = "u" }}> x </ui.in.Tag>;`;
  for (const keepLayout of [false, true]) {
    const { code } = compile(source, { filename: 'a.jsx', keepLayout });
    const plain = require('esbuild').transformSync(code, { loader: 'jsx', jsxFactory: 'Array.of' }).code;
    assert.deepEqual(valueOf(`${plain}; view`), ['b', { a: 'u' }, ' x ']);
  }
});

test('the comments and places of statements without a do outlast one before them', () => {
  const rest = '// one\nfunction a(/* two */ b) {\n    return b; // three\n}';
  const code = compile(`${BLOCK}${rest}\nf(g(), block { h() });\n${rest}\nblock { 1 } + 1;\n${rest}`).code;
  assert.equal(code.match(/\/\/ one\nfunction a\(\s*\/\* two \*\/ ?b\) {\n\s*return b; \/\/ three\n}/g).length, 3, code);
});

test('an empty array among the values of a variable takes the type of the others', () => {
  const source = `export function f(n: number, tags: string[]) {
    const some = n ? block { if (n > 1) return; tags } : [];
    let more = block { if (n > 1) return; if (n) tags; else [] };
    return [some.length, more.map((tag) => tag.length)];
  }`;
  const project = new Project({ 'a.ts': kept(source, 'a.ts') });
  const { stdout } = project.spawn(process.execPath, [require.resolve('typescript/bin/tsc'), '--strict', '--noEmit', '--lib', 'es2022', 'a.ts']);
  assert.equal(stdout, '', project.read('a.ts'));
});

test('what is saved, and taken apart in steps, keeps its types', () => {
  const source = `import { ok, pick } from "./lib.js";
    declare const key: unique symbol, maybe: string | undefined;
    export function f(n: number, text: unknown, tuple: [number | undefined, string[], { deep?: 1 }, boolean], bag: { a?: number; b: string; c: 2 }) {
      ok(typeof text === "string", block { if (n) return; "why" });
      const picked: number = pick(text.length, block { if (n) return; 0 });
      const keyed: { [key]: number } = { [key]: block { if (n) return; 1 } };
      const [first = block { if (n) return; 0 }, words, { deep = 2 }, ...flags] = tuple;
      let { a = block { if (n) return; first }, ["b"]: b, ...others } = bag;
      [a = block { if (n) return; 1 }] = tuple;
      const twice: (n: number) => number = block { if (n) return; if (a) (x) => x * 2; else (x) => x };
      const size = maybe && block { if (n) return; maybe.length };
      switch (n) { case block { if (a) return; inner() }: break; default: function inner() { return 1; } }
      const all: [number, 1 | 2, [boolean], string, { c: 2 }] = [first, deep, flags, b, others];
      return [picked, keyed, words.map((word) => word.length), twice, size, all, Math.max(a, block { if (n) return; 1 })];
    }`;
  const project = new Project({
    'a.ts': kept(source, 'a.ts'),
    'lib.ts': 'export declare function ok(test: unknown, why: string): asserts test;\nexport declare function pick<T>(a: T, b: T): T;',
  });
  const flags = ['--strict', '--noUnusedLocals', '--noEmit', '--target', 'es2022', '--lib', 'es2022', '--module', 'nodenext', 'a.ts'];
  const { stdout } = project.spawn(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags]);
  assert.equal(stdout, '', project.read('a.ts'));
});
