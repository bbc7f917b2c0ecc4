// What stripping does to modules, macros and comments, and what it refuses.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const sweet = require('sweet-rs');
const { caseMacro, check, refuses, valueOf } = require('../host/support.js');
const { Project } = require('../tools/project.js');

const STRIP = { filename: 'a.ts', stripTypes: true };
const REGISTER = ['--import', 'sweet-rs/register'];

function becomes(source, expected, options) {
  assert.equal(sweet.compile(source, { ...STRIP, ...options }).code.replace(/\s+/g, ' ').trim(), expected);
}

describe('an import goes only if it says `type`', () => {
  test('unused', () => becomes('import a, { b } from "m"; import * as c from "n"; let d: b;', 'import a, { b } from "m"; import * as c from "n"; let d;'));
  test('whole', () => becomes('import type A from "m"; import type B = require("n"); export type { C } from "o"; export type * from "p";', ''));
  test('in part', () => becomes('import { type A, b } from "m"; import { type C } from "n";', 'import { b } from "m"; import "n";'));
  test('passed on', () => becomes('export { type A, b } from "m"; export { type C } from "n" with { a: "b" };', 'export { b } from "m"; import "n" with { a: "b" };'));
});

describe('an export of a type goes', () => {
  test('by name', () => becomes('export { I, T as U, N, v }; interface I {} type T = 1; namespace N {} let v;', 'export { v }; let v;'));
  test('as the default', () => becomes('interface I {} export default I; export let v;', 'export let v;'));
  test('if it was imported as one', () => becomes('import type { A } from "m"; import { type B, c } from "n"; export { A, B, c };', 'import { c } from "n"; export { c };'));
  test('unless a value has its name', () => becomes('interface I {} const I = 1; export { I }; export default I;', 'const I = 1; export { I }; export default I;'));
  test('and leaves a module', () => becomes('/* a */ interface I {} export { I }; /* b */ f();', '/* a */ export { }; /* b */ f();'));
});

