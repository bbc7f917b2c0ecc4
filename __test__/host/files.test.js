'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { caseMacro, makeProject, valueOf } = require('./support.js');

/** A macro `m` that gives the value of some compile-time code. */
const computing = (expression) => caseMacro('', `return [makeValue(${expression}, null)];`);

/** Compiles main.js in a folder, and gives its value and the names of its dependencies. */
function build(folder, source, options) {
  const { code, dependencies } = sweet.compile(source, { filename: path.join(folder, 'main.js'), ...options });
  return { value: valueOf(code), dependencies: dependencies.map((file) => path.relative(folder, file).replaceAll(path.sep, '/')).sort() };
}

describe('files', () => {
  it('readFile starts at the use, and require at the definition', (test) => {
    const folder = makeProject(test, {
      'lib/macros.sjs': `export ${computing('[readFile("./note.txt"), require("./word.js"), useFile().endsWith("main.js")]')}`,
      'lib/word.js': 'module.exports = "library";',
      'note.txt': 'user',
    });
    assert.deepEqual(build(folder, 'import { m } from "./lib/macros.sjs"; m'), {
      value: ['user', 'library', true],
      dependencies: ['lib/macros.sjs', 'lib/word.js', 'note.txt'],
    });
  });

  it('require.resolve finds a file beside the definition', (test) => {
    const folder = makeProject(test, { 'lib/macros.sjs': `export ${computing('readFile(require.resolve("./note.txt"))')}`, 'lib/note.txt': 'library' });
    assert.equal(build(folder, 'import { m } from "./lib/macros.sjs"; m').value, 'library');
  });

  it('addDependency lists a file that need not exist', (test) => {
    assert.deepEqual(build(makeProject(test, {}), `${computing('addDependency("later.txt")')} m`), { value: undefined, dependencies: ['later.txt'] });
  });

  it('a missing file is a dependency of the error', (test) => {
    const folder = makeProject(test, {});
    assert.throws(() => build(folder, `${computing('readFile("gone.txt")')} m`), { message: /gone\.txt/, dependencies: [path.join(folder, 'gone.txt')] });
  });

  it('a required file is loaded again after an edit, also to what it requires', (test) => {
    const folder = makeProject(test, { 'outer.js': 'module.exports = require("./inner.js") * 2;', 'inner.js': 'module.exports = 1;' });
    const source = `${computing('require("./outer.js") + require("node:path").sep.length')} m`;
    assert.deepEqual(build(folder, source), { value: 3, dependencies: ['inner.js', 'outer.js'] });
    fs.writeFileSync(path.join(folder, 'inner.js'), 'module.exports = 2;');
    assert.equal(build(folder, source).value, 5);
  });
});

describe('imports for syntax', () => {
  it('are named, default or whole, from modules of either kind', (test) => {
    const folder = makeProject(test, {
      'modern.ts': 'export * from "./more.js"; export default (n: number): number => n + 1;',
      'more.js': 'macro two { rule {} => { 2 } } export const more = two;',
      'common.js': 'exports.three = require("./three.json");',
      'three.json': '3',
      'node_modules/plain/index.js': 'module.exports = () => 4;',
    });
    assert.deepEqual(build(folder, `
      import next, * as all from "./modern.ts" for syntax;
      import { three } from "./common.js" for syntax;
      import four from "plain" for syntax;
      import { extname } from "node:path" for syntax;
      ${computing('[next(0), all.more, three, four(), extname("a.b")]')} m`), {
      value: [1, 2, 3, 4, '.b'],
      dependencies: ['common.js', 'modern.ts', 'more.js', 'node_modules/plain/index.js', 'three.json'],
    });
  });

  it('run once in each compile, and their variables are live', (test) => {
    const folder = makeProject(test, { 'count.js': 'export let count = 0; export function bump() { count++; }' });
    const source = `import { count, bump } from "./count.js" for syntax; ${computing('(bump(), count)')} [m, m]`;
    assert.deepEqual(build(folder, source).value, [1, 2]);
    assert.deepEqual(build(folder, source).value, [1, 2]);
  });

  it('may import each other', (test) => {
    const folder = makeProject(test, {
      'even.js': 'import { odd } from "./odd.js"; export const even = (n) => n === 0 || odd(n - 1);',
      'odd.js': 'import { even } from "./even.js"; export const odd = (n) => n !== 0 && even(n - 1);',
    });
    assert.equal(build(folder, `import { even } from "./even.js" for syntax; ${computing('even(4)')} m`).value, true);
  });

  it('may hold syntax templates', (test) => {
    const folder = makeProject(test, { 'wrap.js': '"lang sweet.js"; export const wrap = (item) => #`((a) => [a, ${item}])(1)`;' });
    assert.deepEqual(build(folder, 'import { wrap } from "./wrap.js" for syntax; syntax m = (ctx) => wrap(ctx.next().value); var a = 2; m a').value, [1, 2]);
  });

  it('hide the names of the macro API', (test) => {
    const folder = makeProject(test, { 'mine.js': 'export const readFile = () => 1, match = 2;' });
    assert.equal(build(folder, `import { readFile, match } from "./mine.js" for syntax; ${computing('readFile() + match')} m`).value, 3);
  });

  it('report what is wrong with them', (test) => {
    const folder = makeProject(test, {
      'empty.js': 'export {};',
      'throws.js': 'export const a = 1; throw new Error("no" + "pe");',
      'broken.js': 'export const a = ;',
      'itself.js': `import { a as b } from "./itself.js" for syntax; ${computing('b')} export const a = m;`,
    });
    const using = (file) => () => build(folder, `import { a } from "./${file}" for syntax; ${computing('a')} m`);
    assert.throws(using('empty.js'), /no export named `a`/);
    assert.throws(using('throws.js'), /nope/);
    assert.throws(using('broken.js'), /broken\.js:1:18/);
    assert.throws(using('itself.js'), /itself\.js -> itself\.js/);
    assert.throws(using('absent.js'), /cannot find/i);
  });
});

describe('the procedures of modules that are expanded for one compile', () => {
  const giving = (name) => `macro ${name} { case { _ } => { return #{ "${name}" }; } }`;

  it('are told apart from each other and from those of the file', (test) => {
    const folder = makeProject(test, {
      'a.sjs': `${giving('inA')} export macro a { case { _ } => { return [makeValue(inA, null)]; } }`,
      'b.sjs': `${giving('inB')} export macro b { case { _ } => { return [makeValue(inB, null)]; } }`,
      'index.sjs': 'export { a } from "./a.sjs"; export { b } from "./b.sjs";',
    });
    const { code } = sweet.compile(`import { b, a } from "./index.sjs"; ${giving('own')} [a, b, own]`, { filename: path.join(folder, 'main.js') });
    assert.deepEqual(valueOf(code.replace(/^export.*/m, '')), ['inA', 'inB', 'own']);
  });
});
