'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { rmSync } = require('node:fs');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { packages, scale, usesPackages, utf16 } = require('./fixtures.js');
const { Project, env, eventually } = require('./project.js');

const [major, minor] = process.versions.node.split('.').map(Number);
const HAS_REQUIRE_HOOKS = major >= 26 || minor >= { 22: 22, 24: 16 }[major];

const REGISTER = ['--import', 'sweet-rs/register'];
const prints = (files, entry, expected) => assert.equal(new Project(files).node(...REGISTER, entry), expected);
function failure(files, entry) {
  const { status, stderr } = new Project(files).spawn(process.execPath, [...REGISTER, entry]);
  assert.equal(status, 1);
  return stderr;
}

const ONE = 'macro one { rule {} => { 1 } }\n';

test('import expands macro packages and brings their helpers', () => {
  prints({ ...packages, 'main.js': `${usesPackages}\nconsole.log(result);` }, 'main.js', 'A!');
});

test('require expands .js, .cjs and .sjs, and stays the whole require', () => {
  prints({
    'package.json': '{}',
    'lib.sjs': scale(2),
    'a.js': `${ONE}exports.a = one;`,
    'b.cjs': 'import { scale } from "./lib.sjs";\nexports.b = scale(1);',
    'c.sjs': `${ONE}exports.c = one + 2;`,
    'main.js': `${ONE}console.log(require("./a").a, require("./b.cjs").b, require("./c").c, require.main === module, typeof require.cache, one);`,
  }, 'main.js', '1 2 3 true object 1');
});

test('a required module brings the helpers of its macros', { skip: !HAS_REQUIRE_HOOKS && 'this Node has no hooks for it' }, () => {
  prints({ ...packages, 'lib.js': usesPackages, 'main.cjs': 'console.log(require("./lib.js").result);' }, 'main.cjs', 'A!');
});

test('imported CommonJS has its named exports', () => {
  prints({ 'a.cjs': `${ONE}exports.a = one;`, 'main.js': 'import { a } from "./a.cjs";\nconsole.log(a);' }, 'main.js', '1');
});

test('--require does as well as --import', () => {
  const project = new Project({ 'a.mjs': `${ONE}export default one;`, 'main.cjs': `${ONE}import("./a.mjs").then((a) => console.log(a.default + one));` });
  assert.equal(project.node('--require', 'sweet-rs/register', 'main.cjs'), '2');
});

test('in a package without a type, the expansion decides the format', () => {
  prints({
    'package.json': '{}',
    'a.js': `${ONE}module.exports = one;`,
    'plain.js': 'export default 2;',
    'main.js': `${ONE}import a from "./a.js";\nimport plain from "./plain.js";\nconsole.log(a, plain, await one);`,
  }, 'main.js', '1 2 1');
});

test('TypeScript runs, and is imported by the name of its output', () => {
  prints({
    'lib.ts': '"lang sweet.js";\nconst twice = (n: number): number => n * 2;\nexport macro double { rule { $e:expr } => { twice($e) } }',
    'plain.ts': 'export const base: number = 4;',
    'main.ts': 'import { double } from "./lib.js";\nimport { base } from "./plain.ts";\nconst n: number = double base;\nconsole.log(n);',
  }, 'main.ts', '8');
});

for (const entry of ['main.mjs', 'main.cjs']) {
  test(`a stack trace from ${entry} points into the source and the template`, () => {
    const stderr = failure({
      'lib.sjs': 'export macro fail { rule { ($e:expr) } => {\n  (() => {\n    throw new Error($e);\n  })()\n} }',
      [entry]: 'import { fail } from "./lib.sjs";\n\n\n\nfunction risky() { fail("boom"); }\n\n  risky();',
    }, entry);
    assert.match(stderr, /at .*lib\.sjs:3:11/);
    assert.match(stderr, /at .*main\.[cm]js:7:3/);
  });

  test(`every error in ${entry} is shown, and nothing else`, () => {
    const stderr = failure({ [entry]: 'macro port { rule { ($n:num) } => { $n } }\nport("a");\nport(b);' }, entry);
    assert.match(stderr, /js:2:6: error: port: expected number[^]*js:3:6: error/);
    assert.doesNotMatch(stderr, /endColumn/);
  });

  test(`${entry} may be UTF-16, but not Latin-1`, () => {
    prints({ [entry]: utf16(`${ONE}console.log(one, "é");`) }, entry, '1 é');
    prints({ [entry]: utf16('console.log("é");') }, entry, 'é');
    assert.match(failure({ [entry]: Buffer.from(`${ONE}// café`, 'latin1') }, entry), /js:2:7: error: invalid UTF-8/);
  });
}

