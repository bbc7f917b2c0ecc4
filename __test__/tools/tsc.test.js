// sweet-tsc, on each family of TypeScript. In a source, `‹2322›` marks the place of that error.
'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { stripVTControlCharacters } = require('node:util');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { parseCommand, projectsOf } = require('../../js/tsc/native/command.js');
const { checkInParallel } = require('../../js/tsc/native/parallel.js');
const { Session } = require('../../js/tsc/native/session.js');
const { Project, ROOT, env, eventually } = require('./project.js');

const COMMAND = path.join(ROOT, require('../../package.json').bin['sweet-tsc']);
const MATCH = 'import { match } from "sweet-rs/macros";';
const MACROS = `"lang sweet.js";
const double = (n: number): number => n * 2;
export macro doubled { rule { ($n:expr) } => { double($n) } }
export macro pair { rule { ($e:expr) } => { [$e, $e] } }
export macro count { rule { ($e:expr) } => { $e.length } }
export macro drop { rule { ($e:expr) } => { 0 } }
export macro idle { rule {} => { { const spare = 1; } } }
`;
const FROM_FILE = 'export macro setting { case { _ } => { return #{ ${ JSON.parse(readFile("../setting.txt")) } }; } }';

const config = (options, rest) => JSON.stringify({
  compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', lib: ['es2022'], skipLibCheck: true, types: [], rootDir: 'src', outDir: 'dist', ...options },
  include: ['src'],
  ...rest,
});

class Checked extends Project {
  expected = [];

  constructor(typescript, files, options) {
    super({ 'tsconfig.json': config(options) });
    this.link('typescript', path.join(ROOT, 'node_modules', typescript));
    for (const [file, marked] of Object.entries(files)) {
      let text = '';
      for (const [index, piece] of marked.split(/‹(\d+)›/).entries()) {
        const lines = text.split('\n');
        if (index % 2) this.expected.push(`${file}(${lines.length},${lines.at(-1).length + 1}): error TS${piece}`);
        else text += piece;
      }
      this.write({ [file]: text });
    }
  }

  tsc(...args) {
    const { status, stdout, stderr } = this.spawn(process.execPath, [COMMAND, ...args]);
    assert.equal(stderr, '');
    return { status, stdout };
  }

  /** Gives the output, which must have just those errors. */
  reports(expected, ...args) {
    const { status, stdout } = this.tsc(...args, '--pretty', 'false');
    assert.deepEqual((stdout.match(/^.*error TS\d+/gm) ?? []).sort(), expected.toSorted(), stdout);
    assert.equal(status === 0, expected.length === 0, stdout);
    return stdout;
  }

  value(file) {
    return this.node('-e', `import("./${file}").then((module) => console.log(module.value))`);
  }
}

