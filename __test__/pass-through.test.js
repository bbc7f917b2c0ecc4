// With `passThrough` and `keepLayout`, the bodies of functions, classes and object types without macros are not parsed. That
// must change nothing but which tool finds their syntax errors.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const vm = require('node:vm');
const { compile } = require('sweet-rs');
const { expansionOf } = require('./scopes/expand.js');
const { randomProgram, sourceOf } = require('./scopes/generate.js');

const ONE = 'macro one { rule {} => { 1 } }\n';
const TEMPORARY = 'macro temporary { rule {} => { var tmp = outer; } }\n';
const lifting = (value) => `macro lifted { case { _ } => { return [lift(#{ ${value} })].flat(); } }\n`;

const outputOf = (source, options) => {
  const { code, sourceMap } = compile(source, { filename: 'a.js', keepLayout: true, sourceMap: true, ...options });
  return { code, sourceMap };
};

function assertSame(source, filename = 'a.js') {
  const passed = outputOf(source, { filename, passThrough: true });
  assert.deepEqual(passed, outputOf(source, { filename }), source.slice(0, 2000));
  return passed.code;
}

test('a syntax error in such a body is left to the next tool, and any other is not', () => {
  const broken = 'function f() { return 1 +; }';
  assert.equal(outputOf(`${ONE}${broken} one`, { passThrough: true }).code.trim(), `${broken} 1`);
  for (const options of [{}, { passThrough: true, keepLayout: false }, { passThrough: true, stripTypes: true }])
    assert.throws(() => outputOf(`${ONE}${broken} one`, options), SyntaxError);
  assert.throws(() => outputOf(`${ONE}function f() { return one +; }`, { passThrough: true }), SyntaxError);
});

test('a use without its macro still gets its hint', () => {
  const hints = {
    'mtach (x) { 1 => 2 }': /did you mean the macro `match`/,
    'x |> f': /`\|>` needs `import/,
    'attempt x': /`attempt` needs `import/,
  };
  for (const [use, hint] of Object.entries(hints)) {
    const source = `import { match } from "sweet-rs/macros";\nfunction f() { g(() => { return ${use}; }); }`;
    assert.throws(() => outputOf(source, { filename: __filename, passThrough: true }), hint);
  }
});

test('a word of the definitions opens a body only where it defines something', () => {
  const broken = 'function f(operator) { const syntax = operator +; }';
  assert.equal(outputOf(`${ONE}${broken} one`, { passThrough: true }).code.trim(), `${broken} 1`);
  for (const definition of ['macro two { rule {} => { 2 } }', 'let two = macro { rule {} => { 2 } }', 'syntax two = () => #`2`;'])
    assert.match(assertSame(`${ONE}function f() { return () => { ${definition}\nreturn two; }; }`), /return 2;/);
});

test('a body with wide characters and any line ends has the same map, which is ASCII', () => {
  const source = `${ONE}one; function f() { g("😀é", é);\r\n\n  return <a b="ü">{\`x\r${'${é}'}\`}<b/></a>;\u2028h(); } one`;
  assertSame(source, 'é.jsx');
  const { sourceMap } = outputOf(source, { filename: 'é.jsx', passThrough: true });
  assert.match(sourceMap, /^[ -~]+$/);
  assert.deepEqual([JSON.parse(sourceMap).sources, JSON.parse(sourceMap).sourcesContent], [['é.jsx'], [source]]);
});

