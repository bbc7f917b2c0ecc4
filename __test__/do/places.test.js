// What the seeded programs cannot show: errors, the shape of the output, and types.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { analyze, compile } = require('sweet-rs');
const { caseMacro, check, makeProject, refuses, valueOf } = require('../host/support.js');

const BLOCK = 'macro block { rule { { $s ... } } => { (do { $s ... }) } }\n';
const kept = (source, filename = 'main.js') =>
  compile(BLOCK + source, { filename, keepLayout: true }).code.trim();

test('only a template can write do as an expression, and a loop stays one', () => {
  refuses('const a = do { 1 };', /expected an expression/);
  check('macro again { rule { $b } => { do $b } } let n = 0; again { n++ } while (n < 3); n', 3);
  check(
    `macro until { rule { ($t:expr) } => { while (!$t) } }
     macro count { rule { $n } => { do { $n++ } until ($n > 4) } }
     let n = 0; count n; n`,
    5,
  );
  check('macro bump { rule { $n } => { do { $n++ } } } let n = 0;\nbump n\nbump n\nn', 2);
});

test('a value that is returned needs no variable, and the body of a function no braces', () => {
  assert.equal(
    kept('const sign = (n) => block { const size = Math.abs(n); if (size) n / size; else 0 };'),
    'const sign = (n) => {\n  const size = Math.abs(n);\n  if (size) return n / size; else return 0;\n};',
  );
  check(`${BLOCK}const f = (a) => block { const a = 2; a }; f(1)`, 2);
  check(`${BLOCK}function f() { return block { "use strict"; typeof this } } f()`, 'object');
});

test('the statements without do stay as they were, and a doc comment with its declaration', () => {
  const [before, after] = ['first( 1,2 )  // note\n\n', '\n\nlast(  )'];
  assert.equal(
    kept(`${before}/** Doc. */\nexport const a = f( 1,  block { 2 } );${after}`),
    `${before}const result = 2;\n/** Doc. */\nexport const a = f( 1,  result );${after}`,
  );
});

test('no line break of the source comes to stand where it would end something', () => {
  const options = { keepLayout: true };
  check(`${BLOCK}function f(a) {\n  return block { a }\n    .join(block { "-" })\n}\nf([1, 2])`, '1-2', options);
  const typed = kept('function f(a) {\n  return (\n    block { if (!a) return; a }\n  ) as string;\n}', 'a.ts');
  assert.match(typed, /return \(a\) as string;/);
});

