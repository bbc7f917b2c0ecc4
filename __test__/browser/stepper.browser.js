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

const FACT = 'macro fact { rule { ($n:expr) } => { $n * fact($n - 1) } }\n';
const ID = 'macro id { rule { ($e:expr) } => { $e } }\n';
const BUNDLED = 'import { comptime, match, (|>) } from "sweet-rs/macros";\n';
/** `match` takes one step, and `comptime` has inner ones. */
const TWO_USES = `${BUNDLED}const a = match (x) { [y] => y, _ => 0 };\nconst b = comptime(6 * 7);`;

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

const chain = () => tab.texts('#step .chain > *');

/** Walks on to the end, and gives what `look` sees at each stop. */
async function walk(look) {
  const seen = [];
  while ((await tab.button('Next step').getAttribute('aria-disabled')) !== 'true') {
    await tab.press('Next step');
    seen.push(await look());
  }
  return seen;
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

test('a step in a template lights the use that the user wrote, and gives the chain from there', async () => {
  await tab.write(`${SUM}a = sum(1, 2, 3);\nb = sum(1, 2, 3);`);
  const seen = await walk(async () => [await lit('#source .cm-line:has(.lit-own-use)'), await lit('#source .lit-use'), await chain()]);
  assert.deepEqual(seen, [['a', 5], ['b', 6]].flatMap(([name, line]) => [
    ['', 'sum(1, 2, 3)', ['sum']],
    [`${name} = sum(1, 2, 3);`, 'sum($rest (,) ...)', [`sum ${line}:5`, 'sum']],
    [`${name} = sum(1, 2, 3);`, 'sum($rest (,) ...)', [`sum ${line}:5`, 'sum 3:52', 'sum']],
  ]));
  assert.equal(await lit('#source .lit-own-use'), 'sum(1, 2, 3)');

  await tab.button('sum 6:5').press('Enter');
  assert.equal(await lit('#position'), 'Step 4 of 6');
  assert.equal(await tab.focusedId(), 'next');
  assert.equal(await lit('#source .lit-own-use'), '');
});

test('a long chain keeps its ends, and the own use that another macro handed on', async () => {
  await tab.write(`${SUM}macro later { rule { $f $args } => { () => $f $args } }\nlater sum(1, 2, 3, 4, 5, 6, 7);`);
  await tab.press('Previous step');
  assert.deepEqual(await chain(), ['later 6:1', 'sum 6:7', '4 more', 'sum 3:52', 'sum']);
  assert.equal(await lit('#source .lit-own-use'), 'sum(1, 2, 3, 4, 5, 6, 7)');
});

test('the card of a match is not filled by its rule, nor by variables that bound nothing', async () => {
  await tab.write(`${BUNDLED}match (x) { [y] if (y) => y, _ => 0 };`);
  await tab.press('Next step');
  const variables = await tab.texts('#step .variable');
  assert.deepEqual(['$guard', '$body', '$thrown'].map((name) => variables.includes(name)), [true, false, false]);

  const rule = tab.page.locator('#step summary');
  const lineHeight = await rule.evaluate((summary) => parseFloat(getComputedStyle(summary).lineHeight));
  const lines = async () => Math.round((await rule.boundingBox()).height / lineHeight);
  assert.equal(await lines(), 1);
  await rule.press('Enter');
  assert.ok((await lines()) > 2);
});

test('the inner steps of a package are folded into the use that led to them', async () => {
  await tab.write(TWO_USES);
  const match = 'match (x) { [y] => y, _ => 0 }';
  assert.deepEqual(await walk(async () => [await chain(), await lit('#source .lit-use')]), [
    [['match'], match],
    [['comptime'], 'comptime(6 * 7)'],
  ]);
  assert.match(await lit('#position'), /^Steps 2–/);
  await tab.sees('#output .lit-change', /42/);
  assert.doesNotMatch(await tab.textOf('output'), /operand/);

  await tab.press('Previous step');
  assert.match(await lit('#position'), /^Step 1 of/);
  await tab.sees('#output .lit-change', 'Array.isArray');
  assert.doesNotMatch(await lit('#output .lit-change'), /42/);
});

test('a fold opens and closes as one', async () => {
  await tab.write(TWO_USES);
  const total = parseInt(await lit('#status'));
  // All but `match` and `comptime` themselves.
  const inner = total - 2;
  await tab.press('Next step');
  await tab.press('Next step');
  await tab.button(`Open ${inner} inner steps`).press('Enter');
  assert.equal(await lit('#position'), `Step 2 of ${total}`);
  assert.equal(await tab.focusedId(), 'fold');

  assert.deepEqual(await walk(() => lit('#source .lit-use')), Array(inner).fill('comptime(6 * 7)'));

  await tab.press(`Fold ${inner} inner steps`);
  assert.equal(await lit('#position'), `Steps 2–${total} of ${total}`);
  await tab.page.locator('#slider').fill('1');
  assert.equal(await lit('#position'), `Step 1 of ${total}`);
});

test("no use of the user's is folded away, and no private macro is a stop", async () => {
  await tab.write(`${BUNDLED}${ID}macro pick { rule {} => { match (x) { _ => id(1) } } }
f(pick |> g |> h);
match (x) { _ => match (y) { _ => 2 } };`);
  const names = await walk(async () => (await tab.texts('#step:not(:has(.chain > .remark)) strong')).join(''));
  assert.deepEqual(names.filter(Boolean).toSorted(), ['id', 'match', 'match', 'match', 'pick', '|>', '|>']);
});

test('a recursion without a base case is named and underlined', async () => {
  const one = 'macro one { rule {} => { 1 } }\n';
  for (const [source, name, underlined] of [
    [`${FACT}fact(3);`, 'fact', 'fact($n - 1)'],
    [`${one}macro deep { rule {} => { one + one + [deep] } }\n${'one;'.repeat(500)}\ndeep;`, 'deep', 'deep'],
  ]) {
    await tab.write(source);
    assert.match(await lit('#problems'), new RegExp(`\`${name}\` is still expanding.*base case`));
    assert.equal(await lit('#source .cm-lintRange-error'), underlined);
  }
});

for (const [where, source, name, underlined, own] of [
  ['in an :expr argument', `${ID}${FACT}id(fact(3));`, 'fact', 'fact($n - 1)', '3:4'],
  ['in an arm of match', `${BUNDLED}${FACT}match (1) { _ => fact(3) };`, 'fact', 'fact($n - 1)', '3:18'],
  ['after another error', `${ID}${FACT}id(); id(fact(3));`, 'fact', 'fact($n - 1)', '3:10'],
  ['through an argument', `${ID}macro r { rule {} => { id(id(1) + r) } }\nr;`, 'r', 'r', '3:1'],
  ['through match', `${BUNDLED}macro f { rule { ($n:expr) } => { match ($n) { 0 => 1, _ => f($n - 1) } } }\nf(3);`, 'f', 'f($n - 1)', '3:1'],
  ['through an operator', `${BUNDLED}macro f { rule { ($n:expr) } => { ($n |> f($n)) } }\nf(3);`, 'f', 'f($n)', '3:1'],
  ['of a few deep rounds', `${ID}macro h { rule {} => { ${'['.repeat(40)}h${']'.repeat(40)} } }\nid(h);`, 'h', 'h', '3:4'],
]) {
  test(`a recursion ${where} is named and underlined, with the use that began it`, async () => {
    await tab.write(source);
    assert.match(await lit('#problems .error'), new RegExp(`^\`${name}\` is still expanding.*base case`));
    assert.equal(await lit('#source .cm-lintRange-error'), underlined);
    assert.equal(await lit('#problems button:has(.note) .place'), own);
  });
}

test('a recursion that reached its base case is not blamed for a deep template after it', async () => {
  await tab.write(`${SUM}macro deep { rule {} => { ${'('.repeat(3000)}1${')'.repeat(3000)} } }\nsum(${'1, '.repeat(50)}1); deep;`);
  assert.equal(await lit('#problems'), 'This is nested too deeply for a browser.');
});

test('no macro is blamed for a source that is itself too deep', async () => {
  await tab.write(`${SUM}${'sum(1, 2, 3);'.repeat(100)}\n${'('.repeat(3000)}1${')'.repeat(3000)}`);
  assert.equal(await lit('#problems'), 'This is nested too deeply for a browser.');
});
