// The wording of errors is part of the interface, so it is checked in. After a deliberate change, run
// this file with UPDATE_SNAPSHOTS=1 and read the diff of misuse.snapshot.txt.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const sweet = require('sweet-rs');

const SNAPSHOT = path.join(__dirname, 'misuse.snapshot.txt');

const JOB = 'macro job { rule { { $:or($:once(name: $name:str) | $:optional(tries: $tries:num) | tag: $tag:str) (,) ... } } => { $name } }';
const FIELDS = 'macro fields { rule { ($f:field (,) ...) } => { 0 } }';

const MISUSES = {
  'a wrong token': ['macro pair { rule { ($a, $b) } => { [$a, $b] } }', 'pair(1; 2);'],
  'a wrong bracket': ['macro first { rule { [$a] } => { $a } }', 'first(1);'],
  'a group that ends early': ['macro pair { rule { ($a:expr, $b:expr) } => { [$a, $b] } }', 'pair(1);'],
  'a group that goes on': ['macro one { rule { ($a:expr) } => { $a } }', 'one(1, 2);'],
  'a use at the end of the file': ['macro one { rule { $a:expr } => { $a } }', 'one'],
  'a missing separator': ['macro all { rule { ($a:ident (,) ...) } => { 0 } }', 'all(a, b c);'],
  'a bad round of a repetition': ['macro all { rule { ($a:ident (,) ...) } => { 0 } }', 'all(a, 2, c);'],
  'a keyword for an identifier': ['macro name { rule { $a:ident } => { 0 } }', 'name class;'],
  'a broken expression': ['macro one { rule { ($a:expr) } => { $a } }', 'one(1 + * 2);'],
  'a statement for a block': ['macro forever { rule { $b:block } => { for (;;) $b } }', 'forever run();'],
  'a number for a binding': ['macro val { rule { $b:binding = $e:expr } => { const $b = $e } }', 'val 1 = 2;'],
  'a run-time name for a static one': ['macro size { rule { ($t:static) } => { 0 } }', 'size(Math);'],
  'the rule that got furthest': ['macro bind {', '  rule { [$x] } => { $x }', '  rule { ($x:ident = $e:expr) in $b:block } => { $e }', '}', 'bind (a = 1) in 42;'],
  'rules that tie': ['macro size { rule { ($n:num) } => { 0 } rule { ($s:str) } => { 0 } rule { (auto) } => { 0 } }', 'size(none);'],
  'an option and what follows it': ['macro range { rule { ($a:num $:optional(by $s:num) to $b:num) } => { 0 } }', 'range(1 until 2);'],
  'a variable that must repeat itself': ['macro same { rule { ($x $x) } => { 0 } }', 'same(a b);'],
  'what not forbids': ['macro name { rule { ($:not(self) $x:ident) } => { 0 } }', 'name(self);'],
  'the second half of and': ['macro list { rule { $:and($all & [$n:num (,) ...]) } => { $all } }', 'list [1, x];'],
  'a literal with another binding': ['const otherwise = 0;', 'macro test { rule { ($:literal(otherwise)) } => { 0 } }', 'function f(otherwise) { return test(otherwise); }'],
  'once, twice': [JOB, 'job { name: "a", name: "b" };'],
  'once, never': [JOB, 'job { tag: "a" };'],
  'optional, twice': [JOB, 'job { name: "a", tries: 1, tries: 2 };'],
  'an unknown option': [JOB, 'job { name: "a", trys: 1 };'],
  'a description': ['macro wait { rule { ($:describe("a delay such as 5 ms", $n:num ms)) } => { $n } }', 'wait(5 s);'],
  'a described class': ['macroclass field { describe "a field"; rule { $k:ident : $v:expr } }', FIELDS, 'fields(a: 1, b = 2);'],
  'a transparent class': ['macroclass field { describe "a field"; transparent; rule { $k:ident : $v:expr } }', FIELDS, 'fields(a: 1, b = 2);'],
  'a class without a description': ['macroclass field { rule { $k:ident : $v:expr } }', FIELDS, 'fields(a: 1, 2);'],
  'a macro as a class': ['macro unit { rule { km } => { 1000 } rule { m } => { 1 } }', 'macro far { rule { ($n:num $u:unit) } => { $n * $u } }', 'far(2 miles);'],
  'a failure after a cut': ['macro form { rule { (set $:cut $x:ident) } => { 0 } rule { ($any ...) } => { 1 } }', 'form(set 1);'],
  'fail': ['macro loop { rule { (forever $:fail("write while true")) } => { 0 } rule { ($n:num) } => { 1 } }', 'loop(forever);'],
  'where with a message': ['macro port { rule { ($n:num) } where (unwrapSyntax(#{ $n }) < 65536) else "a port is below 65536" => { $n } }', 'port(70000);'],
  'where without a message': ['macro even { rule { ($n:num) } where (unwrapSyntax(#{ $n }) % 2 === 0) => { $n } }', 'even(3);'],
  'an infix use that would split a call': ['macro into { rule infix { ($a ...) | $f:ident } => { $f($a ...) } }', 'String(1) into Number;'],
  'an operator without its operand': ['operator avg 12 left { $a, $b } => #{ ($a + $b) / 2 }', '1 avg;'],
  'a failure inside another macro': ['macro inner { rule { ($n:num) } => { $n } }', 'macro outer { rule { ($x) } => { inner($x) } }', 'outer(a);'],
  'a use before the definition': ['const n = next 1;', 'macro next { rule { $x } => { $x + 1 } }'],
  'a class used as a macro': ['macroclass field { rule { $k:ident } }', 'field x;'],
  'rounds that differ in number': ['macro zip { rule { ($a ...) ($b ...) } => { [$([$a, $b]) (,) ...] } }', 'zip (1 2) (3);'],
  'an unbound variable in a template': ['macro step { rule { ($:optional($n:num)) } => { 1 + $n } }', 'step();'],
  'a result that is not JavaScript': ['macro half { rule { $x } => { $x / } }', 'const n = half 4;'],

  'too few ellipses': ['macro flat { rule { ($x ...) } => { [$x] } }'],
  'too many ellipses': ['macro deep { rule { ($x) } => { f($x ...) } }'],
  'one variable at two depths': ['macro odd { rule { $:or($x | ($x ...)) } => { 0 } }'],
  'an unknown class': ['macro one { rule { $x:exprr } => { $x } }'],
  'an unknown attribute': ['macroclass field { rule { $key:ident } }', 'macro keys { rule { $f:field } => { $f$kye } }'],
  'an attribute at the wrong depth': ['macroclass list { rule { [$item ...] } }', 'macro items { rule { $l:list } => { $l$item } }'],
  'a declared attribute that a variant lacks': ['macroclass size { attributes $n; rule { $n:num } rule { auto } }'],
  'a class without its argument': ['macroclass listOf($item) { rule { [$e:$item ...] } }', 'macro m { rule { $l:listOf } => { 0 } }'],
  'a left-recursive class': ['macroclass sum { rule { $a:sum + $b:num } rule { $n:num } }', 'macro m { rule { ($s:sum) } => { 0 } }', 'm(1 + 2);'],
  'an attribute declared at another depth': ['macroclass list { attributes $item ...; rule { $item } }'],
  'a class without rules': ['macroclass nothing {}'],
  'a malformed literal set': ['literalset switches { on off }'],
  'a convention with an unknown class': ['conventions usual { $x: nope }', 'macro m { use usual; rule { $x } => { 0 } }'],
  'once outside a repeated or': ['macro m { rule { $:once(a) } => { 0 } }'],
  'describe without its text': ['macro m { rule { $:describe($x) } => { 0 } }'],
  'or without alternatives': ['macro m { rule { $:or } => { 0 } }'],
  'bind without a value': ['macro m { rule { $:bind($x) } => { 0 } }'],
  'an unknown literal set': ['macro m { use missing; rule { a } => { 0 } }'],
  'a misspelt rule': ['macro m { rule { a } => { 0 } rul { b } => { 1 } }'],
  'a template without braces': ['macro m { rule { a } => 0 }'],
  'a case without a body': ['macro m { case { _ a } }'],
  'an infix rule without a bar': ['macro m { rule infix { $a $b } => { 0 } }'],
  'an operator without associativity': ['operator avg 12 { $a, $b } => #{ $a }'],
  'an operator with one operand too few': ['operator avg 12 left { $a } => #{ $a }'],
};

function messageOf(lines) {
  try {
    sweet.compile(lines.join('\n'), { filename: 'main.js' });
  } catch (error) {
    if (error instanceof SyntaxError) return error.message.trimEnd();
    throw error;
  }
  return assert.fail(`accepted: ${lines.join('\n')}`);
}

if (process.env.UPDATE_SNAPSHOTS) {
  fs.writeFileSync(SNAPSHOT, Object.entries(MISUSES).map(([name, lines]) => `=== ${name}\n${messageOf(lines)}\n`).join('\n'));
}

const recorded = new Map(fs.readFileSync(SNAPSHOT, 'utf8').split(/^=== /m).slice(1).map((section) => {
  const [name, ...message] = section.trimEnd().split(/\r?\n/);
  return [name, message.join('\n')];
}));

for (const [name, lines] of Object.entries(MISUSES)) {
  test(name, () => assert.equal(messageOf(lines), recorded.get(name)));
}

test('the snapshot has nothing else', () => assert.deepEqual([...recorded.keys()], Object.keys(MISUSES)));