for (const typescript of ['typescript', 'typescript-6', 'typescript-7']) {
  const open = (files, options) => new Checked(typescript, files, options);
  // 5.9 and 6 share an adapter, so the older one gets only the tests that reach most of it.
  const itOnNewer = typescript === 'typescript' ? () => {} : it;

  describe(`sweet-tsc on TypeScript ${require(`${typescript}/package.json`).version}`, () => {
    it('checks modules that are imported for syntax, and bodies that await', () => {
      const project = open({
        'src/build.ts': `import { sourceText, type Syntax } from "sweet-rs/macro-api";
const warn = 1;
export function pair(e: Syntax[], n: number) {
  if (!n) throwSyntaxError("pair", "none", e);
  letstx $a ... = e, $b = #{ b };
  return #{ [$a ..., $b,
    \${ sourceText(e) + warn }, (\${ #{ \${ n.‹2339›length } } })] };
}
export const other = (e: Syntax[]) => [withSyntax($e = e) #{ $e }, #\`\${e}\`, makeIdent(‹2345›1)];`,
        'src/plain.ts': 'export const one = () => makeValue(1, null);\nexport const two = () => ‹2304›missing;',
        'src/untyped.js': 'export const three = () => #{ ${ makeValue(3) } };',
        'src/runtime.ts': 'export const four = ‹2304›makeValue(4);',
        'src/main.ts': `import { pair } from "./build.js" for syntax;
import { one } from "./plain.js" for syntax;
import { three } from "./untyped.js" for syntax;
macro m { case { _ ($e:expr) } => {
  const n = await Promise.resolve(1);
  if (n > 1) return [one(), three(), pair(#{ $e }, ‹2345›"1")];
  return #{ \${ pair(#{ $e }, n).length } };
} }
export const value: number = m(1);`,
      }, { allowJs: true, checkJs: true, noUnusedLocals: true, declaration: true });
      project.reports(project.expected);
    });

    it('reports each error once, where it was written', () => {
      const project = open({
        'src/macros.ts': MACROS,
        'src/units.sjs': 'export const base = 16;\nexport macro rem { rule { $n:num } => { $n * base } }\n',
        'src/units.js': 'export const other = 1;\n',
        'src/places.ts': `import { pair, count, doubled } from "@/macros.js";
import { base, rem } from "./units.sjs"; export const ‹2322›a: string = base + rem 2;
export const b = ["é😀", pair("".‹2339›nope), ‹2339›count(true), doubled(‹2345›"x")];
export const c = pair(‹100000›), ‹2322›d: string = 1;
macro most { rule { ($a:expr) } => { Math.max($a) } }
export const e = (Math?: number) => most(1) + ‹18048›Math;
`,
        'src/unused.ts': `import { drop, idle } from "./macros.js";
export function f(consumed: number, ‹6133›spare: number) { idle return drop(consumed); }
`,
        'src/directives.ts': `${MATCH}
// @ts-expect-error
export const a = match (1 as number) { 1 => 1, other => other.nope };
export const b = match (1 as number) {
  // @ts-ignore
  1 => "".nope,
  ‹2578›// @ts-expect-error
  2 => 2,
  other => other.‹2339›nope,
};
`,
        'src/missing.ts': 'import { a } from ‹100000›"./gone.sjs";\nimport { b } from ‹2307›"./gone.js";\nimport { bad } from "./broken.js";\nexport const c = [a, b, bad(1)];\n',
        'src/broken.ts': '"lang sweet.js";\nexport macro bad { rule { ($a:‹100000›nope) } => { $a } }\n',
        'src/plain.js': `${MATCH}\nexport const a = match (1) { n => n.‹2339›nope };\n`,
        'src/helper.ts': 'export const shout = (text: string) => text.toUpperCase();\n',
        'src/cases.ts': `"lang sweet.js";
import { shout as loud } from "./helper.js" for syntax;
import { pair } from "./macros.js";
export macro name {
  case { _ ($n:ident) } => {
    const text: string | undefined = unwrapSyntax(#{ $n });
    if (!text) throwSyntaxError("name", "empty", #{ $n });
    letstx $a = [makeIdent(‹2345›1, #{ here })], $b = [makeValue(loud(text), null)];
    return #{ [$a, $b, \${ loud(‹2345›2) }] };
  }
  case { _ } => { return pair(#{ 1 })[0]; }
}
`,
      }, { noEmit: true, checkJs: true, noUnusedLocals: true, noUnusedParameters: true, paths: { '@/*': ['./src/*'] } });
      assert.match(project.reports(project.expected), /'Math' is possibly/);
    });

    itOnNewer('applies a directive once, wherever a do moves it', () => {
      const project = open({ 'src/a.ts': `import { attempt, assert, comptime, do } from "sweet-rs/macros";
declare function n(...n: number[]): number;
declare function r(): { ok: true, value: number };
macro quiet { rule {} => { (
  // @ts-expect-error
  n("a")
) } }
export function f() {
  // @ts-expect-error
  assert(n("a"));
  n(quiet, do {
    // @ts-expect-error
    if (n("a")) return;
    2 });
  while (attempt r()) {
  }
  // @ts-expect-error
  const text: string = comptime(1);
  for (let j = 0;
    // @ts-expect-error
    j < attempt r() + n("a"); j += attempt r()) {}
  ‹2578›// @ts-expect-error
  assert(n(1));
  assert(n(‹2345›"a"));
}` });
      project.reports(project.expected, '--noEmit');
    });

    it('names no variable that the compiler has made', () => {
      const project = open({
        'src/main.ts': `import { attempt, (|>) } from "sweet-rs/macros";
macro once { case { _ ($e:expr) } => { return #{ \${ lift(#{ $e }, "shared") } }; } }
macro size { rule { ($e:expr) } => { (do { const given = $e; const own = given?.trim(); given.length + own.length }) } }
declare const read: () => { ok: true; value?: { part?: number } } | { ok: false };
export function f(text?: string) {
  (attempt read()).part;
  once(Math.random() ? 1 : null).toFixed();
  text |> %.length;
  return size(text);
}
declare const some: () => { ok: true; value: { part?: number } } | { ok: false };
export const g = () => 2 * (attempt some()).part;
`,
      }, { noEmit: true });
      assert.deepEqual(project.tsc('--pretty', 'false').stdout.match(/(?<=TS\d+: ).*/g), [
        "'attempt read()' is possibly 'undefined'.",
        "'Math.random() ? 1 : null' is possibly 'null'.",
        "'%' is possibly 'undefined'.",
        "'own' is possibly 'undefined'.",
        "'text' is possibly 'undefined'.",
        "'(attempt some()).part' is possibly 'undefined'.",
      ]);
    });

    itOnNewer('shows the lines of the source and of the template with --pretty', () => {
      const project = open({ 'src/macros.ts': MACROS, 'src/main.ts': 'import { count } from "./macros.js";\n\nexport const n = count(true);\n' });
      const output = stripVTControlCharacters(project.tsc('--pretty', '--noEmit').stdout);
      assert.match(output, /^3 export const n = count\(true\);\n {19}~{11}$/m);
      assert.match(output, /src\/macros\.ts:5:\d+[^]*export macro count/);
      assert.match(output, /Found 1 error in src\/main\.ts:3/);
    });

    itOnNewer('shows a warning once, and does not fail for it', () => {
      const use = 'import { one } from "./lib.sjs";\nexport const value = one;\n';
      const project = open({ 'src/lib.sjs': 'macro one { rule {} => { 1 } }\nexport one;\nexport gone;\n', 'src/a.ts': use, 'src/b.ts': use }, { noEmitOnError: true });
      assert.match(project.reports([]), /^src\/a\.ts\(2,18\): warning TS100000: .*`gone`.*\n$/);
      assert.equal(project.value('dist/b.js'), '1');
    });

    itOnNewer('prints and exits as tsc does, with macros elsewhere and without any', () => {
      const project = open({ 'src/a.ts': 'export const a: { b: string[] } = {\n  b: 1,\n};\n', 'src/b.ts': 'import { a } from "./a.js";\nexport const b: { b: number[] } = a;\n' });
      const args = ['--pretty', '--noEmitOnError'];
      const { status, stdout } = project.spawn(process.execPath, [project.path('node_modules/typescript/bin/tsc'), ...args]);
      assert.deepEqual(project.tsc(...args), { status, stdout });
      project.write({ 'src/macros.ts': MACROS });
      assert.deepEqual(project.tsc(...args), { status, stdout });
      assert.equal(project.has('dist'), false);
    });

    it('emits a program that runs without its macro packages, with maps to the source', () => {
      const source = `${MATCH}
import { doubled } from "./macros.js";
import { rem } from "./units.sjs";
import { boxed } from "kit";
// @ts-expect-error
const covered: string = match (1 as number) {
  1 => 0, _ => 1 };
export const value: number = doubled(rem 1) + boxed(1).inside + Number(covered);
`;
      const project = open({
        'src/macros.ts': `${MACROS}export macro one { case { _ } => { return #{ 1 }; } }\n`,
        'src/units.sjs': 'const base = 16;\nexport macro rem { rule { $n:num } => { $n * base } }\n',
        'src/main.ts': source,
        'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "exports": "./index.sjs" }',
        'node_modules/kit/index.sjs': 'const box = (inside) => ({ inside });\nexport macro boxed { rule { ($e:expr) } => { box($e) } }\n',
      }, { declaration: true, declarationMap: true, sourceMap: true, inlineSources: true, noEmitOnError: true });
      project.reports([]);
      fs.rmSync(project.path('node_modules'), { recursive: true });
      assert.equal(project.value('dist/main.js'), '33');
      assert.doesNotMatch(project.read('dist/macros.js') + project.read('dist/macros.d.ts'), /CaseBodies|makeValue/);
      for (const file of ['dist/main.js', 'dist/main.d.ts']) {
        const before = project.read(file).split(/\bvalue\b/)[0].split('\n');
        const place = originalPositionFor(new TraceMap(project.read(`${file}.map`)), { line: before.length, column: before.at(-1).length });
        assert.deepEqual([place.source, place.line, place.column], ['../src/main.ts', 8, 13]);
      }
      assert.deepEqual(JSON.parse(project.read('dist/main.js.map')).sourcesContent, [project.read('src/main.ts')]);
    });

    itOnNewer('builds a library that goes on offering its macros', () => {
      const exports = { sweet: './src/macros.ts', types: './dist/macros.d.ts', default: './dist/macros.js' };
      const library = open({ 'src/macros.ts': MACROS, 'package.json': JSON.stringify({ name: 'kit', type: 'module', exports }) }, { declaration: true });
      library.reports([]);
      const app = open({ 'src/main.ts': 'import { doubled } from "kit";\nexport const value = doubled(2), ‹2322›text: string = doubled(1);\n' });
      for (const part of ['package.json', 'src', 'dist']) fs.cpSync(library.path(part), app.path(`node_modules/kit/${part}`), { recursive: true });
      app.reports(app.expected);
      assert.equal(app.has('dist/_macros'), false);
      assert.equal(app.value('dist/main.js'), '4');
    });

    it('--build sees a file that a macro read, through references, and remembers a failure', () => {
      const project = open({
        'tsconfig.json': config({}, { references: [{ path: 'lib' }] }),
        'lib/tsconfig.json': config({ composite: true, allowJs: true }),
        'lib/setting.txt': '1',
        'lib/src/setting.sjs': FROM_FILE,
        'lib/src/index.ts': 'import { setting } from "./setting.sjs";\nexport const value = setting;\n',
        'src/main.ts': 'import { value } from "../lib/src/index.js";\nexport const n: number = value;\n',
      });
      project.reports([], '--build');
      assert.doesNotMatch(project.reports([], '--build', '--verbose'), /Building/);
      project.write({ 'lib/setting.txt': '"one"' });
      project.reports(['src/main.ts(2,14): error TS2322'], '--build');
      assert.equal(project.value('lib/dist/index.js'), 'one');
      project.write({ 'lib/setting.txt': '2', 'lib/src/more.ts': `${MATCH}\n// @ts-expect-error\nexport const a = match (1) { _ => 1 };\n` });
      for (const _round of [1, 2]) project.reports(['lib/src/more.ts(2,1): error TS2578'], '--build');
      project.reports([], '--build', '--clean');
      assert.deepEqual(fs.readdirSync(project.path('lib/dist')), []);
    });

    itOnNewer('reads a referenced project from its declarations', () => {
      const project = open({
        'tsconfig.json': config({ noUncheckedIndexedAccess: true }, { references: [{ path: 'lib' }] }),
        'lib/tsconfig.json': config({ composite: true, stripInternal: true }),
        'lib/src/index.ts': 'export const first = (all: string[]) => all[0];\n/** @internal */\nexport const hidden = 1;\n',
        'src/macros.ts': MACROS,
        'src/main.ts': 'import { first, ‹2305›hidden } from "../lib/src/index.js";\nexport const n: number = first([hidden]).length;\n',
      });
      project.reports(['src/main.ts(1,31): error TS6305']);
      project.reports(project.expected, '--build');
    });

    itOnNewer('builds again when its output lies beside the sources', () => {
      const project = open({ 'src/macros.ts': MACROS, 'src/main.ts': 'import { doubled } from "./macros.js";\nexport const value = doubled(2);\n' });
      for (const _round of [1, 2]) {
        project.reports([], '--outDir', 'null');
        assert.equal(project.value('src/main.js'), '4');
      }
    });

    it('takes members of a const enum in match, assert and invariant', () => {
      const project = open({
        'src/far.ts': 'export const enum Far { X = "x", Y = "y" }\n',
        'src/main.ts': `import { assert, invariant, match } from "sweet-rs/macros";
import { Far } from "./far.js";
namespace Space { export const enum Near { A, B } }
export const lacking = (far: Far) => ‹100000›match (far) { Far.X => 1 };
export const wrong = (far: Far) => match (far) { Far.‹2339›Z => 1, _ => 0 };
class Limits {
  static most = 2;
  static pick(near: Space.Near, far: Far) {
    assert(far === Far.Y && Limits.most > 1);
    invariant(near !== Space.Near.B && Limits.most === 2);
    const only: Space.Near.A = near;
    return match ([only, far]) { [Space.Near.A, Far.X] => "x", [_, Far.Y] => "y" };
  }
}
export const value = Limits.pick(0, Far.Y);
`,
      });
      project.reports(project.expected);
      assert.equal(project.value('dist/main.js'), 'y');
    });

    itOnNewer('reports a missing export and a failed use with type arguments once', () => {
      const project = open({
        'src/macros.ts': MACROS,
        'src/main.ts': `import { is } from "sweet-rs/macros";
import ‹100000›whole, { pair, ‹100000›absent } from "./macros.js";
export const f = (u: unknown) => [pair(whole), absent, is<‹100000›Array<Nope>>(u)];
`,
      }, { noEmit: true });
      project.reports(project.expected);
    });

    itOnNewer('checks declarations of files outside the project when it writes none', () => {
      const project = open({ 'kit/macros.ts': MACROS, 'src/main.ts': 'export * from "../kit/macros.js";\n' }, { declaration: true, rootDir: undefined });
      project.reports([], '--noEmit');
    });

    itOnNewer('asks for the types of a package only where the user imports it', () => {
      const project = open({
        'node_modules/plain/package.json': '{ "main": "index.js" }',
        'node_modules/plain/index.js': 'exports.value = 1;',
        'src/main.ts': 'macro take { rule { $n:ident } => { import { value as $n } from "plain"; } }\ntake mine\nexport { value } from ‹7016›"plain";\nexport { mine };\n',
      }, { noEmit: true });
      project.reports(project.expected);
    });

    itOnNewer('finds macros by the paths of the project that it is given', () => {
      const answer = (value) => `"lang sweet.js";\nexport macro answer { rule {} => { "${value}" } }\n`;
      const project = open({
        'tsconfig.json': config({ paths: { '@/*': ['./mock/*'] } }),
        'build.json': config({ paths: { '*': ['./mock/*'], '@/*': ['./absent/*', './src/*'] } }),
        'mock/answer.ts': answer('mock'),
        'src/answer.ts': answer('real'),
        'src/main.ts': 'import { answer } from "@/answer.js";\nexport const value = answer;\n',
      });
      project.reports([], '-p', 'build.json');
      assert.equal(project.value('dist/main.js'), 'real');
    });

    itOnNewer('imports a helper by a relative path if the file has one to its module', () => {
      const project = open({
        'src/macros.ts': MACROS,
        'src/main.ts': 'import { count } from "@/macros.js";\nimport { doubled } from "./macros.js";\nexport const value = doubled(count("ab"));\n',
      }, { paths: { '@/*': ['./src/*'] } });
      project.reports([]);
      assert.equal(project.value('dist/main.js'), '4');
    });

    itOnNewer('finds macros by paths that the nearest configuration lacks', () => {
      const using = (from) => `import { count } ${from}"@/macros.js";\nexport const value = count("four");\n`;
      const project = open({
        'build.json': config({ paths: { '@/*': ['./src/*'] } }),
        'src/macros.ts': MACROS,
        'src/a.ts': using('from '),
        'src/b.ts': using('from /* "*" */ // more\n'),
      });
      project.reports([], '-p', 'build.json');
      assert.deepEqual(['a', 'b'].map((name) => project.value(`dist/${name}.js`)), ['4', '4']);
    });

    itOnNewer('imports helpers from a referenced package, and says when that is stale', () => {
      const project = open({
        'tsconfig.json': config({ paths: { lib: ['./lib/src/index.ts'] } }, { references: [{ path: 'lib' }] }),
        'lib/tsconfig.json': config({ composite: true }),
        'lib/package.json': JSON.stringify({ name: 'lib', type: 'module', exports: './dist/index.js' }),
        'lib/src/index.ts': `${MACROS}export { one } from "./one.js";\n`,
        'lib/src/one.ts': 'export const one = 1;\n',
        'src/main.ts': 'import { doubled, one } from "lib";\nexport const value = doubled(one);\n',
      });
      project.link('lib', project.path('lib'));
      project.reports([], '--build');
      project.reports([]);
      assert.deepEqual([project.value('dist/main.js'), project.has('dist/_macros')], ['2', false]);
      project.write({ 'lib/src/index.ts': `${project.read('lib/src/index.ts')}// An edit.\n` });
      assert.match(project.tsc('--pretty', 'false').stdout, /'double'.*\n {2}A macro needs that helper/);
    });

    itOnNewer('--build skips a project with a case macro', () => {
      const project = open({ 'src/main.ts': 'macro one { case { _ } => { return #{ 1 }; } }\nexport const value = one;\n' }, { composite: true });
      project.reports([], '--build');
      assert.match(project.reports([], '--build', '--verbose'), /is up to date/);
      assert.doesNotMatch(project.read('dist/main.js') + project.read('dist/main.d.ts'), /ts-ignore/);
    });

    itOnNewer('narrows by invariant and assert in JavaScript, and ends the flow at a false one', () => {
      open({
        'src/plain.js': `import { assert, invariant } from "sweet-rs/macros";
/** @param {string | null} s */
export function f(s) { assert(s !== null && s.length > 0); invariant(s !== null); return s.length; }
`,
        'src/ambient.d.ts': 'declare const enum Global { A, B }\n',
        'src/main.ts': `import { invariant, match } from "sweet-rs/macros";
export function g(x: Global): number {
  if (x) return match (x as Global) { Global.A => 1, Global.B => 2 };
  invariant(x === Global.A);
  invariant(false, "unreachable");
}
`,
      }, { noEmit: true, checkJs: true }).reports([]);
    });

    itOnNewer('maps lead to the source with a URL as mapRoot', () => {
      const project = open({ 'src/main.ts': `${MATCH}\nexport const a = match (1 as number) { 1 => 1, _ => 2 };` }, { sourceMap: true, mapRoot: 'https://example.com/maps' });
      project.reports([]);
      const lines = require('@jridgewell/sourcemap-codec').decode(JSON.parse(project.read('dist/main.js.map')).mappings).flat().map((segment) => segment[2]);
      assert.equal(Math.max(...lines), 1);
    });

    itOnNewer('--incremental sees a file that goes before one it has read', () => {
      const project = open({
        'tsconfig.json': config({ incremental: true, module: 'preserve' }, { include: ['src/ma*.ts'] }),
        'src/macros.ts': MACROS,
        'src/value/index.ts': 'export const value = 1;\n',
        'src/main.ts': 'import { value } from "./value";\nexport const n: number = value;\n',
      });
      project.reports([]);
      project.write({ 'src/value.ts': 'export const value = "one";\n' });
      project.reports(['src/main.ts(2,14): error TS2322']);
    });

    itOnNewer('--incremental sees an edited macro', () => {
      const macro = (value) => `export macro answer { rule {} => { ${value} } }\n`;
      const project = open({ 'src/answer.sjs': macro('1'), 'src/main.ts': 'import { answer } from "./answer.sjs";\nexport const n: number = answer;\n' }, { incremental: true });
      project.reports([]);
      project.write({ 'src/answer.sjs': macro('"1"') });
      for (const _round of [1, 2]) project.reports(['src/main.ts(2,14): error TS2322']);
    });

    itOnNewer('--incremental sees an edited helper that TypeScript does not emit', () => {
      const macro = (value) => `const get = () => ${value};\nexport macro answer { rule {} => { get() } }\n`;
      const project = open({ 'src/main.ts': 'import { answer } from "./answer.sjs";\nexport const value = answer;\n' }, { incremental: true });
      for (const value of ['1', '2']) {
        project.write({ 'src/answer.sjs': macro(value) });
        project.reports([]);
        assert.equal(project.value('dist/main.js'), value);
      }
    });

    for (const flags of [['--watch'], ['--build', '--watch']]) {
      itOnNewer(`${flags.join(' ')} sees an edited macro, a file that one read and a new file`, async (test) => {
        const project = open({ 'setting.txt': '1', 'src/setting.sjs': FROM_FILE, 'src/main.ts': 'import { setting } from "./setting.sjs";\nexport const n: number = setting;\n' });
        const child = spawn(process.execPath, [COMMAND, ...flags, '--pretty', 'false'], { cwd: project.root, env });
        test.after(() => child.kill());
        let output = '';
        for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
        const after = (files, expected) => {
          output = '';
          project.write(files);
          return eventually(() => output, expected);
        };
        await after({}, /Found 0 errors/);
        await after({ 'setting.txt': '"one"' }, /main\.ts\(2,14\): error TS2322[^]*Found 1 error/);
        await after({ 'src/setting.sjs': 'export macro setting { rule {} => { 1 } }' }, /Found 0 errors/);
        await after({ 'src/new.ts': 'import { setting } from "./setting.sjs";\n\nsetting.nope;\n' }, /new\.ts\(3,9\): error TS2339[^]*Found 1 error/);
        const aliased = (target) => config({ paths: { alias: [target] } });
        const text = { 'src/text.sjs': 'export macro setting { rule {} => { "one" } }' };
        await after({ ...text, 'tsconfig.json': aliased('./src/setting.sjs'), 'src/new.ts': 'import { setting } from "alias";\nexport const n: number = setting;\n' }, /Found 0 errors/);
        await after({ 'tsconfig.json': aliased('./src/text.sjs') }, /new\.ts\(2,14\): error TS2322/);
      });
    }
  });
}

