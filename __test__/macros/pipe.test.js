// The placeholder of `|>`, and of any operator that asks for one.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const sweet = require('sweet-rs');
const { evaluate, expand, refuses } = require('./support.js');

const gives = (source, value) => assert.deepEqual(evaluate(source), value, source);
const STRAY = /found `%`; it stands for a value only in the right operand of `\|>`/;

test('% is the value wherever an operand may start', () => {
  gives('3 |> %', 3);
  gives('3 |> [%, -%, !%, typeof %, %.toFixed(), %?.a, { a: %, [%]: 1 }, ...[%], `<${%}>`]', [3, -3, false, 'number', '3', undefined, { a: 3, 3: 1 }, 3, '<3>']);
  gives('Array |> new %(2) |> %.length |> (% > 1 ? % : 0)', 2);
  gives('Math.abs |> %(-1)', 1);
  gives('[1] |> (() => { if (%) %.push(2); for (const n of %) {} %.push(3); return %; })()', [1, 2, 3]);
  gives('1 |> new (class { a = %; b(c = %) { return c + this.a; } })().b()', 2);
  gives('(1 |> n => n + %)(2)', 3);
});

test('after an operand % is the remainder', () => {
  gives('7 |> % % 4 |> 8 % % |> [% % %]', [0]);
  gives('let i = 5; const o = { in: 7 }; 2 |> ((n) => [n % 2, (n) % 2, i++ % 2, o.in % 2, o["in"] % 2, `3` % 2])', [0, 0, 1, 1, 1, 1]);
});

test('/ and < after a placeholder are operators, and after a remainder they start an operand', () => {
  gives('12 |> % / 2 / 3 |> [%/2, % % % / 2, % < 3, 1 % /a/.lastIndex, 1%/ a/.lastIndex]', [1, 0, true, NaN, NaN]);
  gives('macro % { rule { $pattern } => { $pattern.source } } % /a/', 'a');
  assert.match(expand('x |> %<b && c>d;', 'main.jsx').code, /topic < b && c > d/);
});

