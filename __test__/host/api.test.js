'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { ROOT, caseMacro, check, makeProject, valueOf } = require('./support.js');

const TWICE = 'macro twice { rule { $x } => { $x * 2 } }\n';

const node = (cwd, script) => execFileSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' }).trim();

describe('the package', () => {
  it('has each function as a named export', async () => {
    const imported = await import('sweet-rs');
    for (const name of Object.keys(sweet)) assert.equal(imported[name], sweet[name]);
  });

  it('loads no host for rule macros', () => {
    const loaded = node(ROOT, `require('sweet-rs').compile(${JSON.stringify(`${TWICE}twice 1`)});
      console.log(Object.keys(require.cache).map((file) => path.basename(file)).sort().join())`);
    assert.equal(loaded, 'addon.js,index.js,options.js,run.js');
  });
});

describe('options', () => {
  const wrong = { filename: 1, sourceType: 'esm', sourceMap: 'inline', modules: [{}], maxExpands: -1, macroTimeout: 0, indent: 1.5, resolve: 'x', inputSourceMap: true };
  for (const [name, value] of Object.entries(wrong)) {
    it(`${name} is checked`, () => assert.throws(() => sweet.compile('', { [name]: value }), { name: 'TypeError', message: new RegExp(name) }));
  }

  it('the source and the options themselves are checked', async () => {
    assert.throws(() => sweet.compile(Buffer.from('')), /source must be a string/);
    assert.throws(() => sweet.compile('', 'main.js'), /options must be an object/);
    await assert.rejects(sweet.compileAsync(null), TypeError);
  });

  it("0.7's are accepted", () => {
    check(`${TWICE}twice 2`, 4, { readableNames: true, escodegen: {}, maxExpands: Infinity, sourceMap: null });
  });

  it('resolve is called with the importer, and its errors pass through', async (test) => {
    const folder = makeProject(test, { 'real.sjs': `export ${TWICE}` });
    const filename = path.join(folder, 'main.js');
    const source = 'import { twice } from "@alias"; twice 4';
    const resolve = (specifier, importer) => specifier === '@alias' && path.join(importer, '..', 'real.sjs');
    check(source, 8, { filename, resolve });
    const resolveLater = async (...request) => resolve(...request);
    assert.equal(valueOf((await sweet.compileAsync(source, { filename, resolve: resolveLater })).code), 8);
    assert.throws(() => sweet.compile(source, { filename, resolve: resolveLater }), /only compileAsync/);
    await assert.rejects(sweet.compileAsync(source, { filename, resolve: () => Promise.reject(new RangeError('mine')) }), RangeError);
  });
});

