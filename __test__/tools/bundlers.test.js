'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { bundlers, rollupConfig, runWebpack, webpackConfig } = require('./bundlers.js');
const { packages, scale, usesPackages, utf16 } = require('./fixtures.js');
const { Project } = require('./project.js');

const usesScale = (specifier) => `import { scale } from '${specifier}';\nconsole.log(scale(1 + 2));`;

/** Where the first `text` in a bundle came from. */
function origin(project, bundle, text) {
  const lines = fs.readFileSync(bundle, 'utf8').split('\n');
  const line = lines.findIndex((candidate) => candidate.includes(text));
  const place = originalPositionFor(new TraceMap(fs.readFileSync(`${bundle}.map`, 'utf8')), { line: line + 1, column: lines[line].indexOf(text) });
  return `${path.relative(project.root, path.resolve(path.dirname(bundle), place.source))}:${place.line}:${place.column + 1}`;
}

for (const [name, bundle] of Object.entries(bundlers)) {
  const prints = async (files, expected, settings) => {
    const project = new Project(files);
    assert.equal(project.node(await bundle(project, settings)), expected);
  };

  describe(name, () => {
    test('expands macros that a file defines', () => prints({
      'main.js': 'macro twice { rule { $e:expr } => { [$e, $e] } }\nconsole.log(twice 1 + 1);',
    }, '[ 2, 2 ]'));

    test('expands installed macro packages, and brings their helpers', () => prints({
      ...packages,
      'main.js': `${usesPackages}\nconsole.log(result);`,
    }, 'A!'));

    test('takes the macros of a built package from its source, and the helpers from its build', async () => {
      const project = new Project({
        'node_modules/kit/package.json': JSON.stringify({ name: 'kit', type: 'module', exports: { sweet: './src.js', default: './dist/index.js' } }),
        'node_modules/kit/src.js': '"lang sweet.js";\nconst from = "source";\nexport macro where { rule { () } => { from } }',
        'mock.js': 'export const where = () => "mock";',
        'main.js': 'import { where } from "kit";\nconsole.log(where());',
      });
      const built = project.node(project.sjsPath, 'node_modules/kit/src.js').replace('"source"', '"build"');
      project.write({ 'node_modules/kit/dist/index.js': built });
      assert.equal(project.node(await bundle(project)), 'build');
      assert.equal(project.node(await bundle(project, { alias: { kit: project.path('mock.js') } })), 'mock');
    });

    test('finds macros through its own aliases', async () => {
      const project = new Project({ 'deep/lib.js': `"lang sweet.js";\n${scale(2)}`, 'main.js': usesScale('sugar') });
      assert.equal(project.node(await bundle(project, { alias: { sugar: project.path('deep/lib.js') } })), '6');
    });

    test('modules may import each other in a cycle, through aliases', async () => {
      const project = new Project({
        'main.js': 'import { b } from "b";\nexport const a = 1;\nconsole.log(b());',
        'b.js': 'import { a } from "a";\nexport const b = () => a + 1;',
      });
      assert.equal(project.node(await bundle(project, { alias: { a: project.path('main.js'), b: project.path('b.js') } })), '2');
    });

    test('maps lead to the argument and to the template', async () => {
      const project = new Project({
        'lib/shout.sjs': 'export macro shout { rule { ($e:expr) } => {\n  $e.toUpperCase()\n} }',
        'src/main.js': 'import { shout } from "../lib/shout.sjs";\n\nconsole.log(shout(process.title));',
      });
      const file = await bundle(project, { entry: 'src/main.js' });
      assert.equal(origin(project, file, 'process.title'), 'src/main.js:3:19');
      assert.equal(origin(project, file, 'toUpperCase'), 'lib/shout.sjs:2:6');
    });

    test('shows every error of a file, with its place', async () => {
      const project = new Project({ 'main.js': 'macro port { rule { ($n:num) } => { $n } }\nport("a");\nlet fine;\n  port(b);' });
      await assert.rejects(bundle(project), /main\.js:2:6[^]*expected number[^]*main\.js:4:8[^]*expected number/);
    });

    test('leaves other installed files alone, unless they are included', async () => {
      const files = {
        'node_modules/raw/package.json': '{ "name": "raw", "type": "module" }',
        'node_modules/raw/index.js': 'macro one { rule {} => { 1 } }\nexport default one;',
        'main.js': 'import one from "raw";\nconsole.log(one);',
      };
      await assert.rejects(bundle(new Project(files)), /index\.js|macro one/);
      await prints(files, '1', { options: { include: /\.js$/ } });
    });

    test('skips excluded files, but never a macro module', async () => {
      await assert.rejects(bundle(new Project({ 'main.js': 'macro one { rule {} => { 1 } }' }), { options: { exclude: '**/main.js' } }));
      await prints({ ...packages, 'main.js': `${usesPackages}\nconsole.log(result);` }, 'A!', { options: { exclude: /node_modules/ } });
    });

    test('puts `modules` in scope everywhere', async () => {
      const project = new Project({ 'lib.sjs': scale(2), 'main.js': 'console.log(scale(4));' });
      assert.equal(project.node(await bundle(project, { options: { modules: [project.path('lib.sjs')] } })), '8');
    });

    test('names an option that it does not have', () => assert.rejects(bundle(new Project({ 'main.js': '' }), { options: { incude: 'x' } }), /no option "incude"/));

    test('reads a byte order mark, and UTF-16 in a macro module', () => prints({
      'lib.js': utf16(`"lang sweet.js";\r\n${scale(2)}`),
      'main.js': `\uFEFF${usesScale('./lib.js')}`,
    }, '6'));

    // Vite's bundler reads files itself, and refuses these before any plugin sees them.
    if (name !== 'vite') {
      test('reads UTF-16', () => prints({ 'plain.js': utf16('console.log("é");'), 'lib.sjs': scale(2), 'main.js': utf16(`import './plain.js';\n${usesScale('./lib.sjs')}`) }, 'é\n6'));

      test('names invalid UTF-8', () => assert.rejects(
        bundle(new Project({ 'lib.sjs': scale(2), 'main.js': Buffer.from(`${usesScale('./lib.sjs')}\n// café`, 'latin1') })),
        /main\.js:3:7[^]*invalid UTF-8/,
      ));
    }
  });
}

