// The Vite and React example, clicked through in headless Chromium.
'use strict';

const assert = require('node:assert/strict');
const { after, before, test } = require('node:test');
const { packages, usesPackages } = require('../tools/fixtures.js');
const { Project, eventually } = require('../tools/project.js');
const { launchChromium } = require('./chromium.js');

const LOCAL = { host: '127.0.0.1', port: 0 };

let browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

function example() {
  const project = new Project();
  project.copyExample('vite-react');
  for (const name of ['vite', '@vitejs/plugin-react', 'react', 'react-dom']) project.link(name);
  return project;
}

async function open(t, server) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  t.after(async () => {
    await page.close();
    await server.close();
  });
  await page.goto(server.resolvedUrls.local[0]);
  return { page, errors };
}

async function clickThrough(page) {
  const shown = async () => (await page.getByRole('listitem').allTextContents()).join();
  for (const title of ['milk', ' ', 'eggs']) {
    await page.getByLabel('New task').fill(title);
    await page.getByRole('button', { name: 'Add' }).click();
  }
  await eventually(shown, 'milk,eggs');
  await page.getByLabel('milk').check();
  await eventually(() => page.getByRole('status').textContent(), '1 left');
  for (const [name, expected] of [['done', 'milk'], ['open', 'eggs'], ['all', 'milk,eggs']]) {
    await page.getByRole('button', { name }).click();
    await eventually(shown, expected);
  }
}

test('the built example', async (t) => {
  const { build, preview } = await import('vite');
  const config = { root: example().root, logLevel: 'error' };
  const { NODE_ENV } = process.env;
  await build(config);
  const { page, errors } = await open(t, await preview({ ...config, preview: LOCAL }));
  // A build sets this for the whole process, which would turn off hot updates in the tests that follow.
  process.env.NODE_ENV = NODE_ENV ?? 'development';
  await clickThrough(page);
  assert.deepEqual(errors, []);
});

test('the example in the dev server, where editing a macro updates the page', async (t) => {
  const project = example();
  const server = await (await import('vite')).createServer({ root: project.root, logLevel: 'error', server: LOCAL });
  const { page, errors } = await open(t, await server.listen());
  await clickThrough(page);
  project.write({ 'src/macros.tsx': project.read('src/macros.tsx').replace('[$choice (,) ...]', "['edited', $choice (,) ...]") });
  await page.getByRole('button', { name: 'edited' }).waitFor();
  assert.deepEqual(errors, []);
});

test('pre-bundled macro packages, from an entry that is a .sjs file', async (t) => {
  const project = new Project({
    ...packages,
    'index.html': '<link rel="icon" href="data:,"><body><script type="module" src="/main.sjs"></script>',
    'main.sjs': `${usesPackages}\ndocument.title = result;`,
  });
  const plugins = [project.require('sweet-rs/vite')()];
  const server = await (await import('vite')).createServer({ root: project.root, logLevel: 'error', server: LOCAL, plugins });
  const { page, errors } = await open(t, await server.listen());
  await eventually(() => page.title(), 'A!');
  assert.deepEqual(errors, []);
});
