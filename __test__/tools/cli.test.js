'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { packages, scale, usesPackages, utf16 } = require('./fixtures.js');
const { Project } = require('./project.js');

const ONE = 'macro one { rule {} => { 1 } }\n';
const PORT = 'macro port { rule { ($host:str, $n:num) } => { $n } rule { ($n:num) } => { $n } }\n';

/** What `sjs` prints for these files, where it must succeed. */
function sjs(files, args, input) {
  const { status, stdout, stderr } = new Project(files).sjs(args, { input });
  assert.equal(status, 0, stderr);
  return stdout;
}

function built(files, args) {
  const project = new Project(files);
  project.node(project.sjsPath, ...args);
  return project;
}

function refused(project, args, status, message, options) {
  const result = project.sjs(args, options);
  assert.match(result.stderr, message);
  assert.doesNotMatch(result.stderr, /^\s+at /m);
  assert.equal(result.status, status);
}

describe('input', () => {
  test('files go to standard output in order', () => {
    assert.equal(sjs({ 'a.js': `${ONE}a(one);`, 'b.js': 'b();' }, ['b.js', 'a.js']), 'b();\na(1);\n');
  });

  test('standard input', () => {
    for (const args of [[], ['-'], ['-s']]) assert.equal(sjs({}, args, `${ONE}f(one);`), 'f(1);\n');
    assert.equal(sjs({}, ['--filename', 'a.ts', '--strip-types'], `${ONE}let a: number = one;`), 'let a = 1;\n');
  });

  test('--module takes paths and packages', () => {
    const files = { 'lib.sjs': scale(2), 'node_modules/old/macros.sjs': `${ONE}export one;`, 'src/a.js': 'f(scale(one));' };
    assert.equal(sjs(files, ['-m', './lib.sjs', '--module', 'old/macros', 'src/a.js']), 'f(1 * 2);\n');
  });

  test('--load-readtable', () => {
    const table = `module.exports = require('sweet-rs').currentReadtable().extend({
      '@': (_, reader) => { reader.index++; return reader.makeIdentifier('at'); },
    });`;
    assert.equal(sjs({ 'table.cjs': table, 'a.js': 'f(@);' }, ['-l', './table.cjs', 'a.js']), 'f(at);\n');
  });

  test('files as people save them', () => {
    const source = `${ONE}f(one, "é");`;
    const forms = [`\uFEFF${source}`, utf16(source), utf16(source).swap16(), source.replaceAll('\n', '\r\n'), source.replaceAll('\n', '\r')];
    for (const form of forms) assert.equal(sjs({ 'ä b.js': form }, ['ä b.js']), 'f(1, "é");\n');
    assert.equal(sjs({}, [], utf16(source)), 'f(1, "é");\n');
  });

  test('bytes that are not text are named, with their place', () => {
    const cases = [
      [Buffer.concat([Buffer.from('// \uFFFD\r\nf("'), Buffer.from([0xe9, 0x22])]), /a\.js:2:4: error: invalid UTF-8 \(byte 0xE9\)/],
      [Buffer.from([0x61, 0x3b, 0xef, 0xbf]), /a\.js:1:3: error: invalid UTF-8 \(byte 0xEF\)/],
      [Buffer.from('f();', 'utf16le'), /UTF-16 without a byte order mark/],
      [utf16('f();').subarray(0, -1), /a\.js:1:4: error: invalid UTF-16/],
    ];
    for (const [bytes, message] of cases) refused(new Project({ 'a.js': bytes }), ['a.js'], 1, message);
  });
});