for (const name of ['vite', 'esbuild']) {
  test(`${name} strips types and JSX after the expansion`, async () => {
    const project = new Project({
      'tsconfig.json': '{ "compilerOptions": { "jsx": "react", "jsxFactory": "h" } }',
      'lib.ts': '"lang sweet.js";\nconst same = <T,>(value: T): T => value;\nexport macro typed { rule { $t:type : $e:expr } => { same<$t>($e) } }',
      'main.tsx': 'import { typed } from "./lib";\nconst h = (tag: string, _: null, text: number) => tag + text;\nconsole.log(<b>{typed number : 4}</b>);',
    });
    assert.equal(project.node(await bundlers[name](project, { entry: 'main.tsx' })), 'b4');
  });
}

const usesVirtual = { 'lib.sjs': scale(2), 'main.js': 'import { scale } from "./lib.sjs";\nimport n from "virtual:n.js";\nconsole.log(scale(n));' };
// No JavaScript, so it builds only if sweet-rs leaves it to the plugin that owns it.
const VIRTUAL = 'macro n { rule is 21';

for (const name of ['rollup', 'vite']) {
  test(`${name} lets the virtual modules of other plugins pass`, async () => {
    const project = new Project(usesVirtual);
    const virtual = {
      name: 'virtual',
      resolveId: (id) => (id.startsWith('virtual:') ? `\0${id}` : null),
      load: (id) => (id.startsWith('\0virtual:') ? VIRTUAL : null),
      transform: (code) => (code === VIRTUAL ? { code: 'export default 21', map: null } : null),
    };
    assert.equal(project.node(await bundlers[name](project, { plugins: [virtual] })), '42');
  });
}

test('esbuild lets the virtual modules of other plugins pass', async () => {
  const project = new Project(usesVirtual);
  const setup = (build) => {
    build.onResolve({ filter: /^virtual:/ }, ({ path: id }) => ({ path: id, namespace: 'virtual' }));
    build.onLoad({ filter: /./, namespace: 'virtual' }, () => ({ contents: 'export default 21' }));
  };
  assert.equal(project.node(await bundlers.esbuild(project, { plugins: [{ name: 'virtual', setup }] })), '42');
});

test('webpack lets modules that are no files pass', async () => {
  const project = new Project({ ...usesVirtual, 'main.js': usesVirtual['main.js'].replace('virtual:n.js', 'data:text/javascript,export default 21') });
  assert.equal(project.node(await bundlers.webpack(project)), '42');
});

test('Rollup expands what another plugin loaded', async () => {
  const project = new Project({ 'lib.sjs': scale(2), 'main.js': '' });
  const load = (id) => (id === project.path('main.js') ? usesScale('./lib.sjs') : null);
  assert.equal(project.node(await bundlers.rollup(project, { plugins: [{ name: 'loader', load }] })), '6');
});

