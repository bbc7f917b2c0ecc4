// A module with templates, written out by `sjs` or `sweet-tsc`, and used from another project.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { Project, ROOT } = require('./project.js');

/** Each form of compile-time code. `TYPE` stands for an annotation. */
const FORMS = [
  'const ONE = #{ 1 };',
  'export const hygienic = (e TYPE) => #{ ((n) => Math.max(n, ${ e }))(${ ONE }) };',
  'export const spelled = (e TYPE) => #{ [${ sourceText(e) }, `a${1}\\n$${2}`, "\\\\", /`/.source, ${ #{ 3 } }] };',
  'export function bound(e TYPE) {',
  '  letstx $a = e, $all ... = [#{ $a }, ONE]',
  '  { letstx $a = #{ 2 * $a }, ($b + $c) = #{ (3 + 4) }; if (e) return #{ [$a, $all (,) ..., $b, $c] }; }',
  '}',
  'export const within = (e TYPE) => withSyntax($a = e, $b ... = [ONE, ONE]) {',
  '  return withSyntax($c = #{ -$a }) #{ [$c, $b (,) ...] };',
  '};',
  'export const late = async (e TYPE) => withSyntax($a = e) { return #{ $a + ${ await ONE } }; };',
  'export const quoted = (e TYPE) => [...#`[${e}, \\`<\\${${e}}>\\`]`];',
  'export const nested = () => #{ (() => { macro inner { case { _ } => { return #{ ${ 4 + 4 } }; } } return inner; })() };',
].join('\n');