it('sweet-tsc says what to install in place of a TypeScript that it cannot run', () => {
  for (const version of ['5.4.5', '6.0.0', '7.0.2']) {
    const project = new Project({ 'node_modules/typescript/package.json': JSON.stringify({ name: 'typescript', version }) });
    const { status, stderr } = project.spawn(process.execPath, [COMMAND]);
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`${version}.*npm install`));
  }
});

it('sweet-tsc says what to install when TypeScript 7 is incomplete', () => {
  const project = new Project({ 'node_modules/typescript/package.json': JSON.stringify({ name: 'typescript', version: '7.1.0' }) });
  const { status, stderr } = project.spawn(process.execPath, [COMMAND]);
  assert.equal(status, 1);
  assert.match(stderr, /^sweet-tsc: this project's TypeScript does not start[^]*npm install/);
});

describe('sweet-tsc on TypeScript 7, with nothing to emit', () => {
  const USES = `import { doubled } from "./macros.js";
export const a = ["é😀", doubled(‹2345›"one")];
// @ts-expect-error
export const b = doubled("two");
‹2578›// @ts-expect-error
export const c = doubled(3);
export function d(untyped) {}
`;
  const open = (files, options) => new Checked('typescript-7', { 'src/macros.ts': MACROS, 'src/uses.ts': USES, ...files }, { noEmit: true, noImplicitAny: false, ...options });

  it('gets its errors from the checkers that work in parallel', (test) => {
    const project = open({ 'src/small.sjs': 'export const tiny = 1;' }, { allowJs: true, incremental: true });
    const session = new Session(path.join(ROOT, 'node_modules/typescript-7'));
    test.after(() => session.api.close());
    const command = parseCommand(session, ['--project', project.root, '--pretty', 'false', '--checkers', '2', '--noEmit']);
    const { typeErrors, files } = checkInParallel(session, projectsOf(session, command)[0]);
    assert.deepEqual(typeErrors.map(({ code }) => code), [2345, 2345]);
    assert.ok(files.some((file) => file.endsWith('small.sjs.js')));
  });

  it('heeds the command line, and leaves no file', () => {
    const project = open();
    const listing = () => ['.', 'src'].map((folder) => fs.readdirSync(project.path(folder)));
    const before = listing();
    project.reports(project.expected);
    project.reports([...project.expected, 'src/uses.ts(7,19): error TS7006'], '--noImplicitAny', '--checkers', '2', '-p', '.');
    project.write({ 'src/late.ts': 'export const last = [1].at(0);' });
    project.reports([...project.expected, 'src/late.ts(1,25): error TS2550'], '--lib', 'es2020');
    fs.rmSync(project.path('src/late.ts'));
    assert.deepEqual(listing(), before);
  });

  it('calls no directive unused when the types were not checked', () => {
    open({ 'src/broken.ts': 'export const a = ;' }).reports(['src/broken.ts(1,18): error TS1109']);
    open({}, { types: ['absent'] }).reports(['error TS2688']);
  });

  it('finds the users of a macro module that runs a macro of its own', () => {
    const computed = '"lang sweet.js";\nmacro two { case { _ } => { return #{ ${ 1 + 1 } }; } }\nexport const plain = two;\nexport macro four { rule {} => { two * two } }';
    const project = new Checked('typescript-7', {
      'src/a.ts': 'macro first { rule {} => { 1 } }\nexport const a = first;',
      'src/b.ts': 'import { four } from "./computed.js";\nexport const ‹2322›b: string = four;',
      'src/c.ts': 'import { plain } from "./computed.js";\nexport const ‹2322›c: string = plain;',
      'src/computed.ts': computed,
    }, { noEmit: true });
    project.reports(project.expected);
  });

  it('points into the configuration as tsc does', () => {
    for (const [options, rest] of [[{ declarationMap: true }], [{ baseUrl: '.' }], [{ types: ['absent'] }], [{}, { files: ['src/absent.ts'] }]]) {
      const project = new Checked('typescript-7', { 'src/a.ts': 'export const a = 1;' });
      project.write({ 'tsconfig.json': config({ noEmit: true, ...options }, rest) });
      const { status, stdout } = project.spawn(process.execPath, [path.join(ROOT, 'node_modules/typescript-7/bin/tsc'), '--pretty']);
      assert.match(stdout, /tsconfig\.json\S*:\S*1/);
      project.write({ 'src/a.ts': 'macro one { rule {} => { 1 } }\nexport const a = one;' });
      assert.deepEqual(project.tsc('--pretty'), { status, stdout });
    }
  });

  it('--build skips a project until a macro changes', () => {
    const project = open({ 'src/uses.ts': 'import { doubled } from "./macros.js";\nexport const a: number = doubled(1);' }, { tsBuildInfoFile: 'record.json' });
    project.reports([], '--build');
    assert.match(project.reports([], '--build', '--verbose'), /is up to date/);
    project.write({ 'src/macros.ts': MACROS.replace('{ double($n) }', '{ String($n) }') });
    project.reports(['src/uses.ts(2,14): error TS2322'], '--build');
  });
});

it('sweet-tsc --watch on TypeScript 7 waits for an import outside the project, and not for its own output', async (test) => {
  const project = new Checked('typescript-7', { 'src/macros.ts': MACROS, 'src/main.ts': 'export type { Z } from "../far/z.js";\n' });
  project.write({ 'tsconfig.json': config({ incremental: true, declaration: true, outDir: 'src/out' }, { include: ['src/ma*.ts'] }) });
  const child = spawn(process.execPath, [COMMAND, '--watch', '--pretty', 'false'], { cwd: project.root, env });
  test.after(() => child.kill());
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  await eventually(() => output, /TS2307[^]*Found 1 error/);
  await sleep(800);
  project.write({ 'far/z.d.ts': 'export type Z = 1;\n' });
  await eventually(() => output, /Found 0 errors/);
  assert.equal(output.match(/Found \d/g).length, 2);
});

describe('sweet-tsc on TypeScript 7, with something to emit', () => {
  const FILES = {
    'src/macros.ts': MACROS,
    'src/a.ts': `${MATCH}\nimport data from "./data.json" with { type: "json" };\nexport const value = match (data.n) { 1 => "ts", _ => "" };\n`,
    'src/a.mts': `${MATCH}\n\nexport const value = match (1 as number) { 1 => "mts", _ => "" };\n`,
    'src/a.d.cts': 'export declare const ambient: 1;\n',
    'src/deep/b.d.sjs': 'macro one { rule {} => { 1 } }\nexport const value = one;\n',
    'src/data.json': '{ "n": 1 }\n',
  };
  const open = (files, options) => new Checked('typescript-7', { ...FILES, ...files }, { allowJs: true, resolveJsonModule: true, ...options });
  const HIDDEN = 'export const ‹4094›Box = class { private inside = 1; };\n';

  function inParallel(project) {
    const session = new Session(path.join(ROOT, 'node_modules/typescript-7'));
    try {
      return checkInParallel(session, projectsOf(session, parseCommand(session, ['--project', project.root]))[0]);
    } finally {
      session.api.close();
    }
  }

  function takeOutputs(project) {
    const files = fs.readdirSync(project.root, { recursive: true }).filter((file) => /^(dist|types).*\.\w+$/.test(file) && !file.endsWith('.tsbuildinfo'));
    const outputs = Object.fromEntries(files.map((file) => [file, project.read(file)]));
    for (const folder of ['dist', 'types']) fs.rmSync(project.path(folder), { recursive: true, force: true });
    return outputs;
  }

  for (const options of [
    { sourceMap: true },
    { declaration: true, declarationMap: true, declarationDir: 'types', inlineSourceMap: true, noEmitOnError: true },
    { declaration: true, emitDeclarationOnly: true, incremental: true },
    { declaration: true, rootDir: undefined, noEmit: true },
  ]) {
    it(`writes in parallel what one checker writes, with ${Object.keys(options)}`, () => {
      const project = open({}, options);
      assert.deepEqual(inParallel(project).typeErrors, []);
      project.reports([]);
      const outputs = takeOutputs(project);
      assert.equal(Object.keys(outputs).length === 0, Boolean(options.noEmit));
      project.reports([], '--listEmittedFiles');
      assert.deepEqual(outputs, takeOutputs(project));
    });
  }

  const LINKED = {
    'package.json': '{ "type": "module" }',
    'src/far.ts': 'export interface Shape { n: number }\nexport const enum Far { X = 7 }\nexport class Thing {}\n',
    'src/old.cts': `${MATCH}\nconst value = match (1 as number) { 1 => "cts", _ => "" };\nexport = { value };\n`,
    'src/near.ts': `${MATCH}\nimport { Far, Shape } from "./far.js";\nconst shape: Shape = { n: 7 };\nexport const value = match (shape.n) { Far.X => "far", _ => "" };\n`,
  };

  it('writes the same from the files with macros alone as from the whole project', () => {
    const project = open(LINKED, { isolatedModules: true, sourceMap: true });
    project.write({ 'src/other.ts': 'export const a: number = 1;' });
    project.reports([]);
    assert.equal(project.value('dist/near.js'), 'far');
    const alone = takeOutputs(project);
    // After an error, nothing says that a file can do without the others.
    project.write({ 'src/other.ts': 'export const a: string = 1;' });
    project.reports(['src/other.ts(1,14): error TS2322']);
    assert.deepEqual(takeOutputs(project), alone);
  });

  for (const [what, options, addition] of [
    ['a const enum', {}, ''],
    ['an exported type that is an error', { isolatedModules: true }, 'export { ‹1205›Shape };'],
    ['an exported type that is not checked', { isolatedModules: true, noCheck: true }, 'export { Shape };'],
    ['the metadata of a decorator', { isolatedModules: true, experimentalDecorators: true, emitDecoratorMetadata: true },
      'import * as far from "./far.js";\nexport class C { @((..._: unknown[]) => {}) thing?: far.Thing }'],
  ]) {
    it(`reads the other files to emit ${what}`, () => {
      const project = open({ ...LINKED, 'src/near.ts': LINKED['src/near.ts'] + addition }, options);
      project.reports(project.expected);
      assert.equal(project.value('dist/near.js'), 'far');
      assert.doesNotMatch(project.read('dist/near.js'), /typeof \(_a/);
    });
  }

  it('checks a composite project in parallel', () => {
    const project = new Checked('typescript-7', { 'src/macros.ts': MACROS, 'src/a.ts': 'export const ‹2322›a: string = 1;' }, { composite: true });
    assert.deepEqual(inParallel(project).typeErrors.map(({ code }) => code), [2322]);
    project.reports(project.expected);
    assert.deepEqual(Object.keys(takeOutputs(project)).map((file) => path.basename(file)).sort(), ['a.d.ts', 'a.js', 'macros.d.ts', 'macros.js']);
  });

  it('reports a problem in declarations when tsc does', () => {
    const alone = open({ 'src/box.ts': HIDDEN }, { declaration: true });
    alone.reports(alone.expected, '--noEmit');
    alone.reports(alone.expected);
    assert.deepEqual([alone.has('dist/box.js'), alone.has('dist/box.d.ts')], [true, false]);
    const both = open({ 'src/wrong.ts': 'export const ‹2322›a: string = 1;', 'src/box.ts': HIDDEN }, { declaration: true });
    both.reports(both.expected.slice(0, 1), '--noEmit');
    both.reports(both.expected);
    const imported = open({ 'src/wrong.ts': 'export const ‹2322›a: string = 1;\nimport "./box.js";', 'src/box.ts': HIDDEN });
    imported.write({ 'tsconfig.json': config({ declaration: true }, { include: ['src/macros.ts', 'src/wrong.ts'] }) });
    imported.reports(imported.expected.slice(0, 1), '--noEmit');
  });
});

it('sweet-tsc refuses a file with macros that is not UTF-8', () => {
  const project = new Checked('typescript-7', {});
  project.write({ 'src/a.ts': Buffer.from('macro m { rule {} => { 1 } }\nexport const a = "\xE9" + m;', 'latin1') });
  project.reports(['src/a.ts(2,19): error TS100000']);
});

it('the typings of the macro API have the names that the manual has', () => {
  const typings = fs.readFileSync(path.join(ROOT, 'js/macro-api.d.ts'), 'utf8');
  const [table] = /^## The macro API[^]*?^###/m.exec(fs.readFileSync(path.join(ROOT, 'docs/procedural.md'), 'utf8'));
  const names = table.match(/^\| `.*? \|/gm).flatMap((cell) => cell.match(/(?<=(?:\| |, )`)\w+/g));
  assert.deepEqual(names.filter((name) => !new RegExp(`declare \\w+ ${name}\\b`).test(typings)), []);
});
