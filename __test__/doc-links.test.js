// Every link in the manual leads somewhere, and the README leads to every page.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');

const ROOT = path.join(__dirname, '..');
const README = path.join(ROOT, 'README.md');
const PAGES = fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md')).map((name) => path.join(ROOT, 'docs', name));

const proseOf = (page) => fs.readFileSync(page, 'utf8').replaceAll('\r\n', '\n').replace(/^( *)(`{3,})[^]*?^\1\2 *$/gm, '');

const anchorsOf = (page) => Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, title]) => title.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'));

function linksOf(page) {
  const links = proseOf(page).replace(/(`+).*?\1/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  return Array.from(links, ([text, file, anchor]) => ({ page, text, anchor, target: file ? path.join(path.dirname(page), file) : page }));
}

test('every link leads to a file, and to a heading if it names one', () => {
  const links = [README, path.join(ROOT, 'examples/README.md'), ...PAGES].flatMap(linksOf);
  const broken = links.filter(({ target, anchor }) => !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)));
  assert.deepEqual(broken, []);
});

test('the README links to every page', () => {
  const linked = new Set(linksOf(README).map(({ target }) => target));
  assert.deepEqual(PAGES.filter((page) => !linked.has(page)), []);
});
