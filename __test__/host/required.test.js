// What a macro requires is as the disk has it now, whatever Node remembers.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { makeProject, valueOf } = require('./support.js');

const requiring = (specifier, before = '') =>
  `macro m { case { _ } => { ${before} return #{ \${ require("${specifier}").value } }; } }\nm`;

function open(test, files) {
  const folder = makeProject(test, files);
  const compile = (source, options) => sweet.compile(source, { filename: path.join(folder, 'main.js'), ...options });
  return {
    folder,
    compile,
    run: (source, options) => valueOf(compile(source, options).code),
    write(file, text) {
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, file), text);
    },
  };
}

describe('an edited ES module', () => {
  const WAYS = {
    'leaf.mjs': {},
    'middle.mjs': { 'middle.mjs': 'export { value } from "./leaf.mjs";\nexport default 0;' },
    'outer.cjs': { 'outer.cjs': 'module.exports = { value: require("./middle.mjs").value };', 'middle.mjs': 'export * from "./leaf.mjs";' },
  };
  for (const [entry, files] of Object.entries(WAYS)) {
    for (const before of ['', 'await 0;']) {
      it(`is seen through ${entry}${before && ' by a macro that awaits'}`, (test) => {
        const project = open(test, files);
        for (const value of [1, 2, 3, 1]) {
          project.write('leaf.mjs', `export const value = ${value};`);
          const { code, dependencies } = project.compile(requiring(`./${entry}`, before));
          assert.equal(valueOf(code), value);
          assert.ok(dependencies.includes(path.join(project.folder, 'leaf.mjs')), String(dependencies));
        }
      });
    }
  }

  it('is seen after it has thrown', (test) => {
    const project = open(test, { 'a.mjs': 'throw new Error("not yet");' });
    for (const _round of [1, 2]) assert.throws(() => project.run(requiring('./a.mjs')), /not yet/);
    project.write('a.mjs', 'export const value = 1;');
    assert.equal(project.run(requiring('./a.mjs')), 1);
  });

  it('is seen after it could not be parsed', (test) => {
    const project = open(test, { 'a.mjs': 'export * from "./b.mjs";', 'b.mjs': 'export const value = ;' });
    assert.throws(() => project.run(requiring('./a.mjs')), /Unexpected token/);
    project.write('b.mjs', 'export const value = 1;');
    assert.equal(project.run(requiring('./a.mjs')), 1);
  });
});

it('an edit is seen in bytes that are no UTF-8', (test) => {
  const project = open(test, {});
  for (const letter of ['é', 'è']) {
    project.write('a.cjs', Buffer.from(`exports.value = require("fs").readFileSync(__filename, "latin1").at(-1); // ${letter}`, 'latin1'));
    assert.equal(project.run(requiring('./a.cjs')), letter);
  }
});

it('an ES module that is not edited keeps its state', (test) => {
  const project = open(test, { 'a.mjs': 'export let value = 0;\nexport const count = () => value++;' });
  const source = requiring('./a.mjs', 'require("./a.mjs").count();');
  assert.deepEqual([project.run(source), project.run(source)], [1, 2]);
});

describe('an ES module that was stopped as it loaded', () => {
  const SLOW = 'while (globalThis.isStuck);\nexport const value = 1;';
  const files = { 'slow.mjs': SLOW, 'node_modules/slow/index.js': SLOW, 'node_modules/slow/package.json': '{ "type": "module" }' };
  const imported = 'import { value } from "slow" for syntax;\nmacro m { case { _ } => { return #{ ${ value } }; } }\nm';
  for (const [name, source] of Object.entries({ own: requiring('./slow.mjs'), installed: requiring('slow'), imported })) {
    it(`runs again: ${name}`, (test) => {
      const project = open(test, files);
      globalThis.isStuck = true;
      assert.throws(() => project.run(source, { macroTimeout: 500 }), /ran for more than 500 ms/);
      delete globalThis.isStuck;
      assert.equal(project.run(source), 1);
    });
  }
});

it('a specifier without an ending follows its file', (test) => {
  const project = open(test, { 'a.js': 'exports.value = 1;' });
  assert.equal(project.run(requiring('./a')), 1);
  fs.rmSync(path.join(project.folder, 'a.js'));
  project.write('a/index.js', 'exports.value = 2;');
  assert.equal(project.run(requiring('./a')), 2);
  project.write('a.json', '{ "value": 3 }');
  assert.equal(project.run(requiring('./a')), 3);
});
