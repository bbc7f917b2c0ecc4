// The recipes of docs/bundlers.md and docs/runtimes.md.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { withEffects } = require('../../__test__/tools/fixtures.js');
const { answer, env, pack, projectWith, tool } = require('../project.js');

const NAME = `import { match } from "sweet-rs/macros";
import { answer } from "./answer.sjs";
export const first = match (answer as number) { 42 => "right", _ => "wrong" }, second = 2;
`;

test('tsx runs TypeScript with macros, JSX, and what only it can translate', () => {
  const project = projectWith(['tsx'], {
    'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h', experimentalDecorators: true, paths: { '~/*': ['./*'] } } },
    'answer.sjs': answer(42),
    'name.ts': NAME,
    'plain.ts': 'const mark = (target: any) => { target.marked = true; };\n@mark export class Plain {}',
    'main.tsx': `import { first } from "./name";\nimport { answer } from "~/answer.sjs";\nimport { Plain } from "./plain";
      const h = (tag: string) => tag;
      console.log(first, answer, <b />, (Plain as any).marked, /main\\.tsx:\\d+/.exec(new Error().stack!)![0]);`,
  });
  assert.equal(project.node('--import', 'sweet-rs/register', '--import', 'tsx', 'main.tsx'), 'right 42 b true main.tsx:5');
});

for (const type of ['commonjs', undefined]) {
  test(`tsx runs CommonJS with macros, where the package's type is ${type}`, () => {
    const project = projectWith(['tsx'], {
      'package.json': { type },
      'answer.sjs': 'const twice = (n) => n * 2;\nexport macro answer { rule {} => { twice(21) } }',
      'name.ts': `${NAME}export interface Kind {}`,
      'old.js': 'macro one { rule {} => { 1 } }\nmodule.exports = one;',
      'main.ts': `import { first, Kind } from "./name";\nmacro two {\nrule {} => { 2 } }
        const later = async (kind: Kind) => await kind;
        console.log(first, require("./old"), two, typeof __dirname, /main\\.ts:\\d+/.exec(new Error().stack!)![0]);`,
    });
    const printed = 'right 1 2 string main.ts:5';
    assert.equal(project.node('--import', 'sweet-rs/register', '--import', 'tsx', 'main.ts'), printed);
    const options = { env: { ...env, NODE_OPTIONS: '--import sweet-rs/register' } };
    assert.equal(project.run(process.execPath, [tool('tsx/dist/cli.mjs'), 'main.ts'], options), printed);
  });
}

test('under tsx, a program that awaits at its top is a module, and the wrong order is told', () => {
  const project = projectWith(['tsx'], { 'package.json': {}, 'answer.sjs': answer(42), 'name.ts': NAME, 'main.ts': 'import { first } from "./name.ts";\nconsole.log(await first);' });
  assert.equal(project.node('--import', 'sweet-rs/register', '--import', 'tsx', 'main.ts'), 'right');
  assert.match(project.spawn(process.execPath, ['--import', 'tsx', '--import', 'sweet-rs/register', 'main.ts']).stderr, /Import sweet-rs\/register first/);
});

test('under tsx, the macros of the first file run once', () => {
  const noisy = 'macro m { case { _ } => { console.error("ran"); warn("beware"); return #{ 1 }; } }\n';
  const files = {
    'inner.ts': `${noisy}(async () => console.log((await m) as number))();`,
    'top.ts': `${noisy}console.log((await m) as number);`,
    'plain.js': `${noisy}console.log(m);`,
  };
  const project = projectWith(['tsx'], { 'package.json': {}, ...files });
  for (const entry of Object.keys(files)) {
    const { stdout, stderr } = project.spawn(process.execPath, ['--import', 'sweet-rs/register', '--import', 'tsx', entry]);
    assert.deepEqual([stdout, stderr.match(/^ran$|warning: beware/gm).sort()], ['1\n', ['ran', 'warning: beware']], entry + stderr);
  }
});