describe('enums and namespaces are exported', () => {
  const library = `export enum E { A } export enum E { B = 1 }
    export const enum C { A = 2 } export const enum Empty {}
    const enum Listed { A = 3 } interface I {} export { Listed, I };
    export namespace N { export const a = 4; } export namespace N { export const b = a + 1; }
    export function f() {} export namespace f { export const c = 6; }
    export import alias = N.b;`;
  const names = '{ E, C, Empty, Listed, N, f, alias }';
  const values = '[E.A, E.B, C.A, Listed.A, N.a, N.b, f.c, alias, Object.keys(Empty).length].join()';

  test('to Node', () => {
    const project = new Project({ 'lib.mts': library, 'main.mts': `import ${names} from "./lib.mts"; console.log(${values});` });
    assert.equal(project.node(...REGISTER, 'main.mts'), '0,1,2,3,4,5,6,5,0');
  });

  test('to a macro', () => {
    const main = `import ${names} from "./lib.mts" for syntax;\n${caseMacro('', `return [makeValue(${values}, #{ here })];`)}console.log(m);`;
    assert.equal(new Project({ 'lib.mts': library, 'main.mts': main }).node(...REGISTER, 'main.mts'), '0,1,2,3,4,5,6,5,0');
  });
});

describe('where tsc needs the whole program, or writes what does not run', () => {
  test('an enum counts on from any number', () => {
    check('const n = () => 4; enum E { A = n(), B, "c-d", F, E, G }; [E.B, E["c-d"], E.F, E.G, E[5]]', [5, 6, 7, 9, 'B'], STRIP);
  });
  test('a variable may have the name of its enum', () => check('enum E { A = "a".length, B = [2].map((E) => E + A)[0] }; E.B', 3, STRIP));
  test('signs stay apart', () => check('[-<any>-1, +<any>+1, 1 - <any>-1, -2 as number ** 2]', [1, 1, 2, 4], STRIP));
  test('a legacy octal is one', () => check('enum E { A = 010, B = 09 }; [E.A, E.B]', [8, 9], STRIP));
});

describe('with macros', () => {
  test('a result stays in one piece without its assertion', () => {
    check('macro sum { rule {} => { 1 + 2 } } macro object { rule {} => { { a: 1 } as any } }\n[sum as number * 2, (() => (object))().a]', [6, 1], STRIP);
  });

  test('a temporary does not hide what a namespace exports', () => {
    check(`macro plus { rule { $e:expr } => { ((a) => a + $e)(10) } }
      namespace N { export let a = 1; export const b = plus a; } N.b`, 11, STRIP);
  });

  for (const call of ['super();', '(super());', 'try { super(); } finally {}']) {
    test(`a renamed parameter property is set after ${call}`, () => {
      const source = `macro tag { rule { $e:expr } => { new class extends Object { constructor(public text = 1) { ${call} this.seen = $e; } } } }
        const text = 2; ({ ...tag text })`;
      assert.match(check(source, { text: 1, seen: 2 }, STRIP), /text\$1/);
    });
  }
});

test('JSX stays, and finds what a namespace exports', () => {
  const { code } = sweet.compile('enum E {} namespace N { export const Tag = 1; <Tag<T> a="\\u&amp;" b={1 as T} />; }', { ...STRIP, filename: 'a.tsx' });
  assert.match(code, /<N\.Tag a="\\u&amp;" b=\{1\} ?\/>/);
});

test('comments and mappings stay with their code', () => {
  const source = 'enum E { A }\n// first\nnamespace N {\n  // second\n  export const a = fail();\n}\n// third\nlast();';
  const { code, sourceMap } = sweet.compile(source, { ...STRIP, sourceMap: true });
  assert.match(code, /return E;[^]*first\n\(function[^]*second\n *N\.a = fail[^]*third\nlast/);
  const lines = code.split('\n');
  const at = lines.findIndex((line) => line.includes('fail'));
  const { line, column } = originalPositionFor(new TraceMap(sourceMap), { line: at + 1, column: lines[at].indexOf('fail') });
  assert.deepEqual([line, column], [5, 19]);
});

describe('what Node could not run is refused, at its place', () => {
  for (const [before, from, message] of [
    ['', '@d class A {} @e class B {}', /Node cannot run decorators/],
    ['class A { ', '@d m() {} }', /Node cannot run decorators/],
    ['class A { ', '@d declare p: 1 }', /Node cannot run decorators/],
    ['class A { constructor(', '@d public p) {} }', /Node cannot run decorators/],
    ['namespace N { f(', '@d class {}); }', /Node cannot run decorators/],
    ['class A { ', 'accessor p = 1 }', /Node cannot run `accessor`/],
    ['', 'import a = require("a");', /Node cannot run `import … = require\(\)`/],
    ['', 'export = 1;', /Node cannot run `export =`/],
    ['', 'module "m" { f(); }', /needs `declare`/],
    ['namespace N { let a; ', 'export { a }; }', /only declarations/],
    ['namespace N { ', 'export default 1; }', /only declarations/],
    ['namespace N { ', 'import "m"; }', /only aliases/],
  ]) {
    test(before + from, () => {
      const { line, column } = refuses(`\n${before}${from}`, message, STRIP);
      assert.deepEqual([line, column], [2, before.length + 1]);
    });
  }

  test('in a macro', () => {
    assert.equal(refuses(`${caseMacro('', '\n@d class A {} return [];')}m`, /Node cannot run decorators/, { filename: 'a.ts' }).line, 2);
  });

  test('by register', () => {
    const { stderr } = new Project({ 'main.ts': '\n@d class A {}' }).spawn(process.execPath, [...REGISTER, 'main.ts']);
    assert.match(stderr, /main\.ts:2:1: error: Node cannot run decorators/);
  });

  test('but not where it is only declared', () => {
    becomes('declare class A { accessor p: 1 } declare module "m" { import a = require("a"); export = a; }', '');
  });

  test('and a tolerant compile strips the rest', () => {
    const { code, diagnostics } = sweet.compile('module "m" { f(); } let a: number = 1; a', { ...STRIP, tolerant: true });
    assert.deepEqual([valueOf(code), diagnostics.length], [1, 1]);
  });
});

test('TypeScript that is CommonJS stays so when it imports macros', () => {
  const project = new Project({
    'package.json': '{}',
    'm.sjs': 'export macro sep { case { _ } => { return #{ ${ addImport("node:path", "sep") }.length }; } }',
    'named.cts': 'import { sep } from "./m.sjs";\nconsole.log(sep as number);',
    'exporting.ts': 'import { sep } from "./m.sjs";\nmodule.exports = sep as number;\nconsole.log(module.exports);',
  });
  for (const file of ['named.cts', 'exporting.ts']) assert.equal(project.node(...REGISTER, file), '1');
  // With its types it goes to TypeScript, which must still take it for a module.
  const kept = sweet.compile('import { sep } from "./m.sjs"; module.exports = 1;', { filename: project.path('a.cts') });
  assert.match(kept.code, /export \{ \}/);
});
