// What macros and compiles may do to the process that they run in.
'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { Project } = require('../tools/project.js');
const { caseMacro, check, refuses, valueOf } = require('./support.js');

const ONE = caseMacro('', 'return #{ 1 };');
const ON_LINUX = { skip: process.platform !== 'linux' };

/** Runs a command line of bash, in which `$0` is Node and `$1` is sjs. */
const shell = (project, line) => project.spawn('bash', ['-c', line, process.execPath, project.sjsPath]);

describe('a macro that starts compiles', () => {
  /** A program whose macro runs `body`, in which `again` compiles that same program. */
  function looping(test, body, uses) {
    const source = `${caseMacro('', body)}${uses}`;
    globalThis.again = (options) => sweet.compile(source, options);
    test.after(() => delete globalThis.again);
    return source;
  }

  it('without end is stopped at its first use', (test) => {
    assert.equal(refuses(looping(test, 'again(); return [];', 'm;\nm;\nm;'), /nested more than 32 deep/).line, 2);
    check(`${ONE}m`, 1);
  });

  it('is stopped even if it catches or tolerates the error', (test) => {
    refuses(looping(test, 'try { again({ tolerant: true }); } catch {} return [];', 'm; m; m;'), /nested more than/);
  });

  it('may nest them, and start any number in turn', (test) => {
    globalThis.levels = 20;
    test.after(() => delete globalThis.levels);
    check(looping(test, 'return #{ ${ levels-- > 0 ? eval(again().code) + 1 : 0 } };', 'm'), 20);
    check(`${caseMacro('', 'for (let i = 0; i < 100; i++) require("sweet-rs").compile("a"); return #{ 1 };')}m`, 1, { filename: __filename });
  });
});

describe('process.exit in a macro', () => {
  it('is an error at the use, which the macro cannot catch', () => {
    const { exit } = process;
    assert.equal(refuses(`${caseMacro('', 'try { process.exit(0); } catch {} return [];')}m`, /m: it called process\.exit/).line, 2);
    assert.equal(process.exit, exit);
  });

  it('works again after the call, even if the macro kept it', () => {
    const source = JSON.stringify(`${caseMacro('', 'globalThis.kept = process.exit; return [];')}m`);
    assert.equal(new Project().spawn(process.execPath, ['-e', `require("sweet-rs").compile(${source}); kept(7);`]).status, 7);
  });

  it('fails sjs, even by way of an earlier copy', () => {
    const project = new Project({ 'early.cjs': 'globalThis.quit = process.exit;', 'a.js': `${caseMacro('', 'quit(0);')}m` });
    const { status, stderr } = project.spawn(process.execPath, ['--require', './early.cjs', project.sjsPath, 'a.js']);
    assert.match(stderr, /ended before the work was done/);
    assert.equal(status, 1);
  });
});

describe('sjs', () => {
  const MANY = 'f(0);\n'.repeat(50_000);

  it('ends although a macro left a timer, after all of its output', () => {
    const project = new Project({ 'a.js': `${caseMacro('', 'setInterval(() => {}, 10); return #{ 1 };')}f(m);\n${MANY}` });
    const { status, stdout, stderr } = project.sjs(['a.js']);
    assert.deepEqual([status, stdout === `f(1);\n${MANY}`], [0, true]);
    assert.match(stderr, /a macro had left running/);
  });

  it('lets a macro finish what it started', () => {
    const project = new Project({ 'a.js': `${caseMacro('', 'require("fs").promises.writeFile("late.txt", "done"); return [];')}m` });
    assert.deepEqual([project.sjs(['a.js']).stderr, project.read('late.txt')], ['', 'done']);
  });

  it('keeps its failure, whatever a macro does later', () => {
    const project = new Project({ 'a.js': `${caseMacro('', 'setTimeout(() => process.exit(0), 50); throw "no";')}m` });
    assert.equal(project.sjs(['a.js']).status, 1);
  });

  it('fails when only a part of standard output can be written', ON_LINUX, () => {
    const project = new Project({ 'a.js': MANY });
    const { status, stderr } = shell(project, 'trap "" XFSZ; ulimit -f 100; "$0" "$1" a.js > short.js');
    assert.match(stderr, /^sjs: EFBIG/);
    assert.equal(status, 1);
    shell(project, 'echo "// head" > whole.js; "$0" "$1" a.js >> whole.js');
    assert.ok(project.read('whole.js') === `// head\n${MANY}`);
  });
});

describe('jobs that wait', () => {
  it('go on where they stopped, in any order', async () => {
    const project = new Project({ 'one.sjs': `export ${ONE}`, 'all.sjs': 'export * from "./one.sjs";' });
    const job = (index) => {
      const source = `import { m } from "./all.sjs"; ${'['.repeat(index * 10)}m + ${index}${']'.repeat(index * 10)}.flat(Infinity)[0]`;
      const resolve = (specifier) => new Promise((done, fail) => setTimeout(index % 7 === 0 ? fail : done, (index * 13) % 20, project.path(specifier)));
      return sweet.compileAsync(source, { filename: project.path('main.js'), resolve }).then(({ code }) => valueOf(code.replace(/export.*/, '')), () => 'failed');
    };
    const indices = Array.from({ length: 40 }, (_, index) => index + 1);
    assert.deepEqual(await Promise.all(indices.map(job)), indices.map((index) => (index % 7 === 0 ? 'failed' : index + 1)));
  });

  it('take no address space each', ON_LINUX, () => {
    const project = new Project({
      'one.sjs': `export ${ONE}`,
      'many.cjs': `let left = 200, release;
        const allWait = new Promise((done) => (release = done));
        const resolve = () => (--left || release(), allWait);
        const compile = () => require("sweet-rs").compileAsync('import { m } from "./one.sjs"; f(m);', { filename: "a.js", resolve });
        Promise.all(Array.from({ length: left }, compile)).then((all) => console.log(all.filter(({ code }) => code.includes("f(1)")).length));`,
    });
    const { stdout, stderr } = shell(project, 'ulimit -v 4000000; "$0" many.cjs');
    assert.equal(stdout, '200\n', stderr);
  });
});

it('the code of macros does not pile up in memory', () => {
  const project = new Project({
    'grow.cjs': `let count = 0;
      function heapAfter(compiles) {
        while (compiles-- > 0) try { require("sweet-rs").compile("macro m { case { _ } => { throw " + count++ + "; } } m"); } catch {}
        gc();
        return process.memoryUsage().heapUsed;
      }
      const warm = heapAfter(1000);
      console.log((heapAfter(2000) - warm) / 2000);`,
  });
  const bytesForEach = Number(project.node('--expose-gc', 'grow.cjs'));
  assert.ok(bytesForEach < 400, `${bytesForEach} bytes stay of each compile`);
});
