'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { analyze, compile } = require('sweet-rs');
const { caseMacro, check, makeProject, refuses, valueOf } = require('./support.js');

const ONCE = 'macro once { case { _ ($e:expr) } => { return #{ ${lift(#{ $e })} }; } }\n';

test('a lifted value stands after directives and imports, and moves no line', () => {
  const source = `"use client";\nimport a from "a"; // note\n${ONCE}\n/** Doc. */\nfunction f() {\n  return once(a( 1 ));\n}\n`;
  assert.equal(
    compile(source, { keepLayout: true }).code,
    '"use client";\nimport a from "a"; // note\nconst lifted$1 = a( 1 );\n\n/** Doc. */\nfunction f() {\n  return lifted$1;\n}\n',
  );
  for (const keepLayout of [false, true])
    assert.match(compile(`// @ts-nocheck\nf();\n${ONCE}once(1);`, { keepLayout }).code, /^\/\/ @ts-nocheck\n/);
});

test('a lifted value comes after what it needs, and may use macros and other such values', () => {
  for (const keepLayout of [false, true]) {
    check(`${ONCE}const size = 2; const f = () => once([size, once(size + 1)]); [f(), f() === f()]`, [[2, 3], true], { keepLayout });
    check(`${ONCE}const early = f(); function f() { return once(() => late) } const late = 1; early()`, 1, { keepLayout });
    check(`${ONCE}const K = 1; function k() { return j() } function j() { return K } once(k())`, 1, { keepLayout });
    const block = 'macro block { rule { { $s ... } } => { (do { $s ... }) } }';
    check(`${ONCE}function f() { ${block} return once(block { const a = 2; a * a }) } f()`, 4, { keepLayout });
  }
});

test('a lifted value comes after an `import =` that it names', () => {
  const { code } = compile(`${ONCE}import fs = require("fs"); f(once(fs.a));`, { filename: 'a.cts' });
  assert.match(code, /^import fs = require\("fs"\);\nconst lifted\$1 = fs\.a;/);
});

test('a lifted value cannot use what is local', () => {
  for (const [local, source] of [
    ['size', 'const f = (size) => once([size]);'],
    ['late', '{ once(() => late); let late; }'],
    ['this', 'function f() { once(this.a) }'],
    ['arguments', 'function f() { once(() => arguments) }'],
  ]) {
    const { line, column } = refuses(ONCE + source, new RegExp(`\`${local}\` is local`));
    assert.deepEqual([line, column], [2, source.indexOf(local, source.indexOf('once')) + 1]);
  }
  refuses(`${ONCE}const a = 1, b = once(a + 1);`, /`a` has no value yet/);
  refuses(`${ONCE}async function f() { once(await g()) }`, /await|expected/);
  check(`${ONCE}const f = (a) => once(function (a) { return [a, typeof this] }); f(1)(2)[0]`, 2);
});

test('a key is shared within one macro module, and what is only tried is not declared', (t) => {
  const counter = (name) => `export macro ${name} { case { _ } => { return #{ ++\${lift(#{ { n: 0 } }, "count")}.n }; } }`;
  const folder = makeProject(t, { 'a.sjs': `${counter('a')}\n${counter('also')}`, 'b.sjs': counter('b') });
  const source = 'import { a, also } from "./a.sjs"; import { b } from "./b.sjs"; [a, also, b, a]';
  check(source, [1, 2, 1, 3], { filename: path.join(folder, 'main.js') });
  assert.doesNotMatch(compile(`${ONCE}macro drop { rule { ($e:expr) } => { 0 } } drop(once(boom()))`).code, /boom/);
});

test('compile-time code has lifted values and imports of its own', () => {
  const base = 'macro base { case { _ } => { return #{ ${addImport("node:path", "basename")} }; } }\n';
  check(`${ONCE}${base}${caseMacro('', 'const name = base(once("a/" + "b")); return #{ ${name} };')}m`, 'b');
});

