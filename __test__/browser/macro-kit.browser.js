// The example package's `css` in headless Chromium: an edit changes the page without loading it anew.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { macroKit } = require('../tools/fixtures.js');
const { Project, eventually } = require('../tools/project.js');
const { launchChromium } = require('./chromium.js');

test('Vite hot-updates a sheet', async (t) => {
  const project = macroKit(new Project());
  const browser = await launchChromium();
  const server = await (await import('vite')).createServer({ root: project.path('demo'), logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  t.after(() => browser.close().then(() => server.close()));
  const page = await browser.newPage();
  await page.goto((await server.listen()).resolvedUrls.local[0]);
  const color = () => page.getByText('The team of Ada').evaluate((heading) => getComputedStyle(heading).color);
  await eventually(color, 'rgb(0, 128, 128)');

  await page.evaluate(() => (window.isSamePage = true));
  for (const value of ['rgb(1, 2, 3)', 'rgb(4, 5, 6)']) {
    project.write({ 'demo/Team.tsx': project.read('demo/Team.tsx').replace(/color: [^`]+/, `color: ${value}`) });
    await eventually(color, value);
  }
  assert.ok(await page.evaluate(() => window.isSamePage));
});