test('a macro may require a file that has macros', () => {
  prints({
    'helper.cjs': `${ONE}module.exports = one + 1;`,
    'main.cjs': 'macro two { case { _ } => { return #{ ${ require("./helper.cjs") } }; } }\nconsole.log(two);',
  }, 'main.cjs', '2');
});

test('installed files that offer no macros are left alone', () => {
  assert.match(failure({ 'node_modules/raw/index.js': ONE, 'main.js': 'import "raw";' }, 'main.js'), /Unexpected identifier/);
});

test('a warning is shown, and the program runs', () => {
  const project = new Project({ 'lib.sjs': `${ONE}export one;\nexport gone;`, 'main.js': 'import { one } from "./lib.sjs";\nconsole.log(one);' });
  const { stdout, stderr } = project.spawn(process.execPath, [...REGISTER, 'main.js']);
  assert.equal(stdout, '1\n');
  assert.match(stderr, /MacroWarning: .*lib\.sjs:3:8: warning: there is no macro called `gone`/);
});

for (const entry of ['main.js', 'main.cjs']) {
  test(`a warning is shown though ${entry} ends at once, unless warnings are off`, () => {
    for (const end of ['process.exit(0)', 'throw 0']) {
      const project = new Project({ [entry]: `macro w { case { _ } => { warn("careful"); return #{ 1 }; } }\nw;\n${end};` });
      const shown = (...flags) => project.spawn(process.execPath, [...flags, ...REGISTER, entry]).stderr.match(/MacroWarning: .*careful/g)?.length;
      assert.deepEqual([shown(), shown('--no-warnings')], [1, undefined], end);
    }
  });
}

for (const [type, code] of [[undefined, 'require.main === module'], [undefined, 'await true'], ['commonjs', 'require.main === module'], ['module', '"url" in import.meta']]) {
  test(`a file without an extension is expanded, where the package's type is ${type} and it has ${code}`, () => {
    const project = new Project({
      'package.json': JSON.stringify({ type }),
      'bin/cli': `#!/usr/bin/env node\n${ONE}console.log(one, ${code});`,
      'bin/plain': `#!/usr/bin/env node\nconsole.log(1, ${code});`,
      'main.mjs': 'import "./bin/cli";',
    });
    for (const entry of ['bin/cli', 'bin/plain']) assert.equal(project.node(...REGISTER, entry), '1 true', entry);
    assert.match(project.node(...REGISTER, 'main.mjs'), /^1 /);
  });
}

test('WebAssembly without an extension is left to Node', { skip: major < 24 && 'this Node needs a flag for it' }, () => {
  prints({ empty: Buffer.from('\0asm\x01\0\0\0'), 'main.js': 'import "./empty";\nconsole.log(1);' }, 'main.js', '1');
});

test('an extension may be in capitals', () => {
  prints({ 'A.CTS': 'exports.a = 1 as number;', 'MAIN.TS': `${ONE}import { a } from "./A.CTS";\nconsole.log(a + one as number);` }, 'MAIN.TS', '2');
});

const answer = (value) => `export macro answer { rule {} => { "${value}" } }`;
const asks = (specifier) => `import { answer } from "${specifier}";\nconsole.log(answer);`;

for (const entry of ['main.mjs', 'main.cjs']) {
  test(`node --watch runs ${entry} again when a macro is edited, broken or mended`, async (t) => {
    const project = new Project({ 'lib.sjs': answer('first'), [entry]: asks('./lib.sjs') });
    const child = spawn(process.execPath, ['--watch', ...REGISTER, entry], { cwd: project.root, env });
    t.after(() => child.kill());
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    await eventually(() => output, /first[^]*Completed/);
    project.write({ 'lib.sjs': 'export macro answer { rule { $x:nonsense } => { 1 } }' });
    await eventually(() => output, /nonsense[^]*Failed/);
    project.write({ 'lib.sjs': answer('second') });
    await eventually(() => output, /second/);
  });

  test(`node --watch runs ${entry} again when a macro module's folder comes back`, async (t) => {
    const library = (word) => ({ 'macros/deep/lib.js': `"lang sweet.js";\n${answer(word)}` });
    const project = new Project({ ...library('first'), [entry]: asks('./macros/deep/lib.js') });
    const child = spawn(process.execPath, ['--watch', ...REGISTER, entry], { cwd: project.root, env });
    t.after(() => child.kill());
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    await eventually(() => output, /first[^]*Completed/);
    rmSync(project.path('macros'), { recursive: true });
    await eventually(() => output, /Failed/);
    project.write(library('second'));
    // Node may tell of the failure before it has begun to watch the folder.
    const nudge = setInterval(() => /Failed[^\n]*\n$/.test(output) && project.write({ 'other.txt': '' }), 2000);
    t.after(() => clearInterval(nudge));
    await eventually(() => output, /second/);
  });

  test(`what a macro logs in ${entry} is shown though the run fails`, () => {
    const logs = 'macro m { case { _ } => { for (const n of [1, 2, 3]) console.error("log", n); throw new Error("no"); } }\nm;';
    assert.match(failure({ [entry]: logs }, entry), /log 1\nlog 2\nlog 3\n/);
  });
}