const NAMES = ['hygienic', 'spelled', 'bound', 'within', 'late', 'quoted', 'nested'];
const userOf = (specifier) => `import { ${NAMES} } from "${specifier}" for syntax;
${NAMES.map((name) => `macro ${name}_ { case { _ ($e:expr) } => { return ${name === 'late' ? 'await ' : ''}${name}(#{ $e }); } }`).join('\n')}
const n = 7;
((Math) => console.log(JSON.stringify([${NAMES.map((name) => `${name}_(n)`)}])))(null);`;
const RESULTS = JSON.stringify([7, ['n', 'a1\n$2', '\\', '`', 3], [14, 7, 1, 3, 4], [-7, 1, 1], 8, [7, '<7>'], 8]);

const runWith = (project, source) => {
  project.write({ 'main.js': source });
  return project.node('--import', 'sweet-rs/register', 'main.js');
};

function placeOf(word, code, map) {
  const before = code.slice(0, code.lastIndexOf(word)).split('\n');
  const at = { line: before.length, column: before.at(-1).length };
  const { source, line, column } = originalPositionFor(new TraceMap(map), at);
  return `${source}:${line}:${column}`;
}

describe('sjs', () => {
  const source = FORMS.replaceAll(' TYPE', '');

  it('writes a module that does what its source does, in a project or installed', () => {
    const project = new Project({ 'src/forms.js': source, 'node_modules/lib/package.json': '{ "type": "module" }' });
    project.node(project.sjsPath, 'src/forms.js', '-c', '-o', 'out/forms.js');
    project.node(project.sjsPath, 'src/forms.js', '--keep-layout', '-d', 'node_modules/lib');
    project.write({ 'node_modules/lib/source.js': source });
    for (const specifier of ['./src/forms.js', './out/forms.js', 'lib/forms.js', 'lib/source.js'])
      assert.equal(runWith(project, userOf(specifier)), RESULTS, specifier);
    const place = placeOf('sourceText', project.read('out/forms.js'), project.read('out/forms.js.map'));
    assert.equal(place, `../src/forms.js:3:${source.split('\n')[2].indexOf('sourceText')}`);
  });

  it('keeps the scopes of clauses, statements without semicolons and names that only look special', () => {
    const module = `const { warn: log = toAst } = console
      export async function all(e) {
        letstx $a = e
        let one = 1, $two = 2
        const pick = (n) => {
          switch (n) {
            case 0: letstx $a = #{ 0 }; return #{ $a }
            case 1: letstx $b = #{ 10 }; return #{ $a + $b }
            default: return #{ $a }
          }
        }
        const plain = () => withSyntax($c = e) { return #{ $c + \${ { await: one }.await } } }
        const late = withSyntax($c = e) {
          const get = async () => $two
          return #{ $c + \${ await get() } }
        }
        return #{ [\${ pick(0) }, \${ pick(1) }, \${ pick(2) }, \${ plain() }, \${ late }, \${ typeof warn }, \${ toAst(e).value }] }
      }`;
    const project = new Project({ 'all.js': module, 'node_modules/lib/package.json': '{ "type": "module" }' });
    project.node(project.sjsPath, 'all.js', '-o', 'node_modules/lib/all.js');
    for (const specifier of ['./all.js', 'lib/all.js']) {
      const main = `import { all } from "${specifier}" for syntax;
        macro m { case { _ $e } => { return await all(#{ $e }); } }
        console.log(JSON.stringify(m 5));`;
      assert.equal(runWith(project, main), '[0,15,5,6,7,"function",5]', specifier);
    }
  });

  it('takes CommonJS with elements from standard input', () => {
    const input = `"use strict";\nexports.wrap = (tag) => #{ <\${ tag } id={\${ unwrapSyntax(tag) }}>it's <\${tag}.B></\${tag}.B></\${ tag }> };`;
    const project = new Project({ 'main.jsx': 'import { wrap } from "lib" for syntax;\nmacro m { case { _ $tag } => { return wrap(#{ $tag }); } }\nm A' });
    project.write({ 'node_modules/lib/index.js': project.sjs([], { input }).stdout });
    assert.equal(project.node(project.sjsPath, 'main.jsx'), `<A id={"A"}>it's <A.B></A.B></A>;`);
  });

  it('writes CommonJS in TypeScript as CommonJS', () => {
    const one = '{ one: () => #{ ${ sourceText(#{ 1 }) } } }';
    const sources = {
      'a.cts': `module.exports = ${one};`,
      'b.ts': `const all: object = ${one};\nmodule.exports = all;`,
      'c.cts': `import type { Syntax } from "sweet-rs/macro-api";\nexport type One = () => Syntax[];\nmodule.exports = ${one};`,
      'd.cts': `import { all } from "./all.sjs";\nmodule.exports = all(${one});`,
    };
    const macro = 'export macro all { rule { ($e:expr) } => { $e } }';
    const project = new Project({ 'package.json': '{ "type": "commonjs" }', 'all.sjs': macro, ...sources });
    project.node(project.sjsPath, ...Object.keys(sources), '--strip-types', '-d', 'out');
    for (const name of ['a.cjs', 'b.js', 'c.cjs', 'd.cjs']) {
      const main = `macro m { case { _ } => { return require("./out/${name}").one(); } }\nconsole.log(m);`;
      assert.equal(runWith(project, main), '1', name);
    }
    assert.match(project.node(project.sjsPath, 'a.cts'), /^import /);
  });

  it('reports its mistakes at their places, and those of its templates at the use', () => {
    const project = new Project({ 'broken.js': 'export const a = #{ 1 }, b = ;', 'bad.js': 'export const bad = () => #{ 1 + * 2 };' });
    const broken = project.sjs(['broken.js']);
    assert.deepEqual([broken.status, broken.stdout], [1, '']);
    assert.match(broken.stderr, /^broken\.js:1:30: .*\n.*a = #\{ 1 \}/);
    project.node(project.sjsPath, 'bad.js', '-o', 'out.js');
    const main = 'import { bad } from "./out.js" for syntax;\nmacro m { case { _ } => { return bad(); } }\n  m';
    assert.match(project.sjs(['--filename', 'main.js'], { input: main }).stderr, /^main\.js:3:3: .*\*/);
    const outside = project.spawn(process.execPath, ['-e', 'import("./out.js").then(({ bad }) => bad())']);
    assert.match(outside.stderr, /can only be evaluated while a macro runs/);
  });
});

for (const [typescript, type] of [['typescript', 'module'], ['typescript', 'commonjs'], ['typescript-7', 'module']]) {
  it(`sweet-tsc on ${typescript} emits a package of the type ${type}, which another project uses`, () => {
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [], skipLibCheck: true, declaration: true, sourceMap: true };
    const entry = { types: './dist/index.d.ts', default: './dist/index.js' };
    const source = `import type { Syntax } from "sweet-rs/macro-api";\n${FORMS.replaceAll(' TYPE', ': Syntax[]')}`;
    const library = new Project({
      'package.json': JSON.stringify({ name: 'lib', type, exports: { '.': { sweet: './src/index.ts', ...entry }, './forms': './dist/forms.js' } }),
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, rootDir: 'src', outDir: 'dist' }, include: ['src'] }),
      'src/forms.ts': source,
      'src/index.ts': `"lang sweet.js";
        import { spelled } from "./forms.js" for syntax;
        const first = (list: unknown[]) => list[0];
        export macro text { case { _ ($e:expr) } => { return #{ first(\${ spelled(#{ $e }) }) }; } }`,
    });
    const tsc = (project) => {
      project.link('typescript', path.join(ROOT, 'node_modules', typescript));
      return project.node(path.join(ROOT, require('../../package.json').bin['sweet-tsc']));
    };
    assert.equal(tsc(library), '');
    const place = placeOf('sourceText', library.read('dist/forms.js'), library.read('dist/forms.js.map'));
    assert.equal(place, `../src/forms.ts:4:${source.split('\n')[3].indexOf('sourceText')}`);
    assert.doesNotMatch(library.read('dist/forms.d.ts'), /import\("(?!sweet-rs\/)|declare var/);

    const user = new Project({
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, outDir: 'out' }, files: ['app.ts'] }),
      'app.ts': 'import { text } from "lib";\nconsole.log(text(6 * 7));',
    });
    for (const part of ['package.json', 'src', 'dist'])
      fs.cpSync(library.path(part), user.path(`node_modules/lib/${part}`), { recursive: true });
    assert.equal(tsc(user), '');
    assert.equal(user.node('out/app.js'), '6 * 7');
    assert.equal(runWith(user, userOf('lib/forms')), RESULTS);
  });
}

