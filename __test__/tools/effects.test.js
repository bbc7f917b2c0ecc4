// Warnings, assets, metadata, `isChecking` and environment variables in the tools that do not bundle.
'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { withEffects, withJsonAssets } = require('./fixtures.js');
const { Project, ROOT, env, eventually } = require('./project.js');

const count = (text, pattern) => text.split(pattern).length - 1;

describe('sjs', () => {
  const source = (name, word) => withEffects('src/ui/a.js', `asset a = "${name}.js" "export default '${word}';"\nconsole.log(a, t("${word}"), old);`);

  it('writes assets beside the output, and the metadata of all files', () => {
    const project = new Project(source('x', 'hi'));
    const { status, stderr } = project.sjs(['src', '-d', 'out', '--prune', '--metadata', 'meta.json']);
    assert.deepEqual([status, count(stderr, 'warning: old is going away')], [0, 1]);
    assert.equal(project.node('out/ui/a.js'), 'hi hi 0');
    assert.deepEqual(JSON.parse(project.read('meta.json')), { 'src/ui/a.js': { messages: ['hi'] } });
    project.write(source('y', 'ho'));
    project.sjs(['src', '-d', 'out', '--prune']);
    assert.deepEqual(fs.readdirSync(project.path('out/ui')), ['a.js', 'a.js.y.js', 'effects.js']);
  });

  it('writes imports of JSON that Node takes', () => {
    const project = new Project(withJsonAssets('a.js'));
    for (const flags of [[], ['--keep-layout', '-c']]) {
      project.node(project.sjsPath, 'src', '-d', 'out', ...flags);
      assert.equal(project.node('out/a.js'), '1 2 3 4 5');
    }
    assert.equal(project.node('--import', 'sweet-rs/register', 'src/a.js'), '1 2 3 4 5');
  });

  it('leaves the imports of JSON that are for another tool', () => {
    const named = 'macro named { case { _ } => { return #{ ${ addImport(emitAsset("a.json", `{ "a": 1 }`), "a") } }; } }\nnamed;';
    const project = new Project({ ...withEffects('src/a.ts', 'asset a = "a.json" "1"'), 'src/b.js': named });
    project.node(project.sjsPath, 'src', '-d', 'out');
    for (const file of ['out/a.ts', 'out/b.js']) assert.match(project.read(file), /a\.json";/);
  });

  it('fails where an asset has no place', () => {
    const project = new Project({ ...source('x', 'hi'), 'src/ui/a.js.x.js': 'mine' });
    const printed = project.sjs(['src/ui/a.js']);
    assert.deepEqual([printed.status, count(printed.stdout, 'console.log')], [1, 1]);
    assert.match(printed.stderr, /the asset a\.js\.x\.js needs --output or --out-dir/);
    assert.match(project.sjs(['src', '-d', 'out']).stderr, /a\.js\.x\.js would overwrite an input or another output/);
    assert.equal(project.read('out/ui/a.js.x.js'), 'mine;\n');
  });

  it('keeps both current while it watches', async (t) => {
    const project = new Project(source('x', 'hi'));
    const child = spawn(process.execPath, [project.sjsPath, 'src', '-d', 'out', '-w', '--metadata', 'meta.json'], { cwd: project.root, env, stdio: 'ignore' });
    t.after(() => child.kill());
    for (const [name, word] of [['x', 'hi'], ['x', 'ho'], ['y', 'ha']]) {
      project.write({ 'src/ui/a.js': source(name, word)['src/ui/a.js'] });
      await eventually(() => project.has('meta.json') && project.read('meta.json'), new RegExp(`"${word}"`));
      assert.equal(project.node('out/ui/a.js'), `${word} ${word} 0`);
    }
    assert.ok(!project.has('out/ui/a.js.x.js'));
  });
});

describe('register', () => {
  const run = (files, entry) => new Project(files).spawn(process.execPath, ['--import', 'sweet-rs/register', entry], { env: { ...env, SWEET_MODE: 'on' } });

  it('imports a script, JSON, and anything else as text', () => {
    const main = `sheet "a {}"\nasset a = "a.js" "export { one as default } from './one.js';"\nasset b = "b.json" "[2]"\nasset c = "c.txt" "three"\nconsole.log(a, b, c, mode, checked, old);`;
    const { stdout, stderr } = run({ ...withEffects('main.ts', main), 'one.js': 'export const one = 1;' }, 'main.ts');
    assert.equal(stdout, '1 [ 2 ] three on false 0\n', stderr);
    assert.equal(count(stderr, 'warning: old is going away'), 1);
  });

  for (const entry of ['lib.cjs', 'main.js']) {
    it(`serves them to CommonJS, started from ${entry}`, () => {
      const lib = `macro later { case { _ } => { return #{ import(\${ emitAsset("c.mjs", "export default 3;") }) }; } }
        console.log(require(specifier("a.cjs", "exports.a = 1;")), require(specifier("b.txt", "two")), old);
        later.then((module) => console.log(module.default));`;
      const { stdout, stderr } = run({ ...withEffects('lib.cjs', lib), 'main.js': 'import "./lib.cjs";' }, entry);
      assert.equal(stdout, '{ a: 1 } two 0\n3\n', stderr);
      assert.equal(count(stderr, 'warning: old is going away'), 1);
    });
  }
});

for (const typescript of ['typescript', 'typescript-6', 'typescript-7']) {
  describe(`sweet-tsc on TypeScript ${require(`${typescript}/package.json`).version}`, () => {
    function open(files, options) {
      const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', lib: ['es2022'], skipLibCheck: true, types: [], allowJs: true, rootDir: 'src', outDir: 'dist', ...options };
      const project = new Project({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }) });
      project.link('typescript', path.join(ROOT, 'node_modules', typescript));
      const command = path.join(ROOT, require('../../package.json').bin['sweet-tsc']);
      project.tsc = (args, mode = '') => project.spawn(process.execPath, [command, ...args], { env: { ...env, SWEET_MODE: mode } });
      return project;
    }

    it('checks what macros give the checker, and emits what they give to run', () => {
      const macro = `macro typed { case { _ ($e:expr) } => {
        return isChecking() ? #{ (onlyChecked(), $e satisfies number) } : #{ $e };
      } }\ndeclare function onlyChecked(): void;\n`;
      const main = (value) => withEffects('src/a.ts', `${macro}import { Kind, type Unused } from "./kind.js";\nexport const value = [typed(${value}), Kind.Two, checked];`);
      const project = open({ ...main(1), 'src/kind.ts': 'export const enum Kind { Two = 2 }\nexport type Unused = 1;' }, { sourceMap: true, declaration: true, incremental: true });
      for (const value of [1, 3]) {
        project.write(main(value));
        const { status, stdout, stderr } = project.tsc([]);
        assert.equal(status, 0, stdout + stderr);
        assert.equal(project.node('-e', 'import("./dist/a.js").then((module) => console.log(module.value))'), `[ ${value}, 2, false ]`);
      }
      const lines = project.read('dist/a.js').split('\n');
      const line = lines.findIndex((each) => each.includes('false'));
      const origin = originalPositionFor(new TraceMap(project.read('dist/a.js.map')), { line: line + 1, column: lines[line].indexOf('false') });
      assert.deepEqual([origin.line, origin.column], [7, 42]);
      project.write(main('"text"'));
      assert.match(project.tsc([]).stdout, /a\.ts\(7,\d+\): error TS1360/);
    });

    for (const [extension, check] of [['ts', true], ['js', false]]) {
      it(`emits the operands before a do in their order, from .${extension}`, () => {
        const source = `import { attempt } from "sweet-rs/macros";
          const seen = [0];
          const step = (value = 0) => (seen.push(value), { ok: value < 9, value });
          const f = () => [step(1), attempt step(2), step(3)];
          f();
          console.log(seen.join());`;
        const project = open({ [`src/a.${extension}`]: source }, { lib: ['es2022', 'dom'], checkJs: check });
        const { status, stdout } = project.tsc([]);
        assert.equal(status, 0, stdout);
        assert.equal(project.node('dist/a.js'), '0,1,2,3');
      });
    }

    it('expands for running only what it emits', () => {
      const source = 'macro late { case { _ } => { if (isChecking()) return #{ 0 }; throw new Error("too late"); } }\nexport const a = late;';
      const project = open({ 'src/a.ts': source }, { noEmit: true, lib: ['es2022'] });
      assert.deepEqual([[], ['--build']].map((args) => project.tsc(args).stdout), ['', '']);
      assert.match(project.tsc(['--noEmit', 'false']).stdout, /a\.ts\(2,18\): error TS100000: late: too late/);
    });

    it('writes imports of JSON that Node takes', () => {
      const project = open(withJsonAssets('a.ts'), { lib: ['es2022', 'dom'], noImplicitAny: false, sourceMap: true });
      const { status, stdout } = project.tsc([]);
      assert.equal(status, 0, stdout);
      assert.equal(project.node('dist/a.js'), '1 2 3 4 5');
    });

    it('gives assets their default in CommonJS, and leaves a plain require alone', () => {
      const source = `macro json { case { _ } => { return #{ \${ emitAsset("a.json", '{ "v": 1 }') } }; } }
        macro added { case { _ $file $text $name } => {
          return #{ \${ addImport(emitAsset(unwrapSyntax(#{ $file }), unwrapSyntax(#{ $text })), unwrapSyntax(#{ $name })) } };
        } }
        macro whole { case { _ $name } => { return #{ import * as $name from \${ emitAsset("a.json", '{ "v": 1 }') }; }; } }
        macro passed { case { _ $name } => { return #{ export { default as $name } from \${ emitAsset("c.json", "null") }; }; } }
        declare const require: any, exports: any;
        whole all
        passed nothing
        const plain = require(json);
        const values = [added "a.json" '{ "v": 1 }' "default", added "a.json" '{ "v": 1 }' "v", all.default, plain, exports.nothing];
        values.push(added "b.cjs" "module.exports = 2;" "default");
        import(json).then((later) => console.log(JSON.stringify([...values, later.default])));`;
      // Later versions always have `esModuleInterop`.
      for (const options of typescript === 'typescript' ? [{ target: 'es5' }, {}, { esModuleInterop: true }] : [{}]) {
        const project = open({ 'package.json': '{}', 'src/a.ts': source }, { module: 'commonjs', lib: ['es2022', 'dom'], ...options });
        const { status, stdout } = project.tsc([]);
        assert.equal(status, 0, stdout);
        assert.equal(project.node('dist/a.js'), '[{"v":1},1,{"v":1},{"v":1},null,2,{"v":1}]');
      }
    });

    it('cleans away the assets and the expanded packages, and nothing else', () => {
      const forRunning = 'macro late { case { _ } => { return isChecking() ? #{ 0 } : #{ import(${ emitAsset("late.js", "") }) }; } }\nlate;';
      const mine = { 'dist/a.ts.mine.json': '0' };
      const project = open({ ...withJsonAssets('a.ts'), 'src/b.ts': forRunning, ...mine }, { lib: ['es2022', 'dom'], noImplicitAny: false });
      const files = () => fs.readdirSync(project.path('dist'), { recursive: true }).filter((name) => fs.statSync(project.path(`dist/${name}`)).isFile());
      assert.equal(project.tsc(['--build']).status, 0);
      const built = files();
      assert.ok(built.includes('b.ts.late.js') && built.some((name) => name.endsWith('index.sjs.a.json')), built.join());
      project.tsc(['--build', '--clean', '--dry']);
      assert.deepEqual(files(), built);
      assert.equal(project.tsc(['--build', '--clean']).status, 0);
      assert.deepEqual(files(), ['a.ts.mine.json']);
    });

    it('warns, writes assets, and builds again when a variable changes', () => {
      const project = open(withEffects('src/a.ts', 'modeSheet\nasset data = "data.json" "1"\nexport const value = [data, old];'), { composite: true, module: 'preserve' });
      const quiet = withEffects('src/a.ts', 'modeSheet\nexport const value = mode;');
      const { status, stdout } = project.tsc(['--build']);
      assert.deepEqual([status, count(stdout, 'warning TS100000: old is going away')], [0, 1], stdout);
      assert.equal(project.read('dist/a.ts.data.json'), '1');
      project.write(quiet);
      for (const mode of ['first', 'second']) {
        assert.equal(project.tsc(['--build'], mode).status, 0);
        assert.match(project.read('dist/a.js'), new RegExp(`"${mode}"`));
        assert.equal(project.read('dist/a.ts.mode.css'), `.${mode} { top: 0 }`);
      }
    });
  });
}