test('a macro module is found under the conditions of an import', () => {
  const ways = { require: './none.cjs', 'my way': './mine.sjs', development: './dev.sjs', import: './prod.sjs' };
  const project = new Project({
    'package.json': JSON.stringify({ type: 'module', imports: { '#kit': { require: './none.cjs', import: '@a/kit/sub' } } }),
    'node_modules/@a/kit/package.json': JSON.stringify({ name: '@a/kit', exports: { './sub': ways } }),
    'none.cjs': '',
    'node_modules/@a/kit/none.cjs': '',
    ...Object.fromEntries(['mine', 'dev', 'prod'].map((name) => [`node_modules/@a/kit/${name}.sjs`, answer(name)])),
    'main.js': asks('@a/kit/sub'),
    'private.js': asks('#kit'),
  });
  assert.equal(project.node(...REGISTER, 'main.js'), 'prod');
  assert.equal(project.node('-C', 'development', ...REGISTER, 'private.js'), 'dev');
  assert.equal(project.node('--conditions=development', ...REGISTER, 'main.js'), 'dev');
  assert.equal(project.run(process.execPath, [...REGISTER, 'main.js'], { env: { ...env, NODE_OPTIONS: '--conditions "my way"' } }), 'mine');
});

test('a specifier is a URL', () => {
  const module = `"lang sweet.js";\n${answer('found')}`;
  const project = new Project({ 'my lib.js': module, 'node_modules/kit/package.json': '{}', 'node_modules/kit/my lib.js': module });
  for (const specifier of ['./my%20lib.js', 'kit/my%20lib.js', pathToFileURL(project.path('my lib.js')).href]) {
    project.write({ 'main.js': asks(specifier) });
    assert.equal(project.node(...REGISTER, 'main.js'), 'found');
  }
});

test('exports that a macro writes are imported by name, from a file that runs once with the whole require', () => {
  prints({
    'made.cjs': `#!/usr/bin/env node
      "use strict";
      macro offer { rule { $name:ident $e:expr } => { exports.$name = $e } }
      const process = "own";
      console.log("ran");
      offer first [typeof require.cache, process, (function () { return this; })(), require.main === module].join();
      offer line (/made\\.cjs:(\\d+)/.exec(new Error().stack)[1]);`,
    'again.cjs': 'require("./made.cjs");',
    'main.js': 'import { first, line } from "./made.cjs";\nimport "./again.cjs";\nconsole.log(first, line);',
  }, 'main.js', 'ran\nobject,own,,false 7');
});

test('a macro of an imported file may require a file that has macros', () => {
  prints({
    'helper.cjs': `${ONE}module.exports = one + 1;`,
    'a.cjs': 'macro two { case { _ } => { return #{ ${ require("./helper.cjs") } }; } }\nconsole.log(two);',
    'main.js': 'import "./a.cjs";',
  }, 'main.js', '2');
});

test('TypeScript without macros that only Node can run is left to it', { skip: major !== 24 && 'this Node does not transform types' }, () => {
  const project = new Project({ 'main.cts': 'import path = require("node:path");\nconsole.log(path.sep.length as number);' });
  assert.equal(project.node('--experimental-transform-types', ...REGISTER, 'main.cts'), '1');
});

test('imported CommonJS without macros has the whole require, whatever its extension', () => {
  const plain = 'exports.kind = typeof require.cache + typeof require.extensions;';
  prints({ 'a.cjs': plain, 'B.CJS': plain, 'main.js': 'import a from "./a.cjs";\nimport b from "./B.CJS";\nconsole.log(a.kind, b.kind);' }, 'main.js', 'objectobject objectobject');
});

