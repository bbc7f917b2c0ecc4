// A large group in a macro's input is decoded when it is read, which no macro can tell.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile } = require('sweet-rs');
const { caseMacro, valueOf } = require('./support.js');

const numbers = (count) => Array.from({ length: count }, (_, n) => n + 1);

/** What each gives for an array of numbers. */
const BODIES = {
  'passes it on twice': ['return #{ [...$g, ...$g] };', (list) => [...list, ...list]],
  'changes a child': ['g.token.inner[0].token.value = 9; return [g];', ([, ...rest]) => [9, ...rest]],
  'replaces the children': ['g.token.inner = [makeValue(7, null)]; return [g];', () => [7]],
  'seals it first': ['Object.seal(g.token).inner = []; return [g];', () => []],
  'deletes the children': ['delete g.token.inner; return [g];', () => []],
  'changes a copy': ['g.token.inner.length = 1; return #{ $g };', (list) => list],
  'changes the variable': ['match.patternEnv.$g.match[0].token.inner.length = 1; return #{ $g };', () => [1]],
  'clones it key by key': ['const token = { ...g.token }; token.inner = token.inner.slice(0, 3); return [{ ...g, token }];', () => [1, 2]],
  'clones it as JSON': ['return [JSON.parse(JSON.stringify(g))];', (list) => list],
  'inherits from it': [
    'const token = Object.create(g.token); token.inner = []; return #{ [${ [{ ...g, token }] }, ${ g }] };',
    (list) => [[], list],
  ],
  'asks for its tree': ['return [makeValue(toAst(g).elements.length, null)];', (list) => list.length],
};

for (const [name, [body, expected]] of Object.entries(BODIES)) {
  test(`a macro that ${name} gives the same for a small group and a large one`, () => {
    for (const list of [numbers(3), numbers(100)]) {
      const { code } = compile(`${caseMacro('$g', `const [g] = #{ $g }; ${body}`)}[m [${list}], m [${list}]]`);
      assert.deepEqual(valueOf(code), [expected(list), expected(list)]);
    }
  });
}

test('the comments of a large group are kept once in each copy', () => {
  const { code } = compile(`${caseMacro('$g', 'return #{ [$g, $g] };')}m [/* first */ ${numbers(100)} /* last */]`);
  assert.deepEqual(code.match(/first|last/g), ['first', 'last', 'first', 'last']);
});

test('a large group can be read after its compile', (context) => {
  context.after(() => delete globalThis.kept);
  compile(`${caseMacro('$g', '[globalThis.kept] = #{ $g }; return #{ 0 };')}m [${numbers(100)}]`);
  assert.equal(globalThis.kept.token.inner.at(-1).token.value, 100);
});