test('a checker finds the text of a lifted value', () => {
  const source = `${ONCE}function f() { return once(wrong.name) }`;
  const { code, ranges } = analyze(source);
  const at = code.indexOf('wrong.name');
  const range = ranges.find(({ code }) => code.start <= at && at < code.end);
  assert.deepEqual([range.kind, range.source.start + at - range.code.start], ['verbatim', source.indexOf('wrong.name')]);
});

test('an import is added once, in the form of the file', () => {
  const imports = ['"a", "x"', '"a", "x"', '"./my-lib.js", "default"', '"c", "*"', '"d", "odd name"'];
  const macro = caseMacro('', `addImport("./a.css"); addImport("unused", "y"); return #{ [${imports.map((each) => `\${addImport(${each})}`)}] };`);
  assert.deepEqual(compile(`${macro}m; m;`).code.split('\n').slice(0, 6), [
    'import { x as x$1 } from "a";',
    'import lib$1 from "./my-lib.js";',
    'import * as c$1 from "c";',
    'import { "odd name" as name$1 } from "d";',
    'import "./a.css";',
    '[x$1, x$1, lib$1, c$1, name$1];',
  ]);
  for (const [source, filename] of [['m', 'a.cjs'], ['module.exports = m', 'a.js']])
    assert.match(compile(macro + source, { filename }).code, /^const x\$1 = require\("a"\)\.x;\n(.*\n){3}require\("\.\/a\.css"\);/);
});

test('in CommonJS, a default is that of an ES module, or else the whole', () => {
  const macro = caseMacro('', 'return #{ ${addImport("lib", "default")} };');
  for (const keepLayout of [false, true]) {
    const { code } = compile(`${macro}module.exports = m;`, { filename: 'a.cjs', keepLayout });
    const defaultOf = (exported) => {
      const module = {};
      new Function('module', 'require', code)(module, () => exported);
      return module.exports;
    };
    assert.equal(defaultOf({ __esModule: true, default: 42 }), 42);
    for (const whole of [{ __esModule: true, named: 1 }, { default: 1 }, 'text', null]) assert.equal(defaultOf(whole), whole);
  }
});

test('an added name can be a tag', () => {
  const macro = caseMacro('', 'letstx $tag = [addImport("ui", "icon")]; return #{ <$tag>a</$tag> };');
  for (const keepLayout of [false, true]) {
    const { code } = compile(`${macro}export default m`, { filename: 'a.jsx', keepLayout });
    assert.match(code, /import { icon as icon\$1 } from "ui";\s+const Icon\$1 = icon\$1;\s+export default <Icon\$1>a<\/Icon\$1>/);
  }
});

const FIND = `macro find { case { _ ($name ...) } => {
  const found = declarationOf(#{ $name ... });
  const file = found && require("node:path").basename(found.file);
  return #{ seen.push(\${found && \`\${found.node.type} \${file}:\${locationOf(found.node).line}\`}) };
} }`.replaceAll('\n', ' ');

function found(t, source, files = {}) {
  const filename = path.join(makeProject(t, files), 'main.ts');
  const { code, dependencies } = compile(`${FIND} ${source}`, { filename });
  const seen = Array.from(code.matchAll(/seen\.push\((.*?)\)/g), ([, each]) => valueOf(each));
  return Object.assign(seen, { dependencies: dependencies.map((each) => path.basename(each)).sort() });
}

