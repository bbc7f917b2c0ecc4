// The WebAssembly build, running in Chromium, against the addon.
'use strict';

const assert = require('node:assert/strict');
const { readFileSync, readdirSync } = require('node:fs');
const path = require('node:path');
const { after, before, test } = require('node:test');
const sweet = require('../..');
const { PLAYGROUND, launchChromium } = require('./chromium.js');

const ROOT = path.dirname(PLAYGROUND);

/** The files in and under a folder, without what is installed or built there. */
function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    // The macros of macro-kit use Node's modules.
    if (/^(node_modules|dist|macro-kit)$/.test(entry.name)) return [];
    return entry.isDirectory() ? filesIn(path.join(folder, entry.name)) : [path.join(folder, entry.name)];
  });
}

const files = [...filesIn(path.join(ROOT, 'examples')), ...filesIn(path.join(PLAYGROUND, 'examples'))];
const nameOf = (file) => `/${path.relative(ROOT, file).replaceAll(path.sep, '/')}`;
const texts = Object.fromEntries(files.map((file) => [nameOf(file), readFileSync(file, 'utf8')]));

const gistOf = ({ severity, message, line, column }) => ({ severity, message, line, column });

let browser, page;

before(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  const { build } = await import('vite');
  const lib = { entry: 'src/compiler/index.js', name: 'playground', formats: ['iife'] };
  const [{ output }] = await build({ root: PLAYGROUND, logLevel: 'silent', build: { lib, write: false } });
  await page.addScriptTag({ content: output[0].code });
  await page.evaluate(
    async ([base64, otherFiles]) => {
      const wasm = await WebAssembly.compile(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
      globalThis.run = globalThis.playground.createCompiler(wasm, otherFiles);
    },
    [readFileSync(path.join(PLAYGROUND, 'build/sweet-rs.wasm'), 'base64'), texts],
  );
});

after(() => browser?.close());

for (const file of files.filter((name) => /\.(sjs|[cm]?js|jsx|tsx?)$/.test(name))) {
  test(`${nameOf(file)} gives the same code, mappings, steps and warnings`, async () => {
    // The example package is not installed here.
    const source = texts[nameOf(file)].replace("'example-macros'", "'../../macro-package/index.sjs'");
    // The playground's own examples are compiled as TSX, which reads all three of its languages.
    const rename = (name) => (file.startsWith(PLAYGROUND) ? name.replace(/\.sjs$/, '.tsx') : name);
    const native = sweet.trace(source, { filename: rename(file), sourceMap: true });
    const job = { task: 'trace', filename: rename(nameOf(file)), sourceMap: true };
    const wasm = await page.evaluate((parameters) => globalThis.run(...parameters), [source, job]);

    assert.equal(wasm.error, undefined);
    assert.equal(wasm.code, native.code);
    assert.equal(JSON.parse(wasm.sourceMap).mappings, JSON.parse(native.sourceMap).mappings);
    assert.deepEqual(wasm.value.map(({ result }) => result), native.steps.map(({ result }) => result));
    assert.deepEqual(wasm.diagnostics.map(gistOf), native.diagnostics.map(gistOf));
  });
}