test('a file without macros reaches the next plugin as it was written', async () => {
  const source = 'import   "./other.js"\nconst macro=1 ;console.log( macro )';
  const project = new Project({ 'main.js': source, 'other.js': '' });
  const seen = [];
  await bundlers.rollup(project, { plugins: [{ name: 'spy', transform: (code) => void seen.push(code) }] });
  assert.equal(seen[0], source);
});

test('no way of writing a definition or an import is taken for a plain file', async () => {
  const sources = [
    'import{scale}from"./lib.js";console.log(scale(3))',
    'import { scale } from /* here */ "./lib.js"; console.log(scale(3))',
    'import { scale } from\n"./\\x6cib.js"; console.log(scale(3))',
    'const note = "taken from "; import { scale } from "./lib.js"; console.log(scale(3))',
    'operator times 1 left { $a, $b } => #{ $a * $b }\nconsole.log(2 times 3)',
    'syntaxrec six = () => #`6`;\nconsole.log(six)',
    '// import x from "./missing.sjs"\nconsole.log(6)',
  ];
  for (const source of sources) {
    const project = new Project({ 'lib.js': `"lang sweet.js";\n${scale(2)}`, 'main.js': source });
    assert.equal(project.node(await bundlers.rollup(project)), '6', source);
  }
});

test('Rollup needs no resolver plugin for a macro package', async () => {
  const project = new Project({ ...packages, 'main.js': 'import { tidy } from "tidy/macros";\nconsole.log(tidy(" a ") + "|");' });
  const { input, output } = rollupConfig(project);
  const bundle = await require('rollup').rollup({ input, plugins: [project.require('sweet-rs/rollup')()] });
  await bundle.write(output);
  assert.equal(project.node(output.file), 'a|');
});

test('esbuild gets columns in bytes', async () => {
  const project = new Project({ 'main.js': 'macro port { rule { ($n:num) } => { $n } }\n"é", port(oops);' });
  const { errors: [{ location }] } = await bundlers.esbuild(project).catch((error) => error);
  assert.deepEqual([location.lineText, location.column, location.length], ['"é", port(oops);', 11, 4]);
});

test('the loader chains the map of the loader before it', async () => {
  const project = new Project({
    'indent.cjs': `module.exports = function (code) {
      const mappings = ';;AAAA;AACA';
      this.callback(null, '\\n\\n' + code, { version: 3, sources: [this.resourcePath], sourcesContent: [code], names: [], mappings });
    };`,
    'main.js': 'macro log { rule { $e:expr } => { console.log($e) } }\nlog process.title;',
  });
  const config = webpackConfig(project);
  config.module.rules.push({ test: /main\.js$/, enforce: 'pre', loader: project.path('indent.cjs') });
  const { file } = await runWebpack(require('webpack'), config);
  assert.equal(origin(project, file, 'process.title'), 'main.js:2:1');
});

for (const [name, load] of [['webpack', () => require('webpack')], ['Rspack', async () => (await import('@rspack/core')).rspack]]) {
  test(`${name} gives the source of a file with macros for ?raw, and its expansion for another query`, async () => {
    const files = { 'lib.sjs': scale(2), 'six.js': 'import { scale } from "./lib.sjs";\nexport default scale(3);', 'broken.js': 'macro {' };
    const project = new Project({
      ...files,
      'main.js': `${Object.keys(files).map((file, index) => `import text${index} from './${file}?raw';`).join('\n')}
        import six from './six.js?other';
        console.log(JSON.stringify([text0, text1, text2, six]));`,
    });
    const config = webpackConfig(project);
    config.module.rules.push({ resourceQuery: /raw/, type: 'asset/source' });
    const { file } = await runWebpack(await load(), config);
    assert.deepEqual(JSON.parse(project.node(file)), [...Object.values(files), 6]);
  });
}

test('each plugin is the default export too', async () => {
  for (const name of ['rollup', 'vite', 'esbuild']) assert.equal((await import(`sweet-rs/${name}`)).default().name, 'sweet-rs');
});

test('esbuild takes an extension in capitals, with macros or without', async () => {
  const project = new Project({
    'main.js': 'import { a } from "./A.TS";\nimport { b } from "./B.TS";\nconsole.log(a + b);',
    'A.TS': 'macro one { rule {} => { 1 } }\nexport const a: number = one;',
    'B.TS': 'export const b: number = 2;',
  });
  assert.equal(project.node(await bundlers.esbuild(project)), '3');
});