test('declarationOf finds the nearest declaration', (t) => {
  const source = `interface T {} const a = 1, { b: [c] } = x, v = function v2() {};
    function f<T>(a: Map<string, T>, { d }) { find(T); find(a); find(d); find(c); { find(c); class c {} } }
    const g = (a) => find(a), h = find(a), i = <U,>(e: U): U => find(U);
    for (const a of []) find(a); try {} catch (a) { find(a) }
    class K<T> { m(a) { find(a); find(T) } }
    switch (a) { case 1: find(a) } find(T); find(v2); find(missing); find(N.Inner); find(f);
    namespace N { export enum Inner {} }`;
  assert.deepEqual([...found(t, source)], [
    'TSTypeParameter main.ts:2', 'Identifier main.ts:2', 'ObjectPattern main.ts:2', 'VariableDeclaration main.ts:1', 'ClassDeclaration main.ts:2',
    'Identifier main.ts:3', 'VariableDeclaration main.ts:1', 'TSTypeParameter main.ts:3',
    'Identifier main.ts:4', 'Identifier main.ts:4', 'Identifier main.ts:5', 'TSTypeParameter main.ts:5',
    'VariableDeclaration main.ts:1', 'TSInterfaceDeclaration main.ts:1', null, null, 'TSEnumDeclaration main.ts:7', 'FunctionDeclaration main.ts:2',
  ]);
});

