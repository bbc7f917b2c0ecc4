// The classes for the parts of modules, classes and functions, and macros for tags.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze, compile, trace } = require('sweet-rs');
const { check, refuses } = require('./support.js');

const squeezed = (source, filename, options) =>
  compile(source, { filename, ...options }).code.replace(/\s+/g, ' ').trim();

test('an item is one statement, import or export, and is complete wherever it lands', () => {
  const swap = 'macro swap { rule { $a:item $b:item } => { $b $a } }\n';
  for (const keepLayout of [false, true]) {
    assert.match(
      squeezed(`${swap}swap import a from "a"\n/** Doc. */ @sealed export default class B {}`, 'a.ts', { keepLayout }),
      /^\/\*\* Doc\. \*\/ (@sealed export default|export default @sealed) class B \{ ?\} import a from "a";$/,
    );
    assert.equal(squeezed(`${swap}swap export const a = 1\nexport default a`, 'a.js', { keepLayout }), 'export default a; export const a = 1;');
  }
  refuses(`${swap}swap export 1`, /swap: expected/);
});

test('members and parameters can be put in another order', () => {
  check(
    `macro flip { rule { { $a:member $b:member } } => { class { $b $a } } }
     Object.keys(new (flip { a = 1
       b = 2 })()).length + Object.keys(new (flip { a; b })()).join("")`,
    '2ba',
  );
  check('macro flip { rule { ($a:param, $b:param) $body } => { (($b, $a) => $body) } } flip (a = b, { b }) { return a }({ b: 3 })', 3);
  refuses('macro m { rule { ($a:param) } => { } } m(1)', /expected (a )?parameter/);
});

test('a macro or a class that is called item is still its own', () => {
  check('macro item { rule { [$x:item] } => { $x + 1 } rule { 0 } => { 0 } } item [[0]]', 2);
  check('macroclass param { pattern { rule { $a + $b } } } macro m { rule { $p:param } => { $p$b } } m 1 + 2', 2);
});

test('what a macro puts beside a comparison, or into a function, keeps its meaning', () => {
  const greater = 'macro gt { rule { ($a:expr, $b:expr) } => { $a > $b } }\n';
  assert.equal(squeezed(`${greater}f(x < y, gt(y, (x)))`, 'a.ts', { keepLayout: true }), 'f((x < y), y > (x))');
  const lazy = 'macro lazy { rule { ($s:stmt) } => { (() => { $s }) } }\n';
  for (const source of ['async function f() { lazy(await (g())) }', 'function* f() { lazy(yield [1]) }', 'async function f() { lazy(for await (a of b);) }'])
    refuses(lazy + source, /the macro `lazy` puts it in a function that is not/);
});

const TAGS = `
  macro Twice { case jsx { $element } => { const [child] = toAst(#{ $element }).children; if (!child) throw new Error('no child'); return #{ [\${child}, \${child}] }; } }
  macro Boxed { rule jsx { $element } => { <div>{$element}</div> } rule { ($e:expr) } => { [$e] } }
  macro Plain { rule { } => { 1 } }`.replaceAll('\n', ' ');

test('a tag is a use as an operand, a child and the value of an attribute', () => {
  for (const keepLayout of [false, true]) {
    const expands = (source, expected) =>
      assert.equal(squeezed(`${TAGS}\n${source}`, 'a.jsx', { keepLayout }).replaceAll(' />', '/>'), expected);
    expands('f(<Twice><a/></Twice>);', 'f([<a/>, <a/>]);');
    expands('<p x=<Twice><a/></Twice>>a <Twice><b/></Twice>!</p>;', '<p x={[<a/>, <a/>]}>a {[<b/>, <b/>]}!</p>;');
    expands('<><Boxed/></>; Boxed(1);', '<><div>{<Boxed/>}</div></>; [1];');
    expands('<Plain><Twice.Other/></Plain>;', '<Plain><Twice.Other/></Plain>;');
    expands('(Twice) => <Twice/>;', '(Twice) => <Twice/>;');
  }
});

test('a hole may name a tag, which the same hole closes', () => {
  const wrap = (element) => `macro wrap { case { _ ($name ...) } => { const tag = #{ $name ... }, id = makeIdent("id", null); return #{ ${element} }; } }\n`;
  const element = '<${ tag } ${ id }="a">it\'s <${tag}.B>{${ 1 }}</${ tag }.B></${tag}>';
  for (const keepLayout of [false, true])
    assert.equal(
      squeezed(`${wrap(element)}wrap(ui.A); wrap(A)`, 'a.jsx', { keepLayout }).replace(/;$/, ''),
      `<ui.A id="a">it's <ui.A.B>{1}</ui.A.B></ui.A>; <A id="a">it's <A.B>{1}</A.B></A>`,
    );
  assert.equal(squeezed('syntax p = (ctx) => { const tag = ctx.next().value; return #`<${tag}>a</${tag}>`; };\np b', 'a.jsx'), '<b>a</b>;');
  refuses(`${wrap('<${ tag }>a</${ id }>')}wrap(A)`, /expected `<\/\$\{ tag \}>`, found `<\/\$\{ id \}>`/, { filename: 'a.jsx' });
  assert.equal(squeezed('<${...a}>b</$>', 'a.jsx'), '<$ {...a}>b</$>;');
});

test('a tag is a step, and its failure stays inside it', () => {
  assert.equal(trace(`${TAGS}\n<p><Boxed/></p>`, { filename: 'a.jsx' }).steps.length, 1);
  refuses(`${TAGS}\nTwice(1)`, /`Twice` can only be the tag of an element/, { filename: 'a.jsx' });
  const { code, diagnostics, uses } = analyze(`${TAGS}\nexport const a = <p><Twice/> b</p>;`, { filename: 'a.jsx' });
  assert.deepEqual([code.trim(), diagnostics.length, uses.length], ['export const a = <p>{__failed_use} b</p>;', 1, 1]);
});