function library(config) {
  return projectWith(['tsdown', 'typescript'], {
    'tsconfig.json': { compilerOptions: { strict: true, declaration: true, module: 'preserve', target: 'es2022' } },
    'tsdown.config.js': `import sweet from "sweet-rs/rollup";\nexport default { ${config} };`,
    'src/answer.sjs': answer(42),
    'src/index.ts': NAME,
  });
}
const TSDOWN = tool('tsdown/dist/run.mjs');
const IMPORTS = ['--input-type=module', '-e', 'console.log((await import("./dist/index.mjs")).first)'];

test('tsdown bundles with the Rollup plugin, which warns of its declarations', () => {
  const project = library('entry: "src/index.ts", plugins: [sweet()], failOnWarn: true');
  project.node(TSDOWN, '--no-dts');
  assert.equal(project.node(...IMPORTS), 'right');
  const { status, stdout, stderr } = project.spawn(process.execPath, [TSDOWN, '--dts']);
  assert.equal(status, 1);
  assert.match(stdout + stderr, /index\.ts: declarations are made from this file as it is on disk/);
});

test('tsdown declares sources that were expanded first', () => {
  const project = library('entry: "expanded/index.ts", dts: true');
  project.node(project.sjsPath, 'src', '--out-dir', 'expanded', '--keep-layout');
  project.node(TSDOWN);
  assert.equal(project.node(...IMPORTS), 'right');
  assert.match(project.read('dist/index.d.mts'), /first: [^]*second = 2/);
});

const NEXT_CONFIG = `export default {
  typescript: { ignoreBuildErrors: true },
  turbopack: {
    rules: {
      '*.{js,jsx,ts,tsx}': { condition: { not: 'foreign' }, loaders: ['sweet-rs/loader'] },
      '*.sjs': { loaders: ['sweet-rs/loader'], as: '*.js' },
    },
  },
  webpack(config) {
    config.module.rules.push({ test: /\\.([jt]sx?|sjs)$/, enforce: 'pre', loader: 'sweet-rs/loader' });
    return config;
  },
};`;

for (const bundler of ['webpack', 'turbopack']) {
  test(`Next.js builds with ${bundler}`, () => {
    assert.ok(fs.readFileSync(require.resolve('../../docs/bundlers.md'), 'utf8').includes(NEXT_CONFIG));
    const project = projectWith([], {
      'next.config.js': NEXT_CONFIG,
      'app/answer.sjs': 'const twice = (n) => n * 2;\nexport macro answer { rule {} => { twice(21) } }',
      'app/name.ts': NAME,
      'app/button.tsx': '"use client";\nimport { answer } from "./answer.sjs";\nexport const Button = () => <button>{answer}</button>;',
      ...withEffects('app/styled.js', 'sheet "p { top: 1234px }"\nasset data = "data.json" "[1]"\nexport const first = data[0];'),
      'app/styled/page.tsx': 'import { first } from "../styled.js";\nexport default () => <i>{first}</i>;',
      'app/layout.tsx': 'export default ({ children }: any) => <html><body>{children}</body></html>;',
      'app/page.tsx': 'import { first } from "./name";\nimport { Button } from "./button";\nexport default () => <><p>{first}</p><Button /></>;',
    }, { linked: false });
    // Turbopack follows no link out of the project.
    const isOneDisk = fs.statSync(tool('')).dev === fs.statSync(project.root).dev;
    project.run('cp', [isOneDisk ? '-al' : '-a', tool(''), 'node_modules']);
    project.run('tar', ['-xf', pack()]);
    fs.renameSync(project.path('package'), project.path('node_modules/sweet-rs'));
    for (const name of Object.keys(require('../../package.json').dependencies).filter((each) => !project.has(`node_modules/${each}`)))
      project.link(name);
    project.run(process.execPath, ['node_modules/next/dist/bin/next', 'build', `--${bundler}`], { env: { ...env, NEXT_TELEMETRY_DISABLED: '1' }, timeout: 600_000 });
    assert.match(project.read('.next/server/app/index.html'), /<p>right<\/p><button>42<\/button>/);
    const styled = project.read('.next/server/app/styled.html');
    assert.match(styled, /<i>1<\/i>/);
    assert.match(project.read(`.next/${/static\/[^"]+\.css/.exec(styled)}`), /top:1234px/);
  });
}
