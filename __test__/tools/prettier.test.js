// sweet-rs/prettier, under the real Prettier.
'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const prettier = require('prettier');
const plugin = require('sweet-rs/prettier');
const { Project } = require('./project.js');
const { docSamples, factsOf, planted, projectSamples } = require('./samples.js');

const MACROS = `export macro unless { rule { ($test:expr) $body:block } => { if (!$test) $body } }
export macro raw { rule { { $token ... } } => { { $token ... } } }
export macro safely { rule { $s:stmt } => { try { $s } catch {} } }
export macro lazy { rule { $name:ident = $value:expr; } => { const $name = () => $value; } }
export macro last { rule { $value:expr; } => { $value; } }
export macro getter { rule { $name:ident $body:block } => { get $name() $body } }
export macro Maybe { rule { ($t:type) } => { $t | undefined } }
export macro sum { rule { ($a $b) } => { $a + $b } }
export macro width { case { _ ($e:expr) } => { return #{ \${ sourceText(#{ $e }).length } }; } }
`;
const IMPORT = `import { match, assert, (|>) } from "sweet-rs/macros";
import { unless, raw, safely, lazy, last, getter } from "./macros.sjs";
import { Maybe, sum, width } from "./macros.sjs";
`;
const project = new Project({ 'macros.sjs': MACROS });

const format = (text, filepath, options) => prettier.format(text, { filepath, plugins: [plugin], ...options });

describe('the layout', () => {
  for (const [name, text, expected, options, file = 'main.js'] of [
    ['around and inside a use', "if(a){unless (n>0) {\nf( 'x' )}}", 'if (a) {\n  unless (n > 0) {\n    f("x");\n  }\n}'],
    ['arms', "x=match (a) {\n      [] => 'none', // why\n\n\n [ b ] => ({b})\n   }", 'x = match (a) {\n  [] => "none", // why\n\n  [ b ] => ({ b })\n};'],
    ['a long use as the only argument', 'const codes = util.toEnum(match (a) {\n1 => "one",\n_ => "many",\n})', 'const codes = util.toEnum(\n  match (a) {\n    1 => "one",\n    _ => "many",\n  },\n);'],
    ['a pipeline', 'x=a|>f\n      |>(y=>y+1)', 'x = a |> f\n  |> ((y) => y + 1);'],
    ['placeholders', 'x=a|>f( %,b%2 )|>%%2|>[`${%}`,(%).b,%|>g( % )]', 'x = a |> f(%, b % 2) |> % % 2 |> [`${%}`, (%).b, % |> g(%)];'],
    ['tokens that no class took', 'raw {\nf( a,\nb )\n        .g(`x\n y`)\nunless (a>1) {b}\n}', 'raw {\n  f( a,\n    b )\n    .g(`x\n y`)\n  unless (a > 1) {\n    b;\n  }\n}'],
    ['a statement', 'safely f( 1 )\nsafely let  a=1\nsafely if(a){b}', 'safely f(1);\nsafely let a = 1;\nsafely if (a) {\n  b;\n}'],
    ['types and members', 'class A{a:Maybe(B< 1 >);getter b {return this.#c}\n#c=1}', 'class A {\n  a: Maybe(B<1>);\n  getter b {\n    return this.#c;\n  }\n  #c = 1;\n}', {}, 'main.ts'],
    ['JSX', 'x=<a   b={c|>f}>{match (d) { _ => <e   /> }}</a>', 'x = <a b={c |> f}>{match (d) { _ => <e /> }}</a>;', {}, 'main.tsx'],
    ['jumps out of a block', 'function*g(){l:for(;;){unless (yield 1) {continue l}}}', 'function* g() {\n  l: for (;;) {\n    unless (yield 1) {\n      continue l;\n    }\n  }\n}'],
    ['statements after a block', 'unless (a) {}f( )\nunless (a) {}\n[1].map( f )', 'unless (a) {}\nf();\nunless (a) {}\n[1].map(f);'],
    ['parentheses around a use', 'x=(sum(1 2))*f((sum(1 2)))', 'x = (sum(1 2)) * f(sum(1 2));'],
    ['an exported use', 'export lazy a = 1+1;let  b', 'export lazy a = 1 + 1;\nlet b;'],
    ['a definition', 'function f(){\nmacro m {\n       rule {$a  $b}=>{$a}\n}\n"use strict"\n}', 'function f() {\n  macro m {\n    rule {$a  $b}=>{$a}\n  }\n  "use strict";\n}'],
    ['imports and exports', "import {a} from 'node:fs' for syntax\nexport {(|>) as pipe}", 'import { a } from "node:fs" for syntax;\nexport { (|>) as pipe };', {}, 'main.sjs'],
    ['what a macro quotes stays', "assert(a>0, 'no')", 'assert(a>0, "no");'],
    ['only the use that minds stays', 'f( width(a+b) );unless (a+b) {}x=a|>f', 'f(width(a+b));\nunless (a + b) {}\nx = a |> f;'],
    ['prettier-ignore', '// prettier-ignore\nf(  ()=>{unless (a+b) {} g( )});\nh( )', '// prettier-ignore\nf(  ()=>{unless (a+b) {} g( )});\nh();'],
    ['a name like a mask', 'let $m0$=a|>f', 'let $m0$ = a |> f;'],
    ['without semicolons', 'f();\n[1]|>f;\n(a|>f).b();const c=last 1+1;\nlazy d = 2;', 'f()\n;[1] |> f\n;(a |> f).b()\nconst c = last 1 + 1;\nlazy d = 2;', { semi: false }],
    ['tabs and CRLF', 'raw {\r\n  a\r\n}', 'raw {\r\n\ta\r\n}\r', { useTabs: true, endOfLine: 'crlf' }],
  ]) {
    it(name, async () => {
      const once = await format(IMPORT + text, project.path(file), options);
      assert.equal(once.split('\n').slice(3).join('\n'), `${expected}\n`);
      assert.equal(await format(once, project.path(file), options), once);
    });
  }

  it('a script block', async () => {
    const text = (body) => `<script>\n  import { unless } from "./macros.sjs";\n  unless (a) {${body}}\n</script>\n`;
    assert.equal(await format(text('f( )'), project.path('main.vue'), { vueIndentScriptAndStyle: true }), text('\n    f();\n  '));
  });

  it('a file whose macros do not compile is refused, with the place', async () => {
    await assert.rejects(format(`${IMPORT}unless (a) 1`, project.path('main.js')), /expected block, found `1` \(4:12\)/);
    await assert.rejects(format('import { m } from "./none.sjs";\nm (a)\n{}', project.path('main.js')), /cannot find the module/);
  });

  it('the command line finds the plugin', () => {
    project.write({ '.prettierrc': '{ "plugins": ["sweet-rs/prettier"] }', 'cli.sjs': 'macro m { rule {} => { 1 } }\nf( m )' });
    assert.equal(project.run(process.execPath, [require.resolve('prettier/bin/prettier.cjs'), 'cli.sjs']), 'macro m { rule {} => { 1 } }\nf(m);');
  });
});

