// The stepper shows which use a step belongs to, which rule took it and what came of it.
'use strict';

const assert = require('node:assert/strict');
const { beforeEach, test } = require('node:test');
const { setUpVisitor } = require('./visitor.js');

const SUM = `macro sum {
  rule { ($a:expr) } => { $a }
  rule { ($a:expr, $rest:expr (,) ...) } => { $a + sum($rest (,) ...) }
}
`;

const newTab = setUpVisitor();
let tab;

beforeEach(async () => {
  tab = await newTab();
  await tab.open();
});

const lit = async (selector) => (await tab.texts(selector)).join('').replace(/\s+/g, ' ');

/** Takes a step, and waits for its output. */
async function step() {
  const earlier = await tab.textOf('output');
  await tab.press('Next step');
  await tab.page.waitForFunction((text) => [...document.querySelectorAll('#output .cm-line')].map((line) => line.textContent).join('\n') !== text, earlier);
}

/** Waits until an editor has scrolled to what is lit. */
function showsLit(editor, kind) {
  return tab.page.waitForFunction((selectors) => {
    const [frame, box] = selectors.map((selector) => document.querySelector(selector)?.getBoundingClientRect());
    return box && box.top >= frame.top - 3 && box.top + 15 <= frame.bottom;
  }, [`#${editor}`, `#${editor} .lit-${kind}`]);
}

test('each step marks its result in the output, and no other copy of it', async () => {
  await tab.write(`${SUM}const a = sum(1, 2, 3), b = 3;\nconst c = sum(1, 2, 3);`);
  for (const line of ['const a', 'const c']) {
    for (const result of ['1 + sum(2, 3)', '2 + sum(3)', '3']) {
      await step();
      assert.equal(await lit('#output .lit-change'), result);
      assert.match(await lit('#output .cm-line:has(.lit-change)'), new RegExp(`^${line}`));
    }
  }
  await tab.press('Stop stepping');
  assert.equal(await tab.page.locator('.lit-change, .lit-use, .lit-rule').count(), 0);
});

test('a definition that vanishes, a renamed name and the last layout are not marked', async () => {
  await tab.write(`macro call { rule { $f:ident } => { var x = ($f)() } }
var x = ((1))
function f() { macro none { rule {} => {} } none }
call f
function g() { call g }`);
  for (const result of ['var x = (f)()', '', 'var x = (g)()']) {
    await step();
    assert.equal((await lit('#output .lit-change')).replace(/\$\d+/, ''), result);
  }
});

test('a step that only adds a comma is marked', async () => {
  await tab.write('macro m { rule { [$a] } => { m [$a,] } rule { [$a,] } => { $a } }\nm [1];');
  await step();
  assert.equal(await lit('#output .lit-change'), 'm [1,]');
});

test('a step scrolls the output to the change and the source to the rule', async () => {
  const filler = `${'a_long_name + '.repeat(20)}1;\n`.repeat(100);
  await tab.write(`${filler}${SUM}${filler}${'wrapped, '.repeat(500)}sum(1, 2);\n${filler}`);
  await tab.press('Next step');
  await showsLit('output', 'change');
  await showsLit('source', 'rule');
  assert.equal(await tab.page.evaluate(() => scrollY), 0);
});

test('a recursion without a base case is named and underlined', async () => {
  const fact = 'macro fact { rule { ($n:expr) } => { $n * fact($n - 1) } }\n';
  const one = 'macro one { rule {} => { 1 } }\n';
  for (const [source, name, underlined] of [
    [`${fact}fact(3);`, 'fact', 'fact($n - 1)'],
    [`${one}macro deep { rule {} => { one + one + [deep] } }\n${'one;'.repeat(500)}\ndeep;`, 'deep', 'deep'],
  ]) {
    await tab.write(source);
    assert.match(await lit('#problems'), new RegExp(`\`${name}\` is still expanding.*base case`));
    assert.equal(await lit('#source .cm-lintRange-error'), underlined);
  }
});

test('no macro is blamed for a source that is itself too deep', async () => {
  await tab.write(`${SUM}${'sum(1, 2, 3);'.repeat(100)}\n${'('.repeat(3000)}1${')'.repeat(3000)}`);
  assert.equal(await lit('#problems'), 'This is nested too deeply for a browser.');
});