test('declarationOf gives the keyword, inside the declaration too', () => {
  const source = `macro keyword { case { _ ($name:ident) } => { return #{ \${ declarationOf(#{ $name }).keyword } }; } }
    declare const enum A {} export enum B {} export default abstract class C { m() { return keyword(C) } }
    async function* d(e) { let [f] = e; return [keyword(A), keyword(B), keyword(d), keyword(e), keyword(f)] }`;
  assert.deepEqual(compile(source, { filename: 'a.ts' }).code.match(/"[^"]*"|null/g), ['"class"', '"const enum"', '"enum"', '"function"', 'null', '"let"']);
});

test('declarationOf gives no outer declaration where a nearer one is meant', (t) => {
  const source = `const a = 1; macro given { rule { $name $body } => { { let $name; $body } } }
    function f() { if (x) { try { var a } catch {} } find(a) } function g() { for (var a of []); find(a) }
    function h() { { let a } (function () { var a }); function i() { var a } find(a) }
    const k = { l: class a {}, n: find(a) }; use(function a() {}, find(a));
    given a { find(a) } given b { find(a) }`;
  const outer = 'VariableDeclaration main.ts:1';
  assert.deepEqual([...found(t, source)], [
    'VariableDeclaration main.ts:2', 'Identifier main.ts:2', outer, outer, outer, null, outer,
  ]);
  for (const operand of ['function a() { find(a) }', 'class a { m() { find(a) } }'])
    assert.throws(() => found(t, `const a = 1, b = ${operand};`), /has a use that needs that declaration/);
});

test('declarationOf tells bodies from objects, and knows where a function ends', (t) => {
  // The declaration that is meant starts the second line, and all after it is on the third.
  for (const [before, meant, after, type = 'Identifier'] of [
    ['class K { constructor(', '@In() private readonly a: number', ') { find(a) } }'],
    ['function f(', '...a', '): X<Y<u>> { if (a) { find(a) } }', 'RestElement'],
    ['function f(): X<u> {', 'let a = 1;', 'if (!a) { find(a) } }', 'VariableDeclaration'],
    ['function f(', 'a', ') { switch (x) { case 1: { if (a) { find(a) } } } }'],
    ['function f(', 'a', ') { l: { { while (a) { find(a) } } } }'],
    ['class K { m(a: T): A<B> {} v(', 'a: U', '): A<B> { find(a) } }'],
    ['class K { m(a): { b: 1 }[] {} "v"(', 'a', ') { find(a) } }'],
    ['function f<T extends { b: X<1> }>(', 'a', ') { find(a) }'],
    ['class K { m<T = X<1>>(', 'a', ') { find(a) } }'],
    ['f(1, { m(', 'a', ') { find(a) } });'],
    ['export default { m(', 'a', ') { find(a) } };'],
    ['x = c ? { l: 1 } : { m(', 'a', ') { find(a) } };'],
    ['function f(a) {} function g(', 'a', ') { find(a) }'],
    ['function f(', 'a', ') { try {} catch (a) {} finally { find(a) } }'],
    ['function f(', 'a', ') { x = c ? a => 1 : find(a); }'],
    ['x = c ? (', 'a', ') => d ? 1 : find(a) : 2;'],
    ['function f() { if (x) return', 'let a = 1', 'find(a) }', 'VariableDeclaration'],
    ['namespace N {', 'export const a = 1', '} namespace N { find(a) }', 'VariableDeclaration'],
  ]) {
    const source = `const a = 0; ${before}\n${meant}\n${after}`;
    assert.deepEqual([...found(t, source)], [`${type} main.ts:2`], source);
  }
});

test('declarationOf gives only what a module exports under that name', (t) => {
  const source = `\n/// <reference path="all.d.ts" />
    import type { A, Own } from "./bundle.js"; import type { B } from "./index.js"; import type { C } from "icon:a";
    find(A); find(Own); find(B); find(C);`;
  const seen = found(t, source, {
    'bundle.d.ts': 'interface A {} interface Own {}\ntype A$1 = 1; export { A$1 as A };',
    'index.ts': 'export { B } from "./gone.js"; export * from "./b.js";',
    'b.ts': 'export interface B {}',
    'all.d.ts': 'declare module "*" { interface C {} }\ndeclare module "icon:*" { interface C {} }',
  });
  assert.deepEqual([...seen], ['TSTypeAliasDeclaration bundle.d.ts:2', null, null, 'TSInterfaceDeclaration all.d.ts:2']);
});

test('declarationOf follows every form of import and export, into packages too', (t) => {
  const seen = found(
    t,
    `import D, { type A, B as C, loop } from "./index.js"; import type * as all from "./index"; import { P } from "p"; import { G } from "./gone"; import Q, { FC } from "q";
     find(A); find(C); find(D); find(all.inner.A); find(P); find(loop); find(G); find(FC); find(Q.FC);`,
    {
      'index.ts': 'export * from "./index.js"; export * from "./a.js"; export * as inner from "./a.js";\nimport X from "./b"; export type { X as B }; export default X;',
      'a.ts': 'type Hidden = 1\nexport type A = <T>(a: T) => T',
      'b.ts': '\n\nexport default abstract class Base {}',
      'node_modules/p/package.json': '{ "exports": { "types": "./types.d.ts", "default": "./p.js" } }',
      'node_modules/p/p.js': '',
      'node_modules/@types/q/index.d.ts': 'export = Q;\ndeclare namespace Q { interface FC {} }',
      'node_modules/p/types.d.ts': 'export declare const P: number;',
    },
  );
  assert.deepEqual([...seen], [
    'TSTypeAliasDeclaration a.ts:2', 'ClassDeclaration b.ts:3', 'ClassDeclaration b.ts:3', 'TSTypeAliasDeclaration a.ts:2',
    'VariableDeclaration types.d.ts:1', null, null, 'TSInterfaceDeclaration index.d.ts:2', 'TSInterfaceDeclaration index.d.ts:2',
  ]);
  assert.deepEqual(seen.dependencies, ['a.ts', 'b.ts', 'index.d.ts', 'index.ts', 'types.d.ts']);
});

test('declarationOf can be told what to look for, and says what it cannot do', () => {
  const ask = (expression, rest) => `${caseMacro('($n)', `const n = #{ $n }; return #{ \${${expression}} };`)}${rest}`;
  const options = { filename: 'main.ts', stripTypes: true };
  const both = 'const A = 1; interface A {} interface A { b: 1 } m(A)';
  check(ask('[declarationOf(n).merged.length, declarationOf(n, { meaning: "value" }).node.kind].join()', both), '1,const', options);
  assert.match(compile(ask('declarationOf(n, { follow: false }).node.type', 'import { a } from "gone"; m(a)')).code, /"ImportDeclaration"/);
  refuses(ask('declarationOf(n).node.type', 'const a = m(a);'), /the declaration of `a` has a use that needs that declaration/);
  refuses(ask('declarationOf(n)', 'm(1)'), /declarationOf takes a name/);
});