// Node blanks types out, and `stripTypes` prints the function anew.
const WHO = 'String((n: number) => n).includes("n   ") ? "Node" : "sweet-rs"';
const NODE = process.features.typescript ? 'Node' : 'sweet-rs';

for (const type of ['module', 'commonjs', undefined]) {
  test(`TypeScript without macros is left to a Node that can run it, where the package's type is ${type}`, () => {
    const offers = type === 'module' ? 'export const who =' : 'import type { A } from "a";\nexports.who = require.cache &&';
    const project = new Project({
      'package.json': JSON.stringify({ type }),
      'a.ts': `${offers} ${WHO};`,
      'b.mts': `const who = ${WHO};\ntype Kind = 1;\nexport { who, type Kind };`,
      'c.cts': `export type A = 1;\nexports.who = [${WHO}, typeof require.cache].join();`,
      'd.cts': `exports.who = ${WHO};`,
      'e.cjs': 'exports.who = require("./d.cts").who;',
      'main.mts': `${[...'abce'].map((name, index) => `import { who as ${name} } from "./${name}.${['ts', 'mts', 'cts', 'cjs'][index]}";`).join('\n')}
        console.log(a, b, c, e, ${WHO});`,
    });
    const { stdout, stderr } = project.spawn(process.execPath, [...REGISTER, 'main.mts']);
    assert.deepEqual([stdout, stderr], [`${NODE} ${NODE} ${NODE},object ${NODE} ${NODE}\n`, '']);
  });
}

test('TypeScript without macros that Node cannot run is translated', () => {
  const files = {
    'enum.ts': `enum Step { First }\nconsole.log(${WHO});`,
    'listed.ts': `interface Hidden {}\nexport { Hidden };\nconsole.log(${WHO});`,
    'default.ts': `interface Hidden {}\nexport default Hidden;\nconsole.log(${WHO});`,
    'wide.ts': utf16(`console.log(${WHO});`),
    'tagless.tsx': `console.log(${WHO});`,
  };
  const names = Object.keys(files);
  prints({ ...files, 'main.js': names.map((name) => `import "./${name}";`).join('\n') }, 'main.js', names.map(() => 'sweet-rs').join('\n'));
});

const NOISY = 'macro m { case { _ } => { console.error("ran"); warn("beware"); return #{ ${ addImport(emitAsset("a.json", "1"), "default") } }; } }\n';
const LATER = 'macro later { case { _ } => { return #{ import(${ emitAsset("b.mjs", "export default 2;") }) }; } }\n';

for (const flag of ['--import', '--require']) {
  test(`with ${flag}, the macros of a file run once, whichever loader or thread takes it next`, () => {
    const script = `${NOISY}${LATER}later.then((two) => console.log(m, two.default, require.main === module));`;
    const project = new Project({
      'package.json': '{}',
      ...Object.fromEntries(['a.js', 'a.ts', 'a.sjs', 'a.cjs'].map((name) => [name, script])),
      'module.js': `${NOISY}console.log(m, 2, true);\nexport {};`,
      'importer.mjs': 'import "./a.js";',
    });
    for (const entry of ['a.js', 'a.ts', 'a.sjs', 'a.cjs', 'module.js', 'importer.mjs']) {
      const { stdout, stderr } = project.spawn(process.execPath, [flag, 'sweet-rs/register', entry]);
      assert.equal(stdout, `1 2 ${entry !== 'importer.mjs'}\n`, entry + stderr);
      assert.deepEqual(stderr.match(/^ran$|warning: beware/gm).sort(), ['ran', 'warning: beware'], entry);
    }
  });
}

test('a worker has assets of its own', () => {
  const source = `macro mode { case { _ } => { return #{ import(\${ emitAsset("a.mjs", \`export default "\${readEnv("MODE")}";\`) }) }; } }
    const { Worker, isMainThread } = require("node:worker_threads");
    const show = () => mode.then((asset) => console.log(asset.default));
    if (isMainThread) new Worker(__filename, { env: { MODE: "worker" } }).on("exit", show);
    else show();`;
  const project = new Project({ 'main.cjs': source });
  assert.equal(project.run(process.execPath, ['--require', 'sweet-rs/register', 'main.cjs'], { env: { ...env, MODE: 'main' } }), 'worker\nmain');
});
