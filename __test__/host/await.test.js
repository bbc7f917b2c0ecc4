// Compile-time code that awaits.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { ROOT, caseMacro, check, makeProject, refuses, valueOf } = require('./support.js');

const SLEEP = 'await require("node:timers/promises").setTimeout(2);';
const LATE = caseMacro('($e:expr)', `${SLEEP} return #{ \${ toAst(#{ $e }).type } };`);
const STUCK = 'await new Promise(() => setInterval(() => {}, 1000));';

const node = (script, ...flags) => spawnSync(process.execPath, [...flags, '-e', script], { cwd: ROOT, encoding: 'utf8', timeout: 120_000 });

describe('a macro that awaits', () => {
  it('works in each function of the API', async () => {
    const source = `${LATE}m(a + b)`;
    assert.equal(valueOf(sweet.compile(source).code), 'BinaryExpression');
    assert.equal(valueOf((await sweet.compileAsync(source)).code), 'BinaryExpression');
    assert.equal(valueOf((await sweet.compileAsync(`/*${' '.repeat(3e5)}*/${source}`)).code), 'BinaryExpression');
    assert.match(sweet.analyze(source).code, /"BinaryExpression"/);
    assert.equal(sweet.parse(source).body[0].expression.value, 'BinaryExpression');
    assert.equal(sweet.trace(source).steps[0].result, '"BinaryExpression"');
    check('m(1)', 'Literal', { modules: [sweet.loadModule(`export ${LATE}`)] });
  });

  for (const [form, source] of Object.entries({
    'a hole': `${caseMacro('', 'return #{ ${ await 7 } };')}m`,
    'a loop': `${caseMacro('', 'for await (const n of [Promise.resolve(7)]) return #{ ${ n } };')}m`,
    letstx: `${caseMacro('', 'letstx $n = await #{ 7 }; return #{ $n };')}m`,
    withSyntax: `${caseMacro('', 'return [withSyntax($n = #{ 7 }) { await 0; return #{ $n }; }];')}m`,
    'the template of withSyntax': `${caseMacro('', 'return withSyntax($n = #{ 3 }) #{ $n + ${ await 4 } };')}m`,
    'import() alone': `${caseMacro('', 'return import("node:path").then(({ basename }) => #{ ${ +basename("a/7") } });')}m`,
    'a condition': 'macroclass odd { pattern { rule { $n:num } where (await Promise.resolve(unwrapSyntax(#{ $n }) % 2)) } } macro m { rule { $n:odd } => { $n } rule { $n } => { 0 } } (m 7) + (m 2)',
    'a syntax macro': `syntax m = async (ctx) => { ${SLEEP} return #\`\${ctx.expand("expr").value} + 4\`; }; m 3`,
    'an operator': 'operator plus left 13 = async (a, b) => #`${await a} + ${b}`; 3 plus 4',
    'a syntax value': `syntax seven = await Promise.resolve(7); ${caseMacro('', 'try { return #{ ${ syntaxValue(#{ seven }) } }; } catch { return #{ 0 }; }')}m`,
  })) {
    it(`may do so in ${form}`, () => check(source, 7));
  }

  it('nests in the queries of macros of either kind', async () => {
    const wrap = (name, wait) => `macro ${name} { case { _ ($e ...) } => { ${wait} return #{ [\${ localExpand(#{ $e ... }) }] }; } }`;
    const source = `${wrap('slow', SLEEP)} ${wrap('fast', '')} [fast(slow(slow(fast(slow(1))))), slow(fast(2))]`;
    check(source, [[[[[[1]]]]], [[2]]]);
    assert.deepEqual(valueOf((await sweet.compileAsync(source)).code), [[[[[[1]]]]], [[2]]]);
  });

  it('has its own job among many', async () => {
    const macro = caseMacro('($n)', `${SLEEP} const text = sourceText(#{ $n }); ${SLEEP} return #{ \${ text + require("node:path").basename(useFile()) } };`);
    const numbers = Array.from({ length: 12 }, (_, n) => n);
    const results = await Promise.all(numbers.map((n) => sweet.compileAsync(`${macro}m(${n})`, { filename: `f${n}.js` })));
    assert.deepEqual(results.map(({ code }) => valueOf(code)), numbers.map((n) => `${n}f${n}.js`));
  });

  it('leaves the event loop of compileAsync free', async (test) => {
    const server = http.createServer((_, response) => response.setHeader('connection', 'close').end('served'));
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    test.after(() => server.close());
    const macro = caseMacro('', `return #{ \${ await (await fetch("http://127.0.0.1:${server.address().port}")).text() } };`);
    assert.equal(valueOf((await sweet.compileAsync(`${macro}m`, { macroTimeout: 60_000 })).code), 'served');
  });

  it('has its effects in the result', () => {
    const body = `${SLEEP} warn("careful"); addMetadata("lines", useLocation().line); return #{ \${ [emitAsset("a.css", "late"), isChecking(), readEnv("SWEET_UNSET")] } };`;
    const source = `macro early { case { _ } => { return #{ \${ emitAsset("a.css", "early") } }; } } ${caseMacro('', body)}[early, m]`;
    const { assets, metadata, env, diagnostics } = sweet.compile(source, { filename: 'main.js' });
    assert.deepEqual(assets.map(({ name, text }) => [name, text]), [['main.js.a.css', 'early'], ['main.js.2.a.css', 'late']]);
    assert.deepEqual([metadata, env, diagnostics.length], [{ lines: [2] }, { SWEET_UNSET: null }, 1]);
    assert.match(sweet.analyze(source).code, /true/);
  });

  it('sees the environment of each compile', (test) => {
    test.after(() => delete process.env.SWEET_AWAITED);
    for (const value of ['one', 'two']) {
      process.env.SWEET_AWAITED = value;
      check(`${caseMacro('', 'return #{ ${ await process.env.SWEET_AWAITED } };')}m`, value);
    }
  });

  it('runs once, logs in order, and lets the process end', () => {
    const source = `macro before { case { _ } => { console.log("sync"); return []; } }
      ${caseMacro('', `console.log("a"); ${SLEEP} console.error("b"); console.log("c"); setInterval(() => {}, 1000); return [];`)} before; m; before;`;
    const { stdout, stderr, status } = node(`require("sweet-rs").compile(${JSON.stringify(source)}); console.log("end")`, '--import', 'data:text/javascript,console.log("preload")');
    assert.deepEqual([stdout, stderr, status], ['preload\nsync\na\nc\nsync\nend\n', 'b\n', 0]);
  });

  it('works under sweet-rs/register, where its logs outlive a failure', (test) => {
    const folder = makeProject(test, {
      'good.mjs': `${LATE}console.log(m(a.b));`,
      'bad.mjs': `${caseMacro('', `${SLEEP} console.log("logged"); throw new Error("no");`)}m`,
    });
    const run = (file) => spawnSync(process.execPath, ['--import', 'sweet-rs/register', file], { cwd: folder, encoding: 'utf8' });
    assert.equal(run('good.mjs').stdout, 'MemberExpression\n');
    const { stdout, stderr } = run('bad.mjs');
    assert.equal(stdout, 'logged\n');
    assert.match(stderr, /m: no/);
  });
});