for (const type of ['module', 'commonjs']) {
  it(`what is written works in a package of the type ${type}, whatever the syntax of its source`, () => {
    const one = '() => #{ ${ require("node:path").basename("a/1") } }';
    const sources = {
      'esm.js': `export const one = ${one};`,
      'cjs.js': `exports.one = ${one};`,
      'meta.js': `exports.url = import.meta.url;\nmodule.exports = { one: ${one} };`,
      'typed.ts': `declare const require: any, module: any;\nmodule.exports = { one: ${one} };`,
      'named.cts': `declare const require: any;\nexport const one = ${one};`,
    };
    const compilerOptions = { module: 'nodenext', target: 'es2022', types: [], skipLibCheck: true, allowJs: true, outDir: 'node_modules/lib/tsc' };
    const manifest = JSON.stringify({ type });
    const project = new Project({
      ...sources,
      'package.json': manifest,
      'node_modules/lib/package.json': manifest,
      'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(sources) }),
    });
    project.link('typescript');
    project.node(path.join(ROOT, require('../../package.json').bin['sweet-tsc']));
    project.node(project.sjsPath, ...Object.keys(sources), '--strip-types', '-d', 'node_modules/lib/sjs');
    for (const file of ['sjs', 'tsc'].flatMap((tool) => Object.keys(sources).map((name) => `${tool}/${name.replace(/ts$/, 'js')}`))) {
      const input = `import { one } from "lib/${file}" for syntax;\nmacro m { case { _ } => { return one(); } }\nf(m);`;
      const { stdout, stderr } = project.sjs([], { input });
      assert.equal(stdout + stderr, 'f("1");\n', file);
    }
  });
}