describe('output', () => {
  test('-o, with the flags of sweet.js 0.7 and 3', () => {
    const files = { 'a.js': `${ONE}if (a) { f(one); }` };
    assert.equal(built(files, ['-r', '--format-indent', '3', '-o', 'new/out.js', 'a.js']).read('new/out.js'), 'if (a) {\n   f(1);\n}\n');
    assert.match(built(files, ['--no-babel', '--out-file', 'out.js', 'a.js']).read('out.js'), /f\(1\)/);
  });

  test('--out-dir keeps the layout, and Node runs the result', () => {
    const project = built({
      'src/lib/px.sjs': 'const unit = "px";\nexport macro px { rule { $n:lit } => { $n + unit } }',
      'src/late.sjs': 'export default "late";',
      'src/main.js': 'import { px } from "./lib/px.sjs";\nconsole.log(px 4, (await import("./late.sjs")).default);',
      'src/data.json': '1',
      'src/.hidden/a.js': '(',
      'src/node_modules/a.js': '(',
    }, ['src', '-d', 'out']);
    assert.equal(project.node('out/main.js'), '4px late');
    assert.deepEqual(fs.readdirSync(project.path('out')).sort(), ['late.js', 'lib', 'main.js']);
  });

  test('--out-dir brings the helpers of installed packages', () => {
    const project = built({ ...packages, 'src/main.js': `${usesPackages}\nconsole.log(result);` }, ['src', '-d', 'out']);
    assert.equal(project.node('out/main.js'), 'A!');
  });

  test('--strip-types and --copy-files give a folder that Node runs', () => {
    const project = built({
      'src/read.mts': 'import fs from "node:fs";\nexport const read = (name: string) => fs.readFileSync(new URL(name, import.meta.url), "utf8");',
      'src/main.ts': 'import { read } from "./read.mts";\nconsole.log(read("word.txt"));',
      'src/word.txt': 'copied',
    }, ['src', '-d', 'out', '--strip-types', '--copy-files']);
    assert.equal(project.node('out/main.js'), 'copied');
  });

  test('an output folder inside the input is not read', () => {
    const project = built({ 'a.js': 'a();', 'out/old.js': '(' }, ['.', '-d', 'out']);
    assert.deepEqual(fs.readdirSync(project.path('out')).sort(), ['a.js', 'old.js']);
  });

  test('the result is the same wherever and in whatever order files are compiled', () => {
    const files = { ...packages, 'a.js': usesPackages, 'lib.sjs': `const tmp = 1;\nexport macro m { rule {} => { tmp } }`, 'b.js': 'import { m } from "./lib.sjs";\nconst tmp = m;' };
    const [first, second] = [['a.js', 'b.js', 'lib.sjs'], ['lib.sjs', 'b.js', 'a.js']].map((names) => built(files, [...names, '-c', '-d', 'out']));
    const written = fs.readdirSync(first.path('out'), { recursive: true }).filter((file) => /\.(m?js|map)$/.test(file));
    assert.equal(written.length, 10);
    for (const file of written) assert.equal(first.read(`out/${file}`), second.read(`out/${file}`));
  });

  test('--sourcemap leads from the output to the sources', () => {
    const files = { 'src/lib.sjs': scale(2), 'src/a.js': 'import { scale } from "./lib.sjs";\n\nmissing(scale(1));' };
    const project = built(files, ['src/a.js', '-c', '-o', 'out/a b.js']);
    assert.deepEqual(JSON.parse(project.read('out/a b.js.map')).sources, ['../src/a.js', '../src/lib.sjs']);
    assert.match(project.spawn(process.execPath, ['--enable-source-maps', 'out/a b.js']).stderr, /at .*src[\\/]a\.js:3:1/);
    assert.match(sjs(files, ['src/a.js', '-c']), /\n\/\/# sourceMappingURL=data:application\/json;base64,\S+\n$/);
  });

  test('a script stays executable, and a link stays a link', { skip: process.platform === 'win32' }, () => {
    const project = new Project({ 'tool.js': `#!/usr/bin/env node\n${ONE}console.log(one);`, 'real.js': '' });
    fs.chmodSync(project.path('tool.js'), 0o755);
    fs.symlinkSync('real.js', project.path('link.js'));
    for (const output of ['out.js', 'link.js']) project.node(project.sjsPath, 'tool.js', '-o', output);
    assert.equal(project.run(project.path('out.js'), []), '1');
    assert.equal(project.read('real.js'), project.read('out.js'));
  });
});

describe('failure', () => {
  test('shows every error, keeps the old output and builds the other files', () => {
    const project = new Project({ 'src/bad.js': `${PORT}port(a);\nport(b);`, 'src/good.js': 'good();', 'out/bad.js': 'old' });
    refused(project, ['src', '-d', 'out'], 1, /^src.bad\.js:2:6: error: [^]*^src.bad\.js:3:6: error: [^]*1 of 2 files failed/m);
    assert.deepEqual([project.read('out/bad.js'), project.read('out/good.js')], ['old', 'good();\n']);
    assert.equal(fs.readdirSync(project.path('out')).length, 2);
  });

  test('--tolerant reports and goes on', () => {
    const { status, stdout, stderr } = new Project({ 'a.js': 'let = ;\nafter();' }).sjs(['--tolerant', 'a.js']);
    assert.equal(status, 0);
    assert.match(stdout, /throw [^]*after\(\)/);
    assert.match(stderr, /a\.js:1:\d+: error/);
  });

  test('never overwrites what it reads', () => {
    const files = { 'a.js': 'import { scale } from "./lib.sjs";', 'lib.sjs': scale(2), 'src/b.js': 'b( )' };
    const project = new Project(files);
    fs.symlinkSync(project.path('src'), project.path('alias'), 'junction');
    refused(project, ['a.js', '-o', './a.js'], 2, /would overwrite an input/);
    refused(project, ['src/b.js', '-d', 'alias'], 2, /would overwrite an input/);
    refused(project, ['src', '-d', 'src'], 2, /would overwrite an input/);
    refused(project, ['a.js', '-o', 'lib.sjs'], 1, /would overwrite a file that the expansion depends on/);
    refused(project, ['-o', 'src/b.js'], 1, /would overwrite the input/, { stdio: [fs.openSync(project.path('src/b.js')), 'pipe', 'pipe'] });
    for (const [file, text] of Object.entries(files)) assert.equal(project.read(file), text);
  });

  test('a command that makes no sense says why', () => {
    const project = new Project({ 'src/a.js': '', 'src/a.sjs': '', 'empty/notes.txt': '' });
    const cases = [
      ['--refactor src/a.js', /--refactor is not supported/],
      ['--frobnicate', /Unknown option '--frobnicate'; see sjs --help/],
      ['missing.js', /missing\.js: no such file or directory/],
      ['src', /src is a folder, so it needs --out-dir/],
      ['empty -d out', /no source files in empty/],
      ['src -d out', /would both be written to out.a\.js/],
      ['src/a.js src/a.sjs -o out.js', /--output takes one input/],
      ['src/a.js -n many', /--num-expands takes a whole number/],
      ['--watch', /--watch needs files/],
      ['src/a.js -l ./missing.js', /cannot load the readtable/],
    ];
    for (const [command, message] of cases) refused(project, command.split(' '), 2, message);
    refused(project, ['src/a.js', '-o', 'empty'], 1, /sjs: empty: /);
  });

  test('--macro-timeout stops an endless macro', () => {
    refused(new Project({ 'a.js': 'macro m { case { _ } => { for (;;); } }\nm' }), ['a.js', '--macro-timeout', '50'], 1, /a\.js:2:1: error: .*50/);
  });
});

describe('debugging', () => {
  test('--explain shows each rule, where it stopped and what it had bound', () => {
    const project = new Project({ 'a.js': `${PORT}port("db", x);` });
    refused(project, ['--explain', 'a.js'], 1, /rule 1 \(a\.js:1:\d+\): .*\n +stopped at a\.js:2:12: .*number.*\n +\$host = "db"\n +rule 2 .*\n +stopped at a\.js:2:6/);
  });

  const steps = { 'a.js': `${ONE}macro outer { rule {} => { inner + one } }\nf(outer);` };

  test('--num-expands stops early, and --step-hygiene marks the names', () => {
    const plain = sjs(steps, ['-n', '1', 'a.js']);
    assert.match(plain, /f ?\( ?inner \+ one ?\)/);
    assert.match(sjs(steps, ['-n', '1', '-h', 'a.js']), /f ?\( ?inner\S+ \+ one\S+/);
  });

  test('--no-parse prints an expansion that is not JavaScript', () => {
    const { status, stdout, stderr } = new Project({ 'a.js': 'macro m { rule {} => { 1 2 3 } }\nf(m);' }).sjs(['-p', 'a.js']);
    assert.match(stdout, /1 2 3/);
    assert.match(stderr, /a\.js:1:26: error/);
    assert.equal(status, 1);
  });

  test('--ast and --tokens print the expansion', () => {
    assert.equal(JSON.parse(sjs(steps, ['--ast', 'a.js'])).body[0].expression.arguments[0].right.value, 1);
    assert.deepEqual(JSON.parse(sjs(steps, ['-t', 'a.js'])).tokens[1].children.map(({ text }) => text), ['inner', '+', '1']);
    assert.equal(JSON.parse(sjs({}, ['-a'], '1n')).body[0].expression.bigint, '1');
  });

  test('--tokens prints broken code, and fails', () => {
    const { status, stdout, stderr } = new Project().sjs(['--tokens'], { input: 'f(a' });
    assert.deepEqual([status, JSON.parse(stdout).tokens[1].close], [1, '']);
    assert.match(stderr, /^stdin:1:\d+: error/);
  });

  test('--help and --version', () => {
    for (const flag of ['--help', '-h']) assert.match(sjs({}, [flag]), /^Usage: sjs/);
    assert.equal(sjs({}, ['-v']), `${require('../../package.json').version}\n`);
  });
});

test('a warning is shown once, and fails nothing', () => {
  const use = 'import { one } from "./lib.sjs";\nf(one);';
  const project = new Project({ 'src/lib.sjs': `${ONE}export one;\nexport gone;`, 'src/a.js': use, 'src/b.js': use });
  const { status, stderr } = project.sjs(['src', '--out-dir', 'out']);
  assert.equal(status, 0);
  assert.equal(stderr.match(/lib\.sjs:3:8: warning: there is no macro called `gone`/g).length, 1);
  assert.equal(project.read('out/b.js'), 'f(1);\n');
});

test('an extension may be in capitals', () => {
  const files = { 'src/A.TS': 'import { b } from "./B.MTS";\nconsole.log(b as number);', 'src/B.MTS': `${ONE}export const b: number = one;` };
  assert.equal(built(files, ['src', '--out-dir', 'out', '--strip-types']).node('out/A.js'), '1');
});