it('a host that cannot wait, as in a browser, says so and runs nothing', () => {
  const { Host } = require('../../js/host/index.js');
  const define = { id: 0, code: 'await 0;', awaits: true, file: null, templates: [], imports: [] };
  const host = new Host({ evaluate: assert.fail }, []);
  const { type, message } = host.handle({ type: 'case', bindings: {}, procedure: 0, define, file: null }, assert.fail);
  assert.equal(type, 'error');
  assert.match(message, /it awaits, .* not in a browser/);
});

describe('the name await', () => {
  for (const body of [
    'var await = 3; return #{ ${ await + 4 } };',
    'return #{ ${ await (3) } }; function await(n) { return n + 4; }',
    'const await = [7]; import("node:fs").catch(() => {}); return #{ ${ await [0] } };',
    'await = 8; const n = await - 1; delete globalThis.await; return #{ ${ n } };',
    'return #{ ${ ((await) => await + 4)(3) } };',
  ]) {
    it(`stays a variable in ${body}`, () => check(`${caseMacro('', body)}m`, 7));
  }

  it('stays an import', (test) => {
    const filename = path.join(makeProject(test, { 'a.cjs': 'exports.await = (n) => n + 4;' }), 'main.js');
    check(`import { await } from "./a.cjs" for syntax; ${caseMacro('', 'return #{ ${ await (3) } };')}m`, 7, { filename });
  });
});

