// How the compiler finds a module when no runtime or bundler is there to ask.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { compile } = require('sweet-rs');
const { Project } = require('./tools/project.js');

const macro = (value) => `"lang sweet.js";\nexport macro answer { rule {} => { "${value}" } }`;
const kit = (manifest, files) => ({
  'node_modules/kit/package.json': JSON.stringify({ name: 'kit', ...manifest }),
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`node_modules/kit/${name}`, text])),
});
const expansion = (project, source) => compile(source, { filename: project.path('main.js') }).code.trim();
const answerOf = (project, specifier) => expansion(project, `import { answer } from "${specifier}";\nf(answer);`).match(/^f\("(.*)"\);$/m)?.[1];

test('an import takes the condition `import`, wherever it stands', () => {
  const project = new Project(kit({ exports: { require: './a.js', import: './b.js' } }, { 'a.js': macro('require'), 'b.js': macro('import') }));
  assert.equal(answerOf(project, 'kit'), 'import');
});

test('so does an import for syntax', () => {
  const project = new Project(kit({ exports: { require: './a.cjs', import: './b.mjs' } }, { 'a.cjs': 'exports.way = "require";', 'b.mjs': 'export const way = "import";' }));
  const source = 'import { way } from "kit" for syntax;\nmacro m { case { _ } => { return #{ ${ way } }; } }\nf(m);';
  assert.match(expansion(project, source), /f\("import"\)/);
});

for (const condition of ['require', 'module-sync']) {
  test(`a package that has only the condition ${condition} is found`, () => {
    assert.equal(answerOf(new Project(kit({ exports: { [condition]: './a.js' } }, { 'a.js': macro('found') })), 'kit'), 'found');
  });
}

test('a specifier is a URL, and so is a target of exports or imports', () => {
  const project = new Project({
    'package.json': JSON.stringify({ imports: { '#own': './my%20lib.js' } }),
    'my lib.js': macro('space'),
    'c#/é.ts': macro('sharp'),
    '100%.js': macro('percent'),
    ...kit({ exports: { '.': './my%20lib.js', './*': './*' } }, { 'my lib.js': macro('kit') }),
  });
  const specifiers = ['./my%20lib.js', '#own', './c%23/%C3%A9.js', './100%25.js', pathToFileURL(project.path('100%.js')).href, 'kit', 'kit/my%20lib.js'];
  assert.deepEqual(specifiers.map((specifier) => answerOf(project, specifier)), ['space', 'space', 'sharp', 'percent', 'percent', 'kit', 'kit']);
});

test('a specifier is a path where the URL leads nowhere', () => {
  const project = new Project({ 'a%20b.js': macro('literal'), '100%.js': macro('percent') });
  assert.deepEqual(['./a%20b.js', './100%.js'].map((specifier) => answerOf(project, specifier)), ['literal', 'percent']);
  project.write({ 'a b.js': macro('decoded') });
  assert.equal(answerOf(project, './a%20b.js'), 'decoded');
});