describe('a file without macros', () => {
  for (const [file, text, options] of [
    ['a.tsx', 'const macro=<T,>(a:T)=><b   c="d">{css`a{b:c}`}</b>'],
    ['a.js', '// @flow\nopaque type A=?string;f<T>(1)'],
    ['deep.js', `x = ${'!'.repeat(600)}a`],
    ['a.js', 'export  a from "b"'],
    ['a.js', 'let  a;let  b', { rangeStart: 7 }],
    ['a.md', '```js\nlet  a\n```\n\n```js\nmacro m { rule {} => { 1 } }\nlet  a\n```'],
  ]) {
    it(`${file} comes out as without the plugin`, async () => {
      assert.equal(await format(text, file, options), await format(text, file, { ...options, plugins: [] }));
    });
  }

  it('goes to an earlier plugin', async () => {
    const babel = { ...require('prettier/plugins/babel').parsers.babel, preprocess: (text) => text.replace('a', 'b') };
    assert.equal(await format('a', 'a.js', { plugins: [{ parsers: { babel } }, plugin] }), 'b;\n');
  });
});

describe('formatting keeps the expansion and the comments, and is idempotent', () => {
  const STYLES = [{}, { semi: false, singleQuote: true, useTabs: true, printWidth: 50 }];
  const REAL = ['three/src/math/Ray.js', 'lodash/debounce.js', 'rxjs/src/internal/Subscription.ts', 'rxjs/src/internal/operators/timeout.ts'];

  for (const [name, samples, least] of [['the docs', docSamples, 50], ['the examples', projectSamples, 20], ['real code', () => REAL.map(planted), 4]]) {
    it(`in ${name}`, async () => {
      let count = 0;
      for (const { text: original, filename } of samples()) {
        const style = STYLES[count++ % 2];
        // A file that the plugin gave up on would hold trivially.
        const text = `${original}\n;void   0`;
        const once = await format(text, filename, style);
        assert.match(once, /void 0;?\n$/);
        assert.deepEqual(factsOf(once, filename), factsOf(text, filename));
        assert.equal(await format(once, filename, style), once);
      }
      assert(count >= least, `only ${count}`);
    });
  }
});