describe('results', () => {
  it('compileAsync gives what compile gives, for many sources at once', async () => {
    const sources = Array.from({ length: 20 }, (_, n) => `${TWICE}${caseMacro('$x', 'return localExpand(#{ twice $x });')} [m ${n}, m 1]`);
    const options = { filename: 'main.js', sourceMap: true };
    assert.deepEqual(await Promise.all(sources.map((source) => sweet.compileAsync(source, options))), sources.map((source) => sweet.compile(source, options)));
  });

  it('compileAsync settles each of a crowd of short, long and broken sources, and lets the process end', () => {
    const script = `
      const sources = Array.from({ length: 300 }, (_, n) => (n % 7 ? n + ';' + ' '.repeat(n % 50 ? 0 : 1e5) : '('));
      Promise.allSettled(sources.map((source) => require('sweet-rs').compileAsync(source)))
        .then((all) => console.log(all.map(({ value, reason }) => value?.code.trim() ?? reason.name).join()));`;
    assert.equal(node(ROOT, script), Array.from({ length: 300 }, (_, n) => (n % 7 ? `${n};` : 'SyntaxError')).join());
  });

  it('compileAsync outlives a worker that is stopped while it waits', () => {
    const script = `
      const work = 'for (let n = 0; n < 200; n++) require("sweet-rs").compileAsync("f(1);".repeat(5000)); require("worker_threads").parentPort.postMessage(0)';
      const worker = new (require('worker_threads').Worker)(work, { eval: true });
      worker.on('message', () => worker.terminate().then(() => require('sweet-rs').compileAsync('a')).then(({ code }) => console.log(code)));`;
    assert.equal(node(ROOT, script), 'a;');
  });

  it('bad input throws a SyntaxError with diagnostics', () => {
    assert.throws(() => sweet.compile('\nlet a = ;', { filename: 'main.js' }), (error) => {
      assert.ok(error instanceof SyntaxError);
      assert.deepEqual(error.diagnostics.map(({ file, line, column }) => [file, line, column]), [['main.js', 2, 9]]);
      return true;
    });
  });

  it('passThrough gives a source without macros back', () => {
    assert.deepEqual(sweet.compile('a  +  b', { passThrough: true }), { code: 'a  +  b', dependencies: [], diagnostics: [], untouched: true });
  });

  it('read gives trees for any text', () => {
    const { tokens, comments, diagnostics } = sweet.read('f(/a/ // note');
    assert.deepEqual([tokens[0].text, tokens[1].children[0].kind, comments[0].text, diagnostics.length], ['f', 'regex', '// note', 1]);
  });

  it('parse gives the tree of the expansion', () => {
    const program = sweet.parse('twice 3', [sweet.loadModule(`${TWICE}export twice;`)], {});
    assert.deepEqual([program.body[0].expression.operator, program.diagnostics], ['*', []]);
  });

  it('trace gives the steps', () => {
    const { steps, code } = sweet.trace(`${TWICE}twice 3`);
    assert.deepEqual([steps.map(({ macro, bindings }) => [macro, bindings]), valueOf(code)], [[['twice', { $x: '3' }]], 6]);
  });

  it('expand gives a flat list', () => {
    const values = sweet.expand(`${TWICE}f(twice 3);`).map(({ token }) => token.value);
    assert.deepEqual(values, ['f', '(', 3, '*', 2, ')', ';', undefined]);
  });

  it('expandSyntax expands syntax objects or bare tokens', () => {
    const modules = [sweet.loadModule(`${TWICE}export twice;`)];
    const syntax = sweet.expand('[twice, 3]').filter(({ token }) => token.value !== ',' && token.value !== ';');
    assert.deepEqual(sweet.expandSyntax(syntax, modules)[0].token.inner.map(({ token }) => token.value), [3, '*', 2]);
    assert.deepEqual(sweet.expandSyntax(syntax.map(({ token }) => token), modules)[0].inner.map(({ value }) => value), [3, '*', 2]);
  });
});

describe('macro modules', () => {
  it('a loaded module serves many compiles, and keeps its private macros', () => {
    const modules = [sweet.loadModule(`${TWICE}${caseMacro('$x', 'return #{ twice $x };')} export m; throw 1;`)];
    for (const n of [1, 2, 3]) check(`var twice = ${n}; m twice`, n * 2, { modules });
  });

  it('loadNodeModule resolves as Node does, and adds .sjs', (test) => {
    const folder = makeProject(test, { 'node_modules/lib/macros/index.js': `${TWICE}export twice;`, 'own.sjs': 'macro one { rule {} => { 1 } } export one;' });
    const modules = [sweet.loadNodeModule(folder, 'lib/macros'), sweet.loadNodeModule(folder, './own')];
    const { code, dependencies } = sweet.compile('twice (one)', { modules });
    assert.equal(valueOf(code), 2);
    assert.deepEqual(dependencies.map((file) => path.basename(file)).sort(), ['index.js', 'own.sjs']);
    assert.throws(() => sweet.loadNodeModule(folder, 'absent'), /Cannot find the macro module "absent"/);
  });

  it('a module that does not load throws', () => {
    assert.throws(() => sweet.loadModule('macro m { rule { $x } => { $x ... } } export m;'), SyntaxError);
  });

  it('require compiles .sjs files, with what loadMacro loaded', (test) => {
    const folder = makeProject(test, { 'macros.sjs': `${TWICE}export twice;`, 'app.sjs': 'exports.value = twice 21;' });
    assert.equal(node(folder, 'require("sweet-rs").loadMacro("./macros"); console.log(String(require("./app").value))'), '42');
  });
});
