'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const sweet = require('sweet-rs');
const { evaluate, refuses } = require('./support.js');

const ROOT = path.join(__dirname, '../..');
const grammar = (rules) => evaluate(`grammar { ${rules} }`);
const pieces = (node) => Array.from({ length: node.length }, (_, index) => node[index] && String(node[index]));

test('a sequence has numbered pieces, with positions', () => {
  const node = grammar('a: /foob*ar \\ \\:\\@ (x y)? (?!q) z/').a.parse('..foobbar :@z!', 2);
  assert.deepEqual(pieces(node), ['foo', 'bb', 'ar', ' :@', null, 'z']);
  assert.deepEqual([node.start(), node.end(), node[1].start(), node[1].end()], [2, 13, 5, 7]);
});

test('a label names all that is to its right, up to the end of the alternative or group', () => {
  const g = grammar('a: /x (one:y) rest: z inner:w | other:q/, b: /(?<named>x) (, item:[0-9])*/');
  const node = g.a.parse('xyzw');
  assert.deepEqual([node.one(), node.rest(), node.rest().inner(), g.a.parse('q').other()].map(String), ['y', 'zw', 'w', 'q']);
  assert.equal(node.other, undefined);
  const list = g.b.parse('x,1,2');
  assert.deepEqual([list.named(), ...[...list[1]].map((round) => round.item())].map(String), ['x', '1', '2']);
});

test('choice is ordered, and repetition gives nothing back', () => {
  const g = grammar('first: /a | ab/, retry: /a b | a c/, greedy: /a* a/');
  assert.deepEqual([g.first.parse('ab'), g.retry.parse('ac'), g.greedy.parse('aa')].map(String), ['a', 'ac', 'null']);
});

test("a choice gives its alternative's node, which is an instance of both rules", () => {
  const g = grammar('value: /word@ | 0 | 1/, word: /[a-z]+/, alias: /value@/, other: /0/');
  const [word, zero, one] = ['a', '0', '1'].map((text) => g.value.parse(text));
  assert.ok(word instanceof g.word && word instanceof g.value && zero instanceof g.alias);
  assert.ok(!(zero instanceof g.word || zero instanceof g.other || g.other.parse('0') instanceof g.value));
  assert.notEqual(zero.constructor, one.constructor);
});

test('(?:...) keeps only its text, and a lone option still gives a node', () => {
  const g = grammar('text: /(?:(x:pair@)+)/, pair: /a b/, maybe: /a?/');
  assert.deepEqual([String(g.text.parse('ababa')), g.text.parse('ab').length, pieces(g.maybe.parse('b'))], ['abab', 0, [null]]);
});

test('classes, escapes, counts, assertions and flags agree with RegExp', () => {
  const patterns = String.raw`
    /[a-c\d]+/ /[^a]/ /[\]\-\b]/ /[]/ /[^]/ /./ /./s /./u /\s\S/ /\w\W/ /\D/ /[\s\S]{2}/ /\x41\u0042/ /\cJ/ /\c1/ /\0/ /\t|\n/ /\//
    /a{2}/ /a{2,}/ /a{1,2}/ /a{0}b/ /a{,2}/ /ab?c/ /(a?){2}/ /ab/i /[a-b]+/i /k/i /k/iu /\u{1F600}/u /\u{2}/ /😀+/u /😀+/ /\ud83d/u
    /\ud83d\ude00{2}/u /[😀-😎]/u /\p{Lu}\P{Lu}/u /\p{Lu}/ /[\p{L}--[a-z]]+/v /[\q{ab|a}]/v /^a$/ /a$/m /a\b/ /a\B/ /a(?=b)/ /a(?!b)/
    /.(?<=a|b)./ /..(?<!a+b)/ /a|/`.trim().split(/\s+/);
  const texts = ['', 'a', 'b', 'aaa', 'ab', 'AB', 'Ab', 'ac', 'abc', 'a\nb', 'a{,2}', '1c', ' x', '\n', '\t', '\0', '\b', ']', '/', '\\c1', 'uu',
    'p{Lu}', 'K', '\u212a', 'É', '😀😀', '😀\ude00', '\ud83d'];
  const g = grammar(patterns.map((pattern, index) => `r${index}: ${pattern}`).join());
  patterns.forEach((pattern, index) => {
    const [, source, flags] = /^\/(.*)\/(\w*)$/.exec(pattern);
    for (const text of texts) {
      assert.equal(g[`r${index}`].parse(text)?.toString(), RegExp(source, `${flags}y`).exec(text)?.[0], `${pattern} on ${JSON.stringify(text)}`);
    }
  });
});

test("the grammar's own escapes work under the u flag, and a space in a class counts", () => {
  assert.equal(String(grammar('a: /\\ \\: \\@ [ \\@]+/u').a.parse(' :@ @')), ' :@ @');
});

test('rules may have any name', () => {
  const g = grammar('null: /class@/, class: /Class@ | node@/, Class: /a/, node: /__proto__@/, __proto__: /é@/, é: /b/');
  assert.equal(String(g.null.parse('b')), 'b');
  assert.equal(Object.keys(g).length, 6);
});

