// The visitor's own work is kept apart from examples and links, and is never lost.
'use strict';

const assert = require('node:assert/strict');
const { beforeEach, test } = require('node:test');
const { setUpVisitor } = require('./visitor.js');

const newTab = setUpVisitor();
let tab;

beforeEach(async () => {
  tab = await newTab();
  await tab.open();
});

const undo = () => tab.page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+z');
const stored = () => tab.page.evaluate(() => ({ ...localStorage }));

/** Makes every write fail from the next load on, as when storage is full. */
function fillStorage() {
  return tab.page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('full', 'QuotaExceededError');
    };
  });
}

test('trusting a link, and editing it, leaves the draft alone in every tab', async () => {
  await tab.write('mine;');
  const other = await newTab();
  await other.page.goto(tab.linkTo('theirs;'));
  await other.press('Trust and compile');
  await other.sees('#output', 'theirs;');
  assert.equal(await other.focusedId(), 'run');
  await other.reload();
  assert.equal(await other.textOf('output'), 'theirs;');
  assert.deepEqual(await other.draftTitles(), ['mine;']);

  await other.write('theirs + 1;');
  await tab.sees('#example', 'theirs + 1;');
  await tab.reload();
  assert.equal(await tab.textOf('source'), 'mine;');
  assert.deepEqual(await tab.draftTitles(), ['theirs + 1;', 'mine;']);
});

test('an edit of a link becomes a draft once the link is trusted', async () => {
  await tab.page.goto(tab.linkTo('theirs;'));
  await tab.sees('#consent', 'came from a link');
  await tab.type('edited;');
  assert.deepEqual(await stored(), {});
  await tab.press('Trust and compile');
  assert.deepEqual(await tab.draftTitles(), ['edited;']);
});

test('a draft outlasts an example and a reload, with its language', async () => {
  await tab.page.getByLabel('TypeScript').check();
  await tab.write('let mine: 1;');
  await tab.page.locator('#example').press('ArrowDown');
  await tab.sees('#kind', 'Example');
  const example = await tab.textOf('source');
  await undo();
  assert.equal(await tab.textOf('source'), example);

  await tab.reload();
  await tab.pick('let mine');
  assert.equal(await tab.textOf('source'), 'let mine: 1;');
  await tab.sees('#filename', 'main.ts');
});

test('editing an example starts another draft, and a new visit opens the latest', async () => {
  await tab.write('first;');
  await tab.pick('A grammar');
  await tab.write('second;');
  await tab.write('second, again;');
  await tab.pick('A grammar');
  const later = await newTab();
  await later.open();
  assert.equal(await later.textOf('source'), 'second, again;');
  assert.deepEqual(await later.draftTitles(), ['second, again;', 'first;']);
});

test('undo after a reload does not empty the draft', async () => {
  await tab.write('mine;');
  await tab.reload();
  await undo();
  await tab.reload();
  assert.equal(await tab.textOf('source'), 'mine;');
});

test('two tabs that edit one draft keep both versions', async () => {
  await tab.write('start;');
  const other = await newTab();
  await other.open();
  await other.write('there;');
  await tab.write('here;');
  assert.deepEqual(await tab.draftTitles(), ['here;', 'there;']);
});

test('a draft can be started from nothing, and is deleted only after a question', async () => {
  await tab.write('old;');
  await tab.press('New draft');
  await tab.page.keyboard.insertText('fresh;');
  await tab.sees('#output', 'fresh;');
  await tab.press('Delete this draft');
  assert.deepEqual(await tab.draftTitles(), ['fresh;', 'old;']);
  tab.page.once('dialog', (dialog) => dialog.accept());
  await tab.press('Delete this draft');
  await tab.sees('#output', 'old;');
  assert.deepEqual(await tab.draftTitles(), ['old;']);
});

test('refused storage is said, and the draft lasts as long as the page', async () => {
  await fillStorage();
  await tab.reload();
  assert.ok(await tab.page.locator('#unsaved').isHidden());
  await tab.write('mine;');
  await tab.sees('#unsaved', 'not saved');
  await tab.pick('A grammar');
  await tab.pick('mine;');
  assert.equal(await tab.textOf('source'), 'mine;');

  const asked = tab.page.waitForEvent('dialog');
  await tab.page.close({ runBeforeUnload: true });
  const question = await asked;
  assert.equal(question.type(), 'beforeunload');
  // Chromium can crash when a context is closed under an open question.
  await question.dismiss();
  assert.equal(await tab.textOf('source'), 'mine;');
});