describe('a failure after an await', () => {
  for (const [body, message, options] of [
    ['await new Promise(() => {});', /m: it awaits a promise that nothing can settle/, { macroTimeout: Infinity }],
    [STUCK, /m: it ran for more than 300 ms/, { macroTimeout: 300 }],
    ['await 0; for (;;);', /more than 300 ms/, { macroTimeout: 300 }],
    ['await 0; for (;;) sourceText(#{ a });', /more than 300 ms/, { macroTimeout: 300 }],
    ['await Promise.reject(new RangeError("no"));', /m: RangeError: no/],
    ['await 0; Promise.reject(new Error("stray"));', /m: stray/],
    ['await new Promise(() => setTimeout(() => { throw new Error("timer"); }));', /m: timer/],
    ['await 0; try { process.exit(3); } catch {}', /it called process\.exit/],
    ['await import("./missing.js");', /cannot find "\.\/missing\.js"/],
    ['await 0; readFile("missing.txt");', /ENOENT/],
    ['await 0; return 42;', /must return syntax, not 42/],
  ]) {
    it(`is an error at the use: ${body}`, async () => {
      const source = `${caseMacro('', `${body} return [];`)}\n  m;`;
      const { line, column } = refuses(source, message, options);
      assert.deepEqual([line, column], [3, 3]);
      await assert.rejects(sweet.compileAsync(source, options), message);
      check(`${LATE}m(1)`, 'Literal');
    });
  }

  it('points at syntax and at the line that threw', () => {
    assert.equal(refuses(`${caseMacro('($e)', 'await 0; throwSyntaxError("m", "bad", #{ $e });')}m(  x)`, /m: bad/).column, 5);
    assert.equal(refuses(`${caseMacro('', 'await 0;\n\nnull.a;')}m`, /TypeError/).notes[0].line, 3);
  });

  it('is stopped at any depth', () => {
    for (const [outer, inner] of [[SLEEP, 'for (;;);'], [SLEEP, STUCK], ['', STUCK]]) {
      const source = `macro inner { case { _ } => { ${inner} } } ${caseMacro('', `${outer} try { localExpand(#{ inner }); } catch {} return localExpand(#{ 1 });`)}m`;
      refuses(source, /more than 300 ms/, { macroTimeout: 300 });
    }
  });

  it('spares the rest of an analysis', () => {
    const { code, diagnostics } = sweet.analyze(`${LATE} macro stuck { case { _ } => { await new Promise(() => {}); } } stuck; m(1);`);
    assert.match(code, /"Literal"/);
    assert.equal(diagnostics.length, 1);
  });
});

describe('what compile-time code imports', () => {
  const importing = (specifier) => `${caseMacro('', `return #{ \${ (await import(${specifier})).default } };`)}m`;

  it('is a dependency, whose edits the next compile sees', (test) => {
    const folder = makeProject(test, { 'a.ts': 'import b from "./b.mjs"; import c from "./c.json"; export default (b + c.n) as number;' });
    const filename = path.join(folder, 'main.js');
    for (const n of [1, 2]) {
      fs.writeFileSync(path.join(folder, 'b.mjs'), `export default await Promise.resolve(${n});`);
      fs.writeFileSync(path.join(folder, 'c.json'), `{ "n": ${n * 10} }`);
      const { code, dependencies } = sweet.compile(importing('"./a.ts"'), { filename });
      assert.equal(valueOf(code), n * 11);
      assert.deepEqual(dependencies.map((file) => path.basename(file)).sort(), ['a.ts', 'b.mjs', 'c.json']);
    }
  });

  it('makes a kept macro module stale', (test) => {
    const folder = makeProject(test, { 'lib.sjs': `${caseMacro('$name', 'return #{ export macro $name { rule {} => { ${ (await import("./n.js")).default } } } };')}m n` });
    for (const n of [1, 2]) {
      fs.writeFileSync(path.join(folder, 'n.js'), `export default ${n};`);
      check('import { n } from "./lib.sjs"; n', n, { filename: path.join(folder, 'main.js') });
    }
  });

  it('may be a package that awaits, or a URL', (test) => {
    const filename = path.join(makeProject(test, {
      'node_modules/late/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
      'node_modules/late/index.js': 'export default await Promise.resolve(7);',
      'here.js': 'export default import.meta.url.split("/").at(-1);',
    }), 'main.js');
    check(importing('"late"'), 7, { filename });
    check(`import late from "late" for syntax; ${caseMacro('', 'return #{ ${ late } };')}m`, 7, { filename });
    check(importing('new URL("./here.js", import.meta.url)'), 'here.js', { filename });
    check(importing('"data:text/javascript,export default 7"'), 7, { filename });
  });

  it('may be what import.meta.resolve gives, in code that awaits or not', (test) => {
    const filename = path.join(makeProject(test, {
      'node_modules/early/package.json': '{ "type": "module", "exports": { "import": "./entry.js" } }',
      'node_modules/early/entry.js': 'export default 7;',
    }), 'main.js');
    check(importing('import.meta.resolve("early")'), 7, { filename });
    const resolved = (specifier) => `${caseMacro('', `return #{ \${ import.meta.resolve("${specifier}").split("/").at(-1) } };`)}m`;
    check(resolved('early'), 'entry.js', { filename });
    check(resolved('./absent.txt'), 'absent.txt', { filename });
    check(resolved('fs'), 'node:fs', { filename });
    assert.throws(() => check(resolved('absent'), '', { filename }), /cannot find "absent"/);
  });

  it('may await at its top, in a cycle too', (test) => {
    const filename = path.join(makeProject(test, {
      'a.js': 'import { b } from "./b.js"; export const a = 1; export const sum = b();',
      'b.js': 'import { a } from "./a.js"; import { c } from "./c.js"; const two = await 2; export const b = () => a + two + c;',
      'c.js': `${SLEEP} export const c = 4;`,
      'bad.js': 'await Promise.reject(new Error("bad module")); export const sum = 0;',
    }), 'main.js');
    const source = (file) => `import { sum } from "./${file}" for syntax; ${caseMacro('', 'return #{ ${ sum } };')}m`;
    check(source('a.js'), 7, { filename });
    refuses(source('bad.js'), /m: bad module/, { filename });
  });

  it('is shared by the macros of a file, whether they await or not', (test) => {
    const filename = path.join(makeProject(test, { 'count.js': 'let n = 0; export const next = () => ++n;' }), 'main.js');
    const source = `import { next } from "./count.js" for syntax;
      macro fast { case { _ } => { return #{ \${ next() } }; } }
      const first = fast;
      macro slow { case { _ ($e) } => { return #{ [\${ await next() }, \${ localExpand(#{ $e }) }] }; } }
      [first, slow(fast), fast]`;
    check(source, [1, [2, 3], 4], { filename });
  });
});