const RENAMES = {
  'a global that a variable of a template would capture': [`${TEMPORARY}temporary\nfunction f() { return tmp; }`, /var tmp\$1/],
  'a variable that hides what a template means': [
    `${TEMPORARY}function f(outer) { temporary; return () => { return { outer /* a */ }; /* b */ }; }`,
    /\{ outer: outer\$1 \/\* a \*\/ \}; \/\* b \*\/ \}/,
  ],
  'a class': [`${TEMPORARY}function f(outer) { temporary; return class { a = outer; /* b */ }; }`, /a = outer\$1; \/\* b/],
  'object types': [
    `${TEMPORARY}function f(outer) { temporary; interface I { a: typeof outer } let b: { c: typeof outer }; }`,
    /a: typeof outer\$1 .* c: typeof outer\$1/,
    'a.ts',
  ],
  'a component': [`${TEMPORARY.replace('outer', 'Outer')}(Outer) => { temporary; return () => { return <Outer>a</Outer>; }; }`, /<\/Outer\$1>/, 'a.jsx'],
  'a private name': [
    'macro field { rule { () } => { #x = 1; } }\nclass A { #x = 2; m() { return class { field() n(a) { return a.#x; } }; } }',
    /#x\$1/,
  ],
  'a parameter property': [`${TEMPORARY.replace('var tmp = outer;', 'outer')}class A { constructor(public outer, b = temporary) { f(); } }`, /this\.outer = outer\$1/, 'a.ts'],
  'a member of a merged namespace': [
    `macro member { rule {} => { export const tmp = 1; } }\nlet tmp;\nnamespace N { member }\nnamespace N { function f() { return tmp; } }`,
    /tmp\$1/,
    'a.ts',
  ],
};
for (const [name, [source, renamed, filename]] of Object.entries(RENAMES))
  test(`a body is opened for ${name}`, () => assert.match(assertSame(source, filename), renamed));

test('a body that a macro passes on is the same in each copy', () => {
  assertSame('macro twice { rule { $b } => { function a() $b function b() $b } }\ntwice { f(() => { g(/* c */); }); }');
});

test('a class is kept whole when its head changes', () => {
  const source = 'macro block { rule { { $s ... } } => { (do { $s ... }) } }\nfunction f() { class A extends (block { if (a) return; B }) { kept() {} } }';
  assert.match(assertSame(source), /kept/);
  const hidden = 'macro named { rule {} => { export const A = 1; } }\nnamed\n';
  for (const head of ['@d export', 'export @d', 'export']) assert.match(assertSame(`${hidden}${head} class A { kept() {} }`), /kept/);
});

test('a lifted value waits for what such a body needs', () => {
  const code = assertSame(`function f() { return early; }\nconst early = 5;\n${lifting('f()')}lifted;`);
  assert.equal(vm.runInNewContext(code), 5);
});

test('a file is CommonJS if only such a body says so', () => {
  const importing = 'macro added { case { _ } => { return [addImport("fs", "stat")].flat(); } }\n';
  assert.match(assertSame(`${importing}function f() { module.exports = 1; }\nadded;`), /require\("fs"\)/);
  assert.match(assertSame(`${importing}function f() { a.module = { exports: 1 }; }\nadded;`), /^import/m);
});

test('a do sees what such a body assigns', () => {
  const source = `macro block { rule { { $s ... } } => { (do { $s ... }) } }
    let n = 1;
    function bump() { n++; }
    (function () { return [n, block { bump(); if (!n) return; 0 }, n].join(); })();`;
  assert.equal(vm.runInNewContext(assertSame(source)), '1,0,2');
});

test('a body at the bottom of a very long chain is kept', () => {
  const { code } = outputOf(`${ONE}(function () { kept(); })${' + one'.repeat(110_000)}`, { passThrough: true });
  assert.match(code.slice(0, 100), /kept\(\)/);
});

test('real code comes out the same, with the same map', () => {
  const text = fs.readFileSync(require.resolve('lodash/lodash.js'), 'utf8');
  assertSame(`${ONE}${text.replaceAll('return false;', 'return !one;')}`);
  assertSame(`${TEMPORARY.replace('tmp', 'result')}temporary\n${text}`);
});

for (const mode of ['sloppy', 'typed']) {
  test(`random ${mode} scopes come out the same`, () => {
    for (let seed = 1; seed <= 150; seed++) {
      const program = randomProgram(seed, mode);
      // That drops the statements which would not be valid.
      expansionOf(program);
      const [source, filename] = [sourceOf(program), mode === 'typed' ? 'a.ts' : 'a.js'];
      assert.equal(outputOf(source, { filename, passThrough: true }).code, outputOf(source, { filename }).code);
    }
  });
}