test('the page works where storage may not even be read', async () => {
  await tab.page.addInitScript(() => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('denied', 'SecurityError');
      },
    });
  });
  await tab.reload();
  await tab.write('mine;');
  await tab.sees('#unsaved', 'not saved');
});

const OLD_PROGRAM = { source: 'const café: string = "🍬";\n\n\t// kept\n', language: 'tsx' };

function storeFormat1() {
  return tab.page.evaluate((program) => {
    localStorage.setItem('sweet-rs.program', JSON.stringify(program));
    localStorage.setItem('sweet-rs.theme', '"dark"');
  }, OLD_PROGRAM);
}

test('the draft and the theme of storage format 1 are taken over, once', async () => {
  await storeFormat1();
  for (let visit = 0; visit < 2; visit++) {
    tab = await newTab();
    await tab.open();
    assert.equal(await tab.textOf('source'), OLD_PROGRAM.source);
    await tab.sees('#filename', 'main.tsx');
  }
  assert.equal(await tab.page.locator('html').getAttribute('data-theme'), 'dark');
  const [[key, value], ...others] = Object.entries(await stored()).filter(([name]) => name !== 'sweet-rs.theme');
  const { editedAt, ...program } = JSON.parse(value);
  assert.match(key, /^sweet-rs\.drafts\.v2\./);
  assert.deepEqual([program, typeof editedAt, others], [OLD_PROGRAM, 'number', []]);
});

test('a draft of format 1 opens and stays stored when there is no room to copy it', async () => {
  await storeFormat1();
  tab = await newTab();
  await fillStorage();
  await tab.open();
  assert.equal(await tab.textOf('source'), OLD_PROGRAM.source);
  assert.deepEqual(JSON.parse((await stored())['sweet-rs.program']), OLD_PROGRAM);
});

test('a damaged entry in storage hides no other', async () => {
  await tab.write('mine;');
  await tab.page.evaluate(() => {
    localStorage.setItem('sweet-rs.drafts.v2.a', '{');
    localStorage.setItem('sweet-rs.drafts.v2.b', '{"source":"odd;","language":"js","editedAt":1e300}');
  });
  await tab.reload();
  assert.deepEqual(await tab.draftTitles(), ['mine;', 'odd;']);
});

test('Back from a link returns to the draft, and Forward to the link', async () => {
  await tab.write('mine;');
  await tab.page.goto(tab.linkTo('theirs;'));
  await tab.sees('#consent', 'came from a link');
  await tab.page.goBack();
  await tab.sees('#output', 'mine;');
  await tab.page.goForward();
  await tab.press('Trust and compile');
  await tab.sees('#output', 'theirs;');
  await tab.page.goBack();
  await tab.sees('#output', 'mine;');
});

test('a damaged link shows no program, and leads back to the draft', async () => {
  await tab.write('mine;');
  const other = await newTab();
  await other.page.goto(tab.linkTo('console.log("cut short")').slice(0, -8));
  await other.sees('#bad-link', 'damaged');
  assert.equal(await other.textOf('source'), '');
  await other.press('Leave the link');
  await other.sees('#output', 'mine;');
  assert.equal(other.page.url(), tab.address);
});

test('undo still works in a draft after a look at an example, but not over another tab’s edit', async () => {
  await tab.write('precious;');
  await tab.reload();
  await tab.write('oops;');
  await tab.pick('A grammar');
  await tab.pick('oops;');
  await undo();
  assert.deepEqual([await tab.textOf('source'), await tab.draftTitles()], ['precious;', ['precious;']]);

  await tab.pick('A grammar');
  const other = await newTab();
  await other.open();
  await other.write('newer;');
  await tab.pick('newer;');
  await undo();
  assert.equal(await tab.textOf('source'), 'newer;');
});

test('the edits of an untrusted link are left only after a question', async () => {
  await tab.write('mine;');
  await tab.page.goto(tab.linkTo('theirs;'));
  await tab.sees('#consent', 'came from a link');
  await tab.type('edited;');
  const answer = async (leave, reply) => {
    const asked = tab.page.waitForEvent('dialog').then((dialog) => dialog[reply]());
    await Promise.all([asked, leave()]);
  };
  const pickDraft = () => tab.page.locator('#example').selectOption({ index: 1 });
  for (const leave of [pickDraft, () => tab.press('New draft'), () => tab.page.evaluate(() => location.reload()), () => tab.page.goBack()]) {
    await answer(leave, 'dismiss');
    assert.deepEqual(await tab.texts('#source .cm-line, #kind, #example option:checked'), ['Drafts and examples', 'Shared', 'edited;']);
  }
  await answer(pickDraft, 'accept');
  await tab.sees('#output', 'mine;');
});
