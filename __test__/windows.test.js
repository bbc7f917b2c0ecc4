// The tools' path logic, given Windows's rules for paths and file URLs. No file is touched.
'use strict';

const assert = require('node:assert/strict');
const Module = require('node:module');
const path = require('node:path');
const { test } = require('node:test');
const url = require('node:url');

const { raw } = String;

// The addon has to be found by this system's rules.
const { compile } = require('sweet-rs');

const WINDOWS = {
  'node:path': path.win32,
  'node:url': {
    fileURLToPath: (href) => url.fileURLToPath(href, { windows: true }),
    pathToFileURL: (file) => url.pathToFileURL(file, { windows: true }),
  },
};

/** Loads a part of the package, and what it requires, with those in place of the system's. */
function onWindows(file) {
  const { require: usual } = Module.prototype;
  Module.prototype.require = function (name) {
    return WINDOWS[name] ?? usual.call(this, name);
  };
  try {
    return require(`../js/${file}`);
  } finally {
    Module.prototype.require = usual;
  }
}

const { shown } = onWindows('cli/disk.js');
const { commonFolder, contains } = onWindows('cli/plan.js');
const { relativeSpecifier } = onWindows('files/imports.js');
const { isInstalled, isRelative } = onWindows('files/kinds.js');
const { mapSeenFrom, mapWithPathsFrom, renameSources } = onWindows('files/maps.js');
const { awaitedBy } = onWindows('files/missing.js');
const { expandedPath } = onWindows('files/packages.js');
const { isManifest } = onWindows('checking/names.js');

test('a folder contains what is under it, in any case, and nothing on another drive', () => {
  const files = [raw`C:\app\src\a.js`, raw`c:\APP\a.js`, raw`C:\app\..a`, raw`C:\apple\a.js`, raw`D:\app\a.js`, raw`\\host\share\app\a.js`];
  assert.deepEqual(files.map((file) => contains(raw`C:\app`, file)), [true, true, true, false, false, false]);
});

test('inputs have a common folder only on one drive', () => {
  assert.equal(commonFolder([raw`C:\app\src\a`, raw`C:\app\lib`]), raw`C:\app`);
  assert.equal(commonFolder([raw`C:\a`, raw`C:\b`]), 'C:\\');
  assert.throws(() => commonFolder([raw`C:\a`, raw`D:\a`]), /C:\\a and D:\\a are on different drives/);
});

test('a file is shown from the working directory, if it is under it', (t) => {
  t.mock.method(process, 'cwd', () => raw`C:\app`);
  assert.deepEqual([raw`C:\app\src\a.js`, raw`C:\b.js`, raw`D:\app\c.js`].map(shown), [raw`src\a.js`, raw`C:\b.js`, raw`D:\app\c.js`]);
});

test('a specifier has forward slashes, and is a URL across drives', () => {
  const targets = [raw`C:\app\out\_macros\a.mjs`, raw`C:\app\lib\a.js`, raw`D:\my store\a.js`];
  assert.deepEqual(targets.map((file) => relativeSpecifier(raw`C:\app\out\main.js`, file)), ['./_macros/a.mjs', '../lib/a.js', 'file:///D:/my%20store/a.js']);
});

test("a map's sources lead back to the file", () => {
  const mapOf = (filename) => compile('f();', { filename, sourceMap: true }).sourceMap;
  const own = mapOf(raw`C:\app\c#\a.js`);
  assert.deepEqual(renameSources(own, (file) => file).sources, [raw`C:\app\c#\a.js`]);
  assert.deepEqual(mapWithPathsFrom(own, raw`C:\app\out`).sources, ['../c#/a.js']);
  assert.deepEqual(mapSeenFrom(own, raw`C:\app\out`).sources, ['../c%23/a.js']);
  assert.deepEqual(mapSeenFrom(own, raw`D:\out`).sources, ['file:///C:/app/c%23/a.js']);
  assert.deepEqual(mapSeenFrom(mapOf(raw`\\host\share\a.js`), raw`C:\out`).sources, ['file://host/share/a.js']);
  assert.deepEqual(mapSeenFrom('{ "sources": ["file:///C:/app/a.ts"] }', raw`C:\app\out`).sources, ['../a.ts']);
});

test('a watcher waits for a missing module at its own path', () => {
  assert.deepEqual(awaitedBy('../gone/a.sjs', raw`Q:\app\src\main.js`), [raw`Q:\app\gone\a.sjs`]);
});

test('a module from outside the inputs is expanded into the output folder', () => {
  assert.match(expandedPath(raw`C:\app\out`, raw`Q:\lib\a.sjs`), /^C:\\app\\out\\_macros\\[^:]*\\lib\\a\.sjs\.mjs$/);
});

test('kinds of file are told by either separator', () => {
  assert.deepEqual([raw`C:\app\node_modules\a\b.js`, 'C:/app/node_modules/a/b.js', raw`C:\my_node_modules\b.js`].map(isInstalled), [true, true, false]);
  assert.deepEqual([raw`.\a.sjs`, raw`..\a.sjs`, raw`C:\a.sjs`].map(isRelative), [true, true, false]);
  assert.deepEqual([raw`C:\app\tsconfig.base.json`, raw`C:\tsconfig\data.json`].map(isManifest), [true, false]);
});
