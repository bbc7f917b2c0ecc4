'use strict';

const assert = require('node:assert/strict');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { after, afterEach, before, beforeEach, test } = require('node:test');
const { deflateSync } = require('node:zlib');
const { PLAYGROUND, launchChromium } = require('./chromium.js');

const TWICE = 'macro twice { rule { ($e:expr) } => { [$e, $e] } }\n';

let browser, server, address, page, pageErrors;

before(async () => {
  const { preview } = await import('vite');
  server = await preview({ root: PLAYGROUND, base: '/any/folder/', logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
  address = server.resolvedUrls.local[0];
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  await server?.close();
});

beforeEach(async () => {
  page = await browser.newPage();
  pageErrors = [];
  page.on('pageerror', (error) => pageErrors.push(error.message));
  await page.goto(address);
  await compiled();
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(pageErrors, []);
});

const sees = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const compiled = () => sees('#status', /expansion|error|Stopped/);
const textOf = async (editor) => (await page.locator(`#${editor} .cm-line`).allTextContents()).join('\n');
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const linkTo = (source, language = 'js') => `${address}#v1/${language}/${deflateSync(source).toString('base64url')}`;

async function write(source) {
  await page.getByRole('textbox', { name: 'Source' }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
  await compiled();
}

async function run(source) {
  await write(source);
  await press('Run');
}

test('a macro expands as it is typed', async () => {
  await write('\n');
  await page.keyboard.type(`${TWICE}twice(1 + 2)`);
  await sees('#output', /\[\s*1 \+ 2,\s*1 \+ 2\s*\]/);
  await sees('#status', '1 expansion');
});

test('the stepper shows the rule, the bindings, the use and the program at each step', async () => {
  await write(`${TWICE}twice(first);\ntwice(second);`);
  await press('Next step');
  await sees('#position', 'Step 1 of 2');
  await sees('#output', /twice\s*\(second\)/);
  assert.deepEqual((await page.locator('#step dd').allTextContents()).slice(0, 3), ['twice', '($e:expr)', 'first']);
  assert.match((await page.locator('#source .lit-use').allTextContents()).join(''), /^twice/);

  await press('Previous step');
  await sees('#output', /twice\s*\(first\)/);
  await press('Stop stepping');
  await sees('#output', /\[\s*second,\s*second\s*\]/);
});

test('the stepper can show which expansion a name came from', async () => {
  await write('macro one { rule {} => { mine } }\none;');
  await press('Next step');
  await page.getByLabel('Hygiene').check();
  await sees('#output', /mine\S*1/);
});

test('an error is underlined at its token and listed, until it is mended', async () => {
  await write('macro port { rule { ($n:num) } => { $n } }\n"😀", port(eighty);');
  assert.deepEqual(await page.locator('#source .cm-lintRange-error').allTextContents(), ['eighty']);
  await sees('#problems', 'expected number');
  await write('1;');
  assert.equal(await page.locator('#source .cm-lintRange-error').count(), 0);
});

test('the page survives an endless rule, an endless procedure and input too deep for the browser', async () => {
  await write('macro again { rule {} => { again } }\nagain');
  await sees('#problems', /again|deeply/);
  await write('macro spin { case { _ } => { for (;;) {} } }\nspin');
  await sees('#problems', 'stopped after');
  await write(`${'('.repeat(5000)}1${')'.repeat(5000)}`);
  await sees('#problems', /deep/);
  await write(`${TWICE}twice(alive)`);
  await sees('#output', /alive,\s*alive/);
});

test('pointing at a token of the output lights up its source', async () => {
  await write('macro wrap { rule { ($e:expr) } => { "mine" + $e } }\nwrap(42);');
  for (const [token, place] of [['"mine"', 'main.js:1:38'], ['+', 'main.js:1:45'], ['42', 'main.js:2:6']]) {
    await page.locator('#output').getByText(token).hover();
    await sees('#source .lit-token', token);
    await sees('#origin', place);
  }
});

test('the console shows what the program logs and throws', async () => {
  await run(`${TWICE}console.log(twice({ a: "b" }));\nawait null;\nthrow new RangeError("too far");`);
  await sees('#console .error', 'Uncaught RangeError: too far');
  await sees('#console .log', "[ { a: 'b' }, { a: 'b' } ]");
});

test('a running program has no origin and no network', async () => {
  let requests = 0;
  const listener = createServer((_, response) => response.end(String(++requests))).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  try {
    await run(`await fetch("http://127.0.0.1:${listener.address().port}/", { mode: "no-cors" }).catch(() => {});\nconsole.log("origin", origin);`);
    await sees('#console', 'origin null');
    assert.equal(requests, 0);
  } finally {
    listener.close();
  }
});

test('an endless program is stopped', async () => {
  await run('for (;;) console.log("more");');
  await sees('#console .error', 'was stopped');
  await sees('#console .notice', 'Only the first 1000 lines');
});

test('the language switch decides how the source is read', async () => {
  await write('enum Size { Small = 3 }\nconst tag: unknown = <b id={Size.Small} />;\nconsole.log(tag);');
  await sees('#status', 'error');
  await page.getByLabel('TSX').check();
  await sees('#output', 'tag: unknown');
  await press('Run');
  await sees('#console', '<b id={3}></b>');
});

test('every example compiles and runs', async () => {
  const titles = await page.locator('#example option:not([hidden])').allTextContents();
  assert.ok(titles.length >= 5);
  for (const title of titles) {
    await page.getByLabel('Example').selectOption(title);
    await compiled();
    assert.match(await page.locator('#status').textContent(), /^[1-9]\d* expansion/, title);
    await press('Run');
    await sees('#console div', /./);
    assert.equal(await page.locator('#console div:not(.log)').count(), 0, title);
  }
});

test('a shared link opens the same program elsewhere', async () => {
  const source = 'const café: string = "🍬";';
  await page.getByLabel('TypeScript').check();
  await write(source);
  await press('Share');
  await page.waitForURL(/#v1\/ts\//);
  const link = page.url();
  await page.close();

  page = await browser.newPage();
  await page.goto(link);
  await press('Trust and compile');
  await sees('#output', source);
  await sees('#filename', 'main.ts');
});

test('shared code is neither compiled nor kept before the visitor agrees', async () => {
  const own = await textOf('source');
  const link = linkTo('macro m { case { _ } => { console.log("ran"); return #{ 6 * 7 }; } }\nm;');
  const logged = [];
  page.on('console', (message) => logged.push(message.text()));

  await page.goto(link);
  await sees('#consent', 'came from a link');
  await page.getByRole('textbox', { name: 'Source' }).press('End');
  await page.keyboard.type(' ');
  await page.getByLabel('TSX').check();
  await page.keyboard.press('ControlOrMeta+Enter');
  await sees('#status', 'Not compiled');
  await press('Discard');
  await page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+z');
  await compiled();
  assert.equal(await textOf('source'), own);
  assert.ok(!logged.includes('ran'));

  await page.goto(link);
  await press('Trust and compile');
  await sees('#output', '6 * 7');
  assert.ok(logged.includes('ran'));
});

test('a bad link says what is wrong with it', async () => {
  await page.goto(linkTo('console.log("cut short")').slice(0, -8));
  await sees('#toast', 'damaged');
  await page.goto(`${address}#v2/js/abc`);
  await sees('#toast', 'newer playground');
  await page.goto(linkTo(' '.repeat(2 << 20)));
  await sees('#toast', 'too large');
});

test('the program and the theme are there after a reload', async () => {
  await write('kept;');
  await press('Switch between light and dark');
  await page.reload();
  await sees('#output', 'kept;');
  assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), 'dark');
});

test('the page fits a phone', async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await press('Next step');
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  const { x, width } = await page.getByRole('button', { name: 'Stop stepping' }).boundingBox();
  assert.ok(x + width <= 330);
});
