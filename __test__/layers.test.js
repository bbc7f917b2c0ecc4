// js/ is a stack of layers, and a file imports only from its own and from those before it.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { isBuiltin } = require('node:module');
const path = require('node:path');
const { describe, it } = require('node:test');

/** Each layer's files and folders. Those of one layer may import each other. */
const LAYERS = [
  ['protocol'],
  ['syntax'],
  ['estree'],
  ['host'],
  ['addon.js'],
  ['compat'],
  ['run', 'run.js'],
  ['analysis'],
  ['index.js', 'index.d.ts', 'macro-api.js', 'macro-api.d.ts'],
  ['files'],
  ['checking'],
  ['editor'],
];
/** They come after all layers, and none imports another. */
const TOOLS = ['bundlers', 'cli', 'register', 'macros', 'eslint', 'prettier', 'jest', 'bun', 'tsc', 'language-server', 'tsserver'];
/** A browser runs these too. */
const WITHOUT_NODE = ['protocol', 'syntax', 'estree', 'host'];

/** Also in comments, where JSDoc has its imports. */
const SPECIFIER = /\b(?:require(?:\.resolve)?\s*\(|import\s*\(?|from)[\s*]*(['"`])([^'"`\s]+)\1/g;

const topOf = (file) => file.split('/')[0];

function rankOf(top) {
  return TOOLS.includes(top) ? LAYERS.length : LAYERS.findIndex((layer) => layer.includes(top));
}

function mayImport(file, specifier) {
  const from = topOf(file);
  if (isBuiltin(specifier)) return !WITHOUT_NODE.includes(from);
  if (/^sweet-rs($|\/)/.test(specifier)) return TOOLS.includes(from);
  if (!specifier.startsWith('.')) return true;
  const target = path.posix.join(path.posix.dirname(file), specifier);
  if (target === '../package.json') return true;
  const to = topOf(target);
  return TOOLS.includes(to) ? to === from : rankOf(to) >= 0 && rankOf(to) <= rankOf(from);
}

function faultsOf(file, text) {
  if (rankOf(topOf(file)) < 0) return [`${file} is in no layer`];
  return Array.from(text.matchAll(SPECIFIER), (match) => match[2])
    .filter((specifier) => !mayImport(file, specifier))
    .map((specifier) => `${file} must not import ${specifier}`);
}

describe('the layers of js/', () => {
  it('every file is in one, and imports in one direction', () => {
    const root = path.join(__dirname, '..', 'js');
    const files = fs.readdirSync(root, { recursive: true }).filter((file) => /\.(s?js|ts)$/.test(file));
    assert.deepEqual([...new Set(files.map((file) => file.split(path.sep)[0]))].filter((top) => rankOf(top) >= 0).sort(), [...LAYERS.flat(), ...TOOLS].sort());
    const faults = files.flatMap((file) => faultsOf(file.replaceAll(path.sep, '/'), fs.readFileSync(path.join(root, file), 'utf8')));
    assert.deepEqual(faults, []);
  });

  for (const [file, text, fault] of [
    ['host/a.js', "const a = () => require(\n  '../compat/index.js');", 'must not import ../compat/index.js'],
    ['syntax/a.js', "/**\n * @import { A } from\n *   '../host/index.js'\n */", 'must not import ../host/index.js'],
    ['run/a.js', "/** @type {import('../index.js').Options} */", 'must not import ../index.js'],
    ['protocol/a.d.ts', "export type { A } from '../syntax/types.js';", 'must not import ../syntax/types.js'],
    ['cli/a.js', "require('../bundlers/finder.js')", 'must not import ../bundlers/finder.js'],
    ['host/a.js', "require('node:fs')", 'must not import node:fs'],
    ['host/a.js', "require('sweet-rs')", 'must not import sweet-rs'],
    ['cli/a.js', "require('../../bench/app.js')", 'must not import ../../bench/app.js'],
    ['utils/a.js', '', 'is in no layer'],
  ]) {
    it(`a fault is found: ${file} ${fault}`, () => assert.deepEqual(faultsOf(file, text), [`${file} ${fault}`]));
  }
});