it('ESLint shows a warning at its place', async () => {
  const project = new Project(withEffects('main.js', 'sheet "a {}"\nexport const a = [old, old];'));
  const eslint = new (require('eslint').ESLint)({ cwd: project.root, overrideConfigFile: true, overrideConfig: require('sweet-rs/eslint').configs.recommended });
  const [{ messages }] = await eslint.lintFiles('main.js');
  assert.deepEqual(messages.map(({ line, column, severity, message }) => [line, column, severity, message]), [19, 24].map((column) => [3, column, 1, 'old is going away']));
});

it("ESLint's cache sees variables and macro modules, and is used while they stay", () => {
  const macros = (end) => `export macro m { case { _ } => { console.error("ran"); warn(readEnv("SWEET_MODE") + "${end}"); return #{ 0 }; } }`;
  const project = new Project({
    'eslint.config.cjs': 'module.exports = require("sweet-rs/eslint").configs.recommended;',
    'm.sjs': macros('!'),
    'main.js': 'import { m } from "./m.sjs"; m;',
  });
  function lint(mode) {
    const args = [path.join(ROOT, 'node_modules/eslint/bin/eslint.js'), '--cache', '--format=json', 'main.js'];
    const { stdout, stderr } = project.spawn(process.execPath, args, { env: { ...env, SWEET_MODE: mode } });
    return [JSON.parse(stdout)[0].messages[0].message, stderr.includes('ran')];
  }
  assert.deepEqual(['a', 'a', 'b'].map(lint), [['a!', true], ['a!', false], ['b!', true]]);
  project.write({ 'm.sjs': macros('?') });
  assert.deepEqual(lint('b'), ['b?', true]);
  fs.rmSync(project.path('node_modules/.cache'), { recursive: true });
  assert.deepEqual(lint('c'), ['c?', true]);
});

describe('Prettier', () => {
  const format = (text) => require('prettier').format(text, { filepath: 'main.js', plugins: [require('sweet-rs/prettier')] });

  it('moves a macro that writes its own place', async () => {
    const macro = 'macro here { case { _ } => { return #{ ${ [useLocation(), btoa(JSON.stringify(useLocation()))] } }; } }\n';
    assert.equal(await format(`${macro}a( );b( here )`), `${macro}a();\nb(here);\n`);
  });

  it('leaves alone a use whose layout the macro reads', async () => {
    const macro = 'macro m { case { _ ($a:expr, $b:expr) } => { return locationOf(#{ $b }).column > locationOf(#{ $a }).column + 4 ? #{ $a } : #{ $b }; } }\n';
    assert.equal(await format(`${macro}f( );\nm(a+a,b);`), `${macro}f();\nm(a+a,b);\n`);
  });
});