test('a line under a directive stays one line', () => {
  for (const keepLayout of [false, true]) {
    const source = `${BLOCK}function f(a) {\n  // @ts-expect-error\n  g(a.b, block { if (a) return; a.c });\n  h();\n}`;
    assert.match(compile(source, { filename: 'a.ts', keepLayout }).code, /expect-error\n.*return;.* g\S*\(.*a\.c.*\n +h\(\)/);
  }
});

test('a method may be a proxy, and the file may have names of the language', () => {
  const client = 'const client = { run: new Proxy(() => {}, { get: () => null, apply: (_, self, [n]) => self === client && n }) };';
  check(`${BLOCK}${client} const Reflect = 0, Function = 0; [client.run(block { 1 }), client?.run(block { 2 })]`, [1, 2]);
  assert.match(kept('console.log(block { 1 });'), /console\.log\(result\)/);
});

test('code that has moved maps to where it was written', () => {
  for (const keepLayout of [false, true]) {
    const source = `${BLOCK}use(early(),\n  block { inside() });`;
    const { code, sourceMap } = compile(source, { filename: 'a.js', sourceMap: true, keepLayout });
    const placeOf = (word) => {
      const before = code.slice(0, code.indexOf(word)).split('\n');
      const at = { line: before.length, column: before.at(-1).length };
      const { line, column } = originalPositionFor(new TraceMap(sourceMap), at);
      return `${line}:${column}`;
    };
    assert.deepEqual(['use', 'early', 'inside'].map(placeOf), ['2:0', '2:4', '3:10']);
  }
});

test('nothing can leave a do where no statement can stand', () => {
  const places = {
    'a parameter': ['function f(a = block { return }) {}', 'async function f(a = block { await 1 }) {}'],
    'a field': ['for (;;) (class { a = block { break } })'],
    'a decorator': ['function* f() { @(block { yield }) class A {} }'],
  };
  for (const [place, sources] of Object.entries(places))
    for (const source of sources)
      assert.equal(refuses(BLOCK + source, new RegExp(`cannot leave a \`do\` in ${place}`)).line, 2);
  refuses(`${BLOCK}export const a = block { return };`, /`return` can only stand in a function/);
  refuses(`${BLOCK}while (block { break });`, /this `break` has no loop around it/);
  check(`${BLOCK}class A { a = block { for (;;) break; this.constructor.name } } new A().a`, 'A');
});

test("a break passes the switch of a template around its do, but not the user's own", () => {
  const pick = `macro pick { rule { ($x:expr) $e:expr } => { (do { switch ($x) { case 1: $e; break; default: 0 } }) } }`;
  check(`${BLOCK}${pick} const seen = []; for (const n of [0, 1, 0]) seen.push(pick (n) block { break }); seen`, [0]);
  check(`${BLOCK}let n = 0; for (const _ of [0, 1]) { switch (1) { case 1: n += block { break }; } n++; } n`, 2);
});

test('labels, exports, super, arguments and this mean what they did', () => {
  check(`${BLOCK}let n = 0; a: b: for (const x of block { [1, 2] }) for (;;) { n += x; continue a; } n`, 3);
  check(
    `${BLOCK}class A { m(x) { return this.n + x } }
     class B extends A { n = 1; m() { return super.m(block { arguments[0] + this.n }) } }
     new B().m(5)`,
    7,
  );
  check(`${BLOCK}function f(a) { return [a, block { arguments[0] = 2 }] } f(1)`, [1, 2]);
  check(`${BLOCK}new (block { Array })(2).length + (({ a = new block { Map }() } = {}) => a.size)()`, 2);
  assert.match(kept('export let a = 1, b = block { a };'), /^export let a = 1;\n.*\nexport let b = result;$/);
});

test('the return of an async generator waits outside the try of a do', async () => {
  const source = `${BLOCK}(async function* () { return block { try { Promise.reject("late") } catch { "caught" } } })().next()`;
  await assert.rejects(valueOf(compile(source).code), /late/);
});

test('the parts of an element before a do are evaluated before it', () => {
  const source = `${BLOCK}let Tag = "b", n = 0; const view = <Tag a={n++} {...{ b: n }}><i>{n++}</i> x {block { Tag = "u"; n *= 10 }}</Tag>;`;
  for (const keepLayout of [false, true]) {
    const { code } = compile(source, { filename: 'a.jsx', keepLayout });
    const plain = require('esbuild').transformSync(code, { loader: 'jsx', jsxFactory: 'Array.of' }).code;
    assert.deepEqual(valueOf(`${plain}; view`), ['b', { a: 0, b: 1 }, ['i', null, 1], ' x ', 20]);
  }
});

test('compile-time code can use do, and can take one apart', () => {
  check(BLOCK + caseMacro('', 'const n = 1 + block { if (false) return #{ 0 }; 2 }; return #{ ${n} };') + 'm', 3);
  const body = 'const node = toAst(#{ $e }); return #{ [${node.type}, ${node}] };';
  check(`${BLOCK}${caseMacro('($e:expr)', body)}m(block { const a = 2; a * a })`, ['DoExpression', 4]);
});

test('a checker sees the operands where they were written', () => {
  const { code } = analyze(`${BLOCK}function f(o) { o.m(o.a(), block { if (!o) return; 1 }); }`);
  assert.match(code, /o\.m\(o\.a\(\), result\)/);
});

test('an analysis says that its do is not fit to run', () => {
  const source = `${BLOCK}function f(o) { return [o.a(), block { if (!o) return; 1 }]; }`;
  assert.equal(analyze(source).isForChecker, true);
  assert.equal(analyze(source, { checking: false }).isForChecker, false);
  assert.equal(analyze(`${BLOCK}function f(o) { return o.a(); }`).isForChecker, false);
});

function assertTypes(t, code) {
  const folder = makeProject(t, { 'a.ts': code });
  const flags = ['--strict', '--noEmit', '--target', 'es2022', '--lib', 'es2022', 'a.ts'];
  const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  const { stdout, status } = spawnSync(process.execPath, [tsc, ...flags], { cwd: folder, encoding: 'utf8' });
  assert.deepEqual([stdout, status], ['', 0]);
}

test('a checker keeps what the left of && and || has narrowed', (t) => {
  const source = `macro need { rule { ($e:expr) } => { (do { const v = $e; if (v == null) return; v }) } }
    export function f(o: { s?: string }, s: string | null, n?: number) {
      if (o.s !== undefined && o.s.length > need(n)) return o.s.length;
      if (!s || need(n) < 0) return;
      return s.length;
    }`;
  assertTypes(t, analyze(source, { filename: 'a.ts' }).code);
});

test('the last expression of a do has the type that is expected of the do', (t) => {
  const source = `${BLOCK}
    declare function keep(names: Set<string>, size: "s" | "m", then: Promise<number>): void;
    export function f(n: number, value: unknown) {
      keep(block { if (n) return; new Set() }, block { if (n > 1) return; n ? "s" : "m" }, Promise.resolve(1));
      keep(new Set<string>(), "s", block { if (n > 2) return; new Promise((resolve) => resolve(1)) });
      if (block { if (n > 3) return; typeof value === "string" }) return value.length;
      if (Array.isArray(block { const limit = 4; if (n > limit) return; value })) return value.length;
    }`;
  assertTypes(t, analyze(source, { filename: 'a.ts' }).code);
  assertTypes(t, compile(source.replace('new Set()', 'new Set<string>()'), { filename: 'a.ts' }).code);
});

test('a checker narrows by a do under typeof, and by the cases around one', (t) => {
  const source = `${BLOCK}export function f(n: number, value: unknown, shape: { k: "a"; a: 1 } | { k: "b"; b: 2 }) {
    if (typeof block { if (n) return; value } === "string") return value.length;
    switch (shape.k) { case block { if (n > 1) return; "a" }: return shape.a; case "b": return shape.b; }
  }`;
  assertTypes(t, analyze(source, { filename: 'a.ts' }).code);
});

test('the value of a do is no reference, also where it stays for its type', () => {
  const source = `${BLOCK}const o = { p: 1, m() { return this === o; } };
    function f(stop) {
      const threw = (run) => { try { run(); } catch { return true; } };
      return [
        block { if (stop) return; o.m }(), (block { if (stop) return; o.m } as any)?.(), block { if (stop) return; o.m }\`\`,
        delete block { if (stop) return; o.p } && delete (block { if (stop) return; o.p } as any), o.p, threw(() => typeof block { if (stop) return; absent }),
        block { const o = 2; if (stop) return; o }, block { const t = 1; if (stop) return; eval("t") },
      ];
    }
    f()`;
  const { code } = compile(compile(source, { filename: 'a.ts' }).code, { filename: 'a.ts', stripTypes: true });
  assert.deepEqual(vm.runInThisContext(`"use strict"; { ${code} }`), [false, false, false, true, 1, true, 2, 1]);
});

test('what bundlers look for stays where it was', () => {
  const code = kept('new Worker(new URL("a", import.meta.url), block { 1 }); import.meta.hot.accept("a", block { 2 });');
  assert.match(code, /new Worker\(new URL\("a", import\.meta\.url\), result\);[^]*import\.meta\.hot\.accept\("a", result/);
});

test('the output passes tsc --strict', (t) => {
  const source = `${BLOCK}
    declare function level(value: "low" | "high", twice: (n: number) => number): void;
    declare function draw(shape: { kind: "a" | "b"; sizes: (1 | 2)[] }): void;
    declare const list: string[], pair: [number, string], take: (n: number, s: string, t: string) => void;
    export function f(n: number, name?: string): number[] | undefined {
      level(block { if (n) "low"; else "high" }, block { (x) => x * 2 });
      level(block { if (!name) return; if (n) "low"; else "high" }, (x) => x);
      const typed: { kind: "a" } = block { if (n > 1) return; ({ kind: "a" }) };
      draw(block { if (n > 5) return; if (n) ({ kind: n ? "a" : "b", sizes: [1] }); else ({ kind: "b", sizes: [] }) });
      const rows: string[][] = [], cell: { at: [number, number] } = { at: [0, 0] };
      rows[0] = block { if (n > 7) return; [] };
      cell.at = block { if (n > 8) return; [1, 2] };
      let word = block { if (n > 6) return; "one" };
      word = "other";
      take(...pair, block { if (n > 2) return; typed.kind });
      const size = name?.slice(block { if (n > 3) return; name.length }).length ?? block { if (n) return; 0 };
      let line: string;
      do { line = String(size); if (n) continue; } while (block { if (!line) return; false });
      return list.map((each) => each.length, block { if (n > 4) return; null });
    }`;
  assertTypes(t, compile(source, { filename: 'a.ts' }).code);
});
