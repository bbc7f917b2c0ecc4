// The page on a phone and by keyboard.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setUpVisitor } = require('./visitor.js');

const newTab = setUpVisitor();

for (const [width, height] of [[844, 390], [667, 375], [390, 720]]) {
  test(`at ${width}×${height}, a step's source, output, card and buttons are all on the screen`, async () => {
    const tab = await newTab();
    await tab.page.setViewportSize({ width, height });
    await tab.open();
    await tab.press('Next step');
    await tab.sees('#position', 'Step 1');
    for (const [selector, least] of [['#source', 120], ['#output', 100], ['#step', 100], ['#next', 44]]) {
      const box = await tab.page.locator(selector).boundingBox();
      assert.ok(box.height >= least && box.y >= 0 && box.y + box.height <= height, `${selector}: ${JSON.stringify(box)}`);
    }
    for (const control of await tab.page.locator('button:visible, select').all()) {
      const box = await control.boundingBox();
      assert.ok(box.height >= 44 && box.width >= 44 && box.x + box.width <= width, await control.getAttribute('id'));
    }
  });

  test(`at ${width}×${height}, a fold's button and the chain of an inner step are within reach`, async () => {
    const tab = await newTab();
    await tab.page.setViewportSize({ width, height });
    await tab.open();
    await tab.write('import { comptime } from "sweet-rs/macros";\ncomptime(6 * 7);');
    await tab.press('Next step');
    const assertReachable = async (selector) => {
      const [card, box] = await Promise.all(['#step', selector].map((each) => tab.page.locator(each).first().boundingBox()));
      const isInCard = box.y + box.height <= card.y + card.height && box.x + box.width <= card.x + card.width;
      assert.ok(isInCard && box.height >= 44 && box.width >= 44, `${selector}: ${JSON.stringify(box)}`);
    };
    await assertReachable('#fold');
    await tab.page.locator('#fold').click();
    await tab.press('Next step');
    await tab.press('Next step');
    await assertReachable('#fold');
    await assertReachable('.chain button');
  });

  test(`at ${width}×${height}, Run brings the last line of the console on the screen`, async () => {
    const tab = await newTab();
    await tab.page.setViewportSize({ width, height });
    await tab.open();
    await tab.run('for (let i = 0; i < 30; i++) console.log(i);\nthrow new Error("last");');
    await tab.sees('#console .error', 'last');
    await tab.page.waitForFunction(() => document.querySelector('#console .error').getBoundingClientRect().bottom <= innerHeight);
  });
}

test('the focus stays in the stepper at its ends, and when it closes', async () => {
  const tab = await newTab();
  await tab.open();
  for (const [name, id, position] of [['Next step', 'next', 'Step 2 of 2'], ['Previous step', 'previous', 'Step 0 of 2']]) {
    await tab.button(name).focus();
    for (let presses = 0; presses < 4; presses++) await tab.page.keyboard.press('Enter');
    await tab.sees('#position', position);
    assert.equal(await tab.focusedId(), id);
  }
  await tab.button('Stop stepping').press('Enter');
  assert.equal(await tab.focusedId(), 'next');
});