test('map visits from the top, replaces without descending, and shares the rest', () => {
  const g = grammar('list: /\\[ (items:item@*) \\] (mark:!?)/, item: /digit@ | list@/, digit: /\\d/');
  const before = g.list.parse('[1[2][3]]');
  const after = before.map((node) => (String(node) === '[2]' ? g.list.parse('[22]') : String(node) === '2' ? 'never' : node));
  assert.deepEqual([String(before), String(after)], ['[1[2][3]]', '[1[22][3]]']);
  assert.ok(after instanceof g.list && after.items()[2] === before.items()[2] && after[0] === before[0]);
  assert.equal(before.map((node) => String(node) === '[2]' || (node instanceof g.digit && 0)).map(() => false).toString(), '[0[2][0]]');
  assert.equal(String(before.map((node) => node instanceof g.digit && null)), '[[][]]');
  assert.equal(before.map(() => {}), before);
  assert.equal(before.map(() => 'all'), 'all');
});

test('explain tells how far a parse got and what it expected', () => {
  const g = grammar('list: /\\[ space@ number@ (, space@ number@)* \\] $/, number: /(?:-? \\d+)/, space: /(?:\\s*)/, name: /(?!if\\b) \\w+/');
  assert.equal(g.list.explain('[1]'), null);
  assert.deepEqual(g.list.explain('[1,\n 23;'), { position: 7, line: 2, column: 4, expected: ['","', '"]"'], message: '2:4: expected "," or "]"' });
  assert.deepEqual(['[x', '[-x', '[1]x'].map((text) => g.list.explain(text).message), [
    '1:2: expected number', '1:3: expected \\d', '1:4: expected the end of the text',
  ]);
  assert.equal(g.name.explain('if').message, '1:1: expected anything but if\\b');
});

test('parse checks its arguments', () => {
  const { a } = grammar('a: /x*/');
  assert.throws(() => a.parse(1), TypeError);
  assert.throws(() => a.parse('x', -1), RangeError);
  assert.deepEqual([String(a.parse('x', 1)), a.parse('x', 2)], ['', null]);
});

test('mistakes are shown inside the literal', () => {
  const refusesRules = (rules, message, culprit) => refuses(`grammar { ${rules} }`, message, culprit);
  refusesRules('a: /é😀 wrod@/, word: /x/', /no rule `wrod`; this grammar has a, word/, 'wrod@');
  refusesRules('a: /x? b@/, b: /y | (?=a@) z/', /`a` is left recursive \(a -> b -> a\)/, 'a@');
  refusesRules('a: /x y+? z/', /lazy/, '+?');
  refusesRules('a: /x b@* z/, b: /y?/', /empty string/, 'b@*');
  refusesRules('a: /x * y/', /nothing to repeat/, '*');
  refusesRules('a: /x{3,1}/', /out of order/, '{3,1}');
  refusesRules('a: /x (y/', /not closed/, '(');
  refusesRules('a: /x) y/', /closes no group/, ')');
  refusesRules('a: /x [z-a]/', /out of order/, '[z-a]');
  refusesRules('a: /x \\p{Nope}/u', /property name/, '\\p{Nope}');
  refusesRules('a: /(x) \\1/', /backreferences/, '\\1');
  refusesRules('a: /x (?<=a@)/', /lookbehind/, 'a@');
  refusesRules('a: /(end:x)/', /every node already has/, 'end:');
  refusesRules('a: /(k:x) (k:y)/', /used twice/, 'k:');
  refusesRules('a: /http:/', /names nothing/, 'http:');
  refusesRules('a: /x/g', /not g/, 'g');
  refusesRules(`a: /${'('.repeat(5000)}/`, /nest over/, '(');
  refusesRules('a: /x/, a: /y/', /defined twice/, 'a');
  refusesRules('a: "x"', /expected .*regular expression/, '"x"');
});

async function jsonGrammar() {
  const filename = path.join(ROOT, 'examples/json-grammar/json.js');
  const { code } = sweet.compile(fs.readFileSync(filename, 'utf8'), { filename });
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).json;
}

test('the JSON example reads real package.json files and gives their text back', async () => {
  const json = await jsonGrammar();
  const valueOf = (node) => {
    if (node instanceof json.array) return Array.from(node.elements(), (element) => valueOf(element.value()));
    if (!(node instanceof json.object)) return JSON.parse(String(node));
    return Object.fromEntries(Array.from(node.members(), (member) => [valueOf(member.key()), valueOf(member.value())]));
  };
  const files = fs.readdirSync(path.join(ROOT, 'node_modules')).map((name) => path.join(ROOT, 'node_modules', name, 'package.json')).filter(fs.existsSync);
  assert.ok(files.length > 20);
  for (const file of files) {
    const text = fs.readFileSync(file, 'utf8');
    const tree = json.document.parse(text);
    assert.equal(String(tree), text, file);
    assert.deepEqual(valueOf(tree.value()), JSON.parse(text), file);
  }
});

test('the JSON example refuses what is not JSON', async () => {
  const json = await jsonGrammar();
  for (const text of ['', '[1,]', '[1 2]', '[,]', '{"a":1,}', '{"a":1 "b":2}', '{a:1}', '01', '1.', '"\n"', '"\\x"', 'nul', '1 1']) {
    assert.equal(json.document.parse(text), null, text);
  }
});