test('a macro takes a regular expression or an element that touches a %', () => {
  const source = 'rule { $pattern } => { $pattern.source }';
  gives(`macro % { ${source} } [%/a/, % / b/, 1 |> (() => %/c/g)]`, ['a', ' b', 'c']);
  gives(`let (^) = macro { ${source} }\n^/a/`, 'a');
  gives('macro m { rule { (% $pattern) } => { $pattern.source } } 1 |> String; m(%/a/)', 'a');
  assert.match(expand('macro % { rule { $e } => { f($e) } } %<a>it\'s</a>;', 'main.jsx').code, /f\(<a>it's<\/a>\)/);
  gives('12 |> [%/2/3, (() => { 0; return %/4/3; })()]', [2, 1]);
  gives('operator each 3 left { $list, $f } => #{ $f } with ^ as $item => #{ $list.map(($item) => $f) }\n[12] each (^/2/3)', [2]);
});

test('% cannot be assigned to in a pattern either', () => {
  const steps = ['([%] = y)', '([...%] = y)', '({ a: % = 1 } = y)', '({ ...% } = y)', '((%) = 1)', '(%)++', '(() => { for (% of y); })'];
  for (const step of steps) refuses(`x |> ${step};`, /`%` is a value, and no variable/, '%');
  gives('[0] |> ([%[0], %.more = 2] = [1], [...%, %.more])', [1, 2]);
});

test('a step with % is evaluated after the value, and that once', () => {
  gives('const seen = [], note = (x) => (seen.push(x), x); note(1) |> [note(2), %, %] |> note(3) + %.length; seen', [1, 2, 3]);
  gives('const seen = []; false && (seen.push(1) |> [%]); seen', []);
  gives('let n = 1; n |> [n = 2, %]', [2, 1]);
  gives('const all = []; for (let i = 0; (i |> all.push(() => %)) < 3; ) i++; all.map((f) => f())', [0, 1, 2]);
  gives('const o = { by: 2, f(n) { return n |> this.by * % + arguments.length; } }; o.f(3)', 7);
  gives('((a = 2 |> % * %) => a)()', 4);
});

test('% belongs to the nearest step', () => {
  gives('1 |> [%, % + 1 |> [%, 5 |> % * 2], %]', [1, [2, 10], 1]);
  gives('1 |> ((n) => n + 1 |> [%])', [2]);
  gives('1 |> (2 |> % + 1 ? % : 0)', 1);
  gives('1 |> (% |> String)', '1');
});

test('the name for % hides no other', () => {
  gives('const topic = "a", topic2 = "b"; 1 |> [topic, topic2, %, 2 |> [topic, topic2, %]]', ['a', 'b', 1, ['a', 'b', 2]]);
});

test('a step may await and yield', async () => {
  assert.deepEqual(await evaluate('(async () => Promise.resolve(1) |> await % |> [await %])()'), [1]);
  gives('[...(function* () { [1, 2] |> (yield* %, yield %); })()]', [1, 2, [1, 2]]);
  const later = 'macro later { rule { $e:expr } => { (async () => $e)() } }';
  assert.deepEqual(await evaluate(`${later} (() => later 1 |> await % |> [await %])()`), [1]);
  assert.throws(() => expand('function f(x) { return x |> await %; }'), /main.js:2:/);
});

test('other macros take % as an expression', () => {
  gives('2 |> match (%) { 1 => "one", n if (% > 1) => n + % } |> [match ([%, 1]) { [=== (%), _] => % }]', [4]);
  gives('match (1) { n => n |> [%] }', [1]);
  gives('macro twice { rule { ($e ...) } => { [$e ..., $e ...] } } 1 |> twice(%) |> [twice(%[0])]', [[1, 1]]);
  assert.throws(() => evaluate('1 |> match (%) { 2 => 0 }'), { message: 'No pattern fits the value of %' });
  assert.throws(() => evaluate('1 |> (() => { assert(% > 1); })()'), { message: /Assertion failed: % > 1/ });
});

test('a macro that takes % as punctuation keeps it', () => {
  const part = 'macro part { rule { ($e:expr) } => { $e } rule { ($f:ident % $n) } => { 0 } rule { [%, $n] } => { ((a) => a + $n) } }';
  gives(`${part} 1 |> part[%, 2] |> (part[%, 3])`, 6);
  gives('operator % 14 { $n } => #{ $n / 100 } 1 |> ((n) => n + % 50)', 1.5);
});

test('a template and its user each have their own %', () => {
  gives('macro pair { rule { ($e:expr) } => { (0 |> [%, $e]) } } 1 |> pair(%) |> [pair(%)]', [[0, [0, 1]]]);
  refuses('macro it { rule {} => { % } }\n1 |> String(it);', STRAY);
});

test('the code of a macro may have a step, in a hole of a template too', () => {
  gives('macro m { case { _ $x } => { return #{ $x } |> #{ [${ % }, ${ 2 |> % * % }] }; } } m 1', [1, 4]);
});

test('a macro in a step is expanded once', () => {
  const source = '1 |> f(%, 2 |> g(%, match (a) { 1 => 1, 1 => 2 }));';
  assert.equal(expand(source).diagnostics.length, 1);
  gives(`0 |> ${'[% + 1 |> '.repeat(60)}%${'][0]'.repeat(60)}`, 60);
});

test('% may stand in an element, and before types', () => {
  assert.match(expand('x |> <a b={%} {...%}>100% {%}</a>;', 'main.jsx').code, /<a b=\{topic\} \{\.\.\.topic\}>100% \{topic\}<\/a>/);
  assert.match(expand('x |> f<T>(%!, % as T, <T>%);', 'main.ts').code, /f<T>\(topic!, topic as T, <T>topic\)/);
});

test('the layout and the comments of a step are kept', () => {
  const source = 'import { (|>) } from "sweet-rs/macros";\nx |> f( /* a */ %,\n  1 /* b */ );';
  const { code } = sweet.compile(source, { filename: path.join(__dirname, 'main.js'), keepLayout: true });
  assert.match(code, /f\( \/\* a \*\/ topic,\n {2}1 \/\* b \*\/ \)/);
});

test('a % outside a step, and a mistake inside one, are errors at their place', () => {
  refuses('f(%);', STRAY, '%');
  refuses('% |> f;', STRAY, '%');
  refuses('x |> % > 1 ? % : 0;', STRAY, '%');
  for (const step of ['% = 1', 'f(%++)', 'f(--%)', '(% => 1)']) refuses(`x |> ${step};`, /`%` is a value, and no variable/, '%');
  refuses('function* g() { x |> yield %; }', /expected an operand in parentheses/, 'yield');
  refuses('x |> f(%, 1 2);', /expected `,`, found `2`/, '2');
  refuses('x |> f(%, match (a) { 1 + => 2 });', /expected `=>` after the pattern/, '+');
});

test('any operator can have a placeholder', () => {
  const each = 'operator each 3 left { $list, $f } => #{ $list.map($f) } with ^ as $item => #{ $list.map(($item) => $f) }';
  gives(`${each}\n[1, 2] each ^ ^ 3 each String`, ['2', '1']);
  gives(`${each}\n10 |> ([1, 2] each ^ * %)`, [10, 20]);
  gives('operator fn 3 { $body } => #{ () => $body } with % as $it => #{ ($it) => $body }\n[(fn % + 1)(1), (fn 5)()]', [2, 5]);
  refuses('operator fn 3 { $a } => #{ $a } with + as $it => #{ $a }', /`%` or `\^` as the placeholder/, '+');
  refuses('operator fn 3 { $a } => #{ $a } with % as it => #{ $a }', /a pattern variable/, 'it');
  refuses('operator fn 3 { $a } => #{ $a } with % as $it #{ $a }', /`=>`/, '#');
});

test('a pipeline gives no name to a function or class that has none', () => {
  const values = ['(() => 1)', '((async x => x))', 'function* () {}', 'async function () {}', 'class {}', 'class Own {}'];
  assert.deepEqual(evaluate(`[${values.map((value) => `${value} |> %.name`)}]`), ['', '', '', '', '', 'Own']);
});
