// A module with templates, which exists only at compile time, as the input of each tool.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { ESLint } = require('eslint');
const { Project, ROOT } = require('./project.js');

const SHARED = `export function labelled(value) {
  letstx $value = value;
  return #{ ({ label:  \${ sourceText(value) }, value: $value }) };
}
`;
const MAIN = `import { labelled } from "./labels.js" for syntax;
macro show { case { _ ($e:expr) } => { return #{ console.log(\${ labelled(#{ $e }) }) }; } }
show(6 * 7);
`;
const FILES = { 'src/labels.js': SHARED, 'src/main.js': MAIN };

describe('sjs', () => {
  it('writes nothing for it', () => {
    const project = new Project(FILES);
    const { status, stderr } = project.sjs(['src', '-d', 'out']);
    assert.deepEqual([status, stderr, fs.readdirSync(project.path('out'))], [0, '', ['main.js']]);
    assert.equal(project.node('out/main.js'), "{ label: '6 * 7', value: 42 }");
  });

  it('warns if no input imports it, and reports its own mistakes', () => {
    const project = new Project({ 'src/labels.js': SHARED });
    const { status, stderr } = project.sjs(['src', '-d', 'out']);
    assert.equal(status, 0);
    assert.match(stderr, /warning: src.labels\.js has syntax templates/);
    project.write({ 'src/labels.js': `${SHARED}let a = ;` });
    const broken = project.sjs(['src', '-d', 'out']);
    assert.equal(broken.status, 1);
    assert.match(broken.stderr, /^src.labels\.js:5:9/);
  });

  it('still refuses a template in a program', () => {
    const { status, stderr } = new Project({ 'src/a.js': 'console.log(#{ 1 });' }).sjs(['src', '-d', 'out']);
    assert.equal(status, 1);
    assert.match(stderr, /a syntax template can only stand in the code of a macro/);
  });
});

describe('ESLint', () => {
  async function lint(text, rules, fix = false) {
    const project = new Project({ ...FILES, 'src/labels.js': text });
    const overrideConfig = [...require('sweet-rs/eslint').configs.recommended, { rules }];
    const [result] = await new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig, fix }).lintFiles('src/labels.js');
    return result;
  }

  it('lints its code and its holes, and knows the macro API', async () => {
    const rules = Object.fromEntries(['no-undef', 'no-unused-vars', 'no-use-before-define', 'no-multi-spaces', 'no-var'].map((name) => [name, 2]));
    const { messages } = await lint(`${SHARED}export const other = (unused) => #{ free(\${lost}) };`, rules);
    const found = messages.map(({ line, column, ruleId }) => `${line}:${column} ${ruleId}`);
    assert.deepEqual(found, ['5:23 no-unused-vars', '5:44 no-undef']);
  });

  it('fixes its code, and leaves its templates alone', async () => {
    const text = (declarer, quote) => `${declarer} a = #{ f(  'x',  \${ ${quote}y${quote} }) };\nexport { a };\n`;
    const { output } = await lint(text('let', "'"), { 'prefer-const': 2, quotes: 2, 'no-multi-spaces': 2, 'space-in-parens': 2 }, true);
    assert.equal(output, text('const', '"'));
  });
});

it('Prettier formats its code, and leaves its templates alone', async () => {
  const format = (text, filepath) => require('prettier').format(text, { filepath, plugins: [require('sweet-rs/prettier')] });
  const untidy = SHARED.replace('(value) {', '( value ){').replace('= value', '=   value');
  assert.equal(await format(untidy, 'labels.js'), SHARED);
  assert.equal(await format('export const a = ( b:any )=>#{ f( ${ b } ) }', 'a.ts'), 'export const a = (b: any) => #{ f( ${ b } ) };\n');
  await assert.rejects(format(`${SHARED}let a = ;`, 'labels.js'), /\(5:9\)/);
});

for (const typescript of ['typescript', 'typescript-7']) {
  it(`sweet-tsc on ${typescript} checks it, and emits a program that runs`, () => {
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [], skipLibCheck: true, rootDir: 'src', outDir: 'out' };
    const shared = SHARED.replace('(value) {', '(value: import("sweet-rs/macro-api").Syntax[]) {');
    const project = new Project({ 'src/labels.ts': shared, 'src/main.ts': MAIN, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
    project.link('typescript', path.join(ROOT, 'node_modules', typescript));
    const tsc = () => project.spawn(process.execPath, [path.join(ROOT, require('../../package.json').bin['sweet-tsc'])]);
    assert.equal(tsc().stdout, '');
    assert.equal(project.node('out/main.js'), "{ label: '6 * 7', value: 42 }");
    project.write({ 'src/labels.ts': shared.replace('sourceText(value)', 'sourceText(1)') });
    assert.match(tsc().stdout, /labels\.ts\(3,\d+\): error TS2345/);
  });
}