it('names the file that a macro requires and Node cannot parse', () => {
  const project = new Project({
    'node_modules/lib/package.json': '{}',
    'node_modules/lib/index.sjs': 'export macro load { case { _ $name } => { return require(unwrapSyntax(#{ $name })).one(); } }',
    'node_modules/lib/a.cjs': 'exports.one = () => #{ 1 };',
    'node_modules/lib/b.mjs': 'export const one = () => #{ 1 };',
    'node_modules/lib/through.cjs': 'module.exports = require("./a.cjs");',
    'node_modules/lib/broken.cjs': '\nexports.one = ;',
    'node_modules/lib/broken.mjs': 'export const one = ;',
  });
  const failure = (name) => project.sjs([], { input: `import { load } from "lib/index.sjs";\nload "./${name}"` }).stderr;
  for (const [name, blamed] of [['a.cjs', 'a.cjs'], ['b.mjs', 'b.mjs'], ['through.cjs', 'a.cjs']])
    assert.ok(failure(name).includes(`${blamed} has templates, which Node cannot load. Import it \`for syntax\`.`), failure(name));
  assert.match(failure('broken.cjs'), /Unexpected token ';', in .*broken\.cjs:2/);
  assert.match(failure('broken.mjs'), /Unexpected token ';', in .*broken\.mjs or a module that it imports/);
});

describe('a module that uses the names of CommonJS', () => {
  const source = `const { word } = require("./word.cjs");
    const { basename, dirname } = require("node:path");
    export const words = () => #{ \${ [word, basename(require.resolve("./word.cjs")), dirname(__filename) === __dirname].join() } };`;
  const word = (folder, text) => ({ [`${folder}/word.cjs`]: `exports.word = "${text}";` });
  const user = (specifier) => `import { words } from "${specifier}" for syntax;\nmacro m { case { _ } => { return words(); } }\nconsole.log(m);`;

  it('has them once sjs has written it', () => {
    const project = new Project({ 'src/a.js': source, ...word('src', 'own'), ...word('out', 'own'), ...word('node_modules/lib', 'own'), 'node_modules/lib/package.json': '{ "type": "module" }' });
    project.node(project.sjsPath, 'src/a.js', '-c', '-o', 'out/a.js');
    project.node(project.sjsPath, 'src/a.js', '--keep-layout', '-d', 'node_modules/lib');
    for (const specifier of ['./src/a.js', './out/a.js', 'lib/a.js']) assert.equal(runWith(project, user(specifier)), 'own,word.cjs,true', specifier);
    const { dependencies } = project.require('sweet-rs').compile(user('./out/a.js'), { filename: project.path('main.js') });
    assert.ok(dependencies.includes(project.path('out/word.cjs')));
  });

  it('keeps those that it declares', () => {
    const own = 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);\n';
    const project = new Project({ 'a.js': own + source, ...word('node_modules/lib', 'own'), 'node_modules/lib/package.json': '{ "type": "module" }' });
    project.node(project.sjsPath, 'a.js', '-d', 'node_modules/lib');
    assert.equal(runWith(project, user('lib/a.js')), 'own,word.cjs,true');
  });

  for (const [typescript, type] of [['typescript', 'module'], ['typescript', 'commonjs'], ['typescript-7', 'module']]) {
    it(`has them once sweet-tsc on ${typescript} has emitted it for the type ${type}`, () => {
      const compilerOptions = { module: 'nodenext', target: 'es2022', types: [], skipLibCheck: true, rootDir: 'src', outDir: 'node_modules/lib' };
      const project = new Project({
        'src/package.json': JSON.stringify({ type }),
        'src/a.ts': `declare const require: any, __filename: string, __dirname: string;\n${source}`,
        'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
        'node_modules/lib/package.json': JSON.stringify({ type }),
        ...word('node_modules/lib', 'emitted'),
      });
      project.link('typescript', path.join(ROOT, 'node_modules', typescript));
      project.node(path.join(ROOT, require('../../package.json').bin['sweet-tsc']));
      assert.equal(runWith(project, user('lib/a.js')), 'emitted,word.cjs,true');
    });
  }
});
