// A compile remembers what has stood still on the disk for a while, and yet misses no change.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { before, describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { compile } = require('sweet-rs');
const { Project } = require('./tools/project.js');

const SETTLING_MS = 2200;

const macro = (value) => `"lang sweet.js";\nexport macro answer { rule {} => { "${value}" } }`;
const kit = (main) => JSON.stringify({ name: 'kit', main });
const paths = (target) => JSON.stringify({ compilerOptions: { paths: { '@m': [target] } } });
const giving = (value) => `export macro answer { case { _ } => { return #{ \${ ${value} } }; } }`;

const FOR_SYNTAX = `import { value } from "./a.ts" for syntax;\n${giving('value')}`;
const BORROWING = 'import { answer } from "./b";\nexport const value = answer;';

function editInSecret(project, file, text) {
  const { atime, mtime } = fs.statSync(project.path(file));
  project.write({ [file]: text });
  fs.utimesSync(project.path(file), atime, mtime);
}

function relink(project, link, target) {
  fs.rmSync(project.path(link), { force: true });
  fs.mkdirSync(project.path(`${link}/..`), { recursive: true });
  fs.symlinkSync(project.path(target), project.path(link));
}

/** Each leads from `from`, or else "old", to "new". */
const CHANGES = {
  'an edit that keeps the size and the time': {
    files: { 'src/m.js': macro('old') },
    change: (project) => editInSecret(project, 'src/m.js', macro('new')),
  },
  'a plain file that comes to offer macros': { files: { 'src/m.js': 'export let answer;' }, from: null, write: { 'src/m.js': macro('new') } },
  'a file that appears': { files: {}, from: null, write: { 'src/m.ts': macro('new') } },
  'a folder that appears': { files: {}, from: null, write: { 'src/m/index.js': macro('new') } },
  'a file that goes before the old one': { files: { 'src/m.ts': macro('old') }, write: { 'src/m.js': macro('new') } },
  'a file that is removed': {
    files: { 'src/m.js': macro('old'), 'src/m.ts': macro('new') },
    change: (project) => fs.rmSync(project.path('src/m.js')),
  },
  'a folder that is swapped': {
    specifier: '../lib/deep/m',
    files: { 'lib/deep/m.js': macro('old'), 'next/deep/m.ts': macro('new') },
    change(project) {
      fs.renameSync(project.path('lib'), project.path('former'));
      fs.renameSync(project.path('next'), project.path('lib'));
    },
  },
  "a folder's manifest": {
    files: { 'src/m/package.json': kit('a.js'), 'src/m/a.js': macro('old'), 'src/m/b.js': macro('new') },
    write: { 'src/m/package.json': kit('b.js') },
  },
  'an index that turns elsewhere': {
    files: { 'src/m.sjs': 'export { answer } from "./a.js";', 'src/a.js': macro('old'), 'src/b.js': macro('new') },
    write: { 'src/m.sjs': 'export { answer } from "./b.js";' },
  },
  'an edit behind an index': { files: { 'src/m.sjs': 'export { answer } from "./a.js";', 'src/a.js': macro('old') }, write: { 'src/a.js': macro('new') } },
  'an edit of what a macro requires, which keeps the size and the time': {
    files: { 'src/m.sjs': giving('require("./a.cjs")'), 'src/a.cjs': 'module.exports = require("./b.cjs");', 'src/b.cjs': 'module.exports = "old";' },
    change: (project) => editInSecret(project, 'src/b.cjs', 'module.exports = "new";'),
  },
  'an edit of a module for syntax': {
    files: { 'src/m.sjs': FOR_SYNTAX, 'src/a.ts': 'export { value } from "./b";', 'src/b.ts': 'export const value = "old";' },
    change: (project) => editInSecret(project, 'src/b.ts', 'export const value = "new";'),
  },
  'an edit of a macro that a module for syntax uses': {
    files: { 'src/m.sjs': FOR_SYNTAX, 'src/a.ts': BORROWING, 'src/b.js': macro('old') },
    write: { 'src/b.js': macro('new') },
  },
  'a value that becomes a macro for a module for syntax': {
    files: { 'src/m.sjs': FOR_SYNTAX, 'src/a.ts': BORROWING, 'src/b.js': 'export const answer = "old";' },
    write: { 'src/b.js': macro('new') },
  },
  'a macro module that goes before the one of a module for syntax': {
    files: { 'src/m.sjs': FOR_SYNTAX, 'src/a.ts': BORROWING, 'src/b/index.js': macro('old') },
    write: { 'src/b.js': macro('new') },
  },
  'what a procedure in a module for syntax reads by its own means': {
    files: {
      'src/m.sjs': FOR_SYNTAX,
      'src/a.ts': `macro read { case { _ } => { return #{ \${ require("fs").readFileSync(useFile() + ".txt", "utf8") } }; } }\nexport const value = read;`,
      'src/a.ts.txt': 'old',
    },
    write: { 'src/a.ts.txt': 'new' },
  },
  'an installed script that comes to offer macros': {
    files: {
      'src/m.sjs': FOR_SYNTAX.replace('./a.ts', 'kit'),
      'node_modules/kit/index.js': 'exports.value = "old";',
    },
    write: { 'node_modules/kit/index.js': `${macro('new')}\nexport const value = answer;` },
  },
  "a package's manifest": {
    specifier: 'kit',
    files: { 'node_modules/kit/package.json': kit('a.js'), 'node_modules/kit/a.js': macro('old'), 'node_modules/kit/b.js': macro('new') },
    write: { 'node_modules/kit/package.json': kit('b.js') },
  },
  'a nearer package': { specifier: 'kit', files: { 'node_modules/kit/index.js': macro('old') }, write: { 'src/node_modules/kit/index.js': macro('new') } },
  'a link to a package': {
    specifier: 'kit',
    files: { 'one/index.js': macro('old'), 'two/index.js': macro('new') },
    prepare: (project) => relink(project, 'node_modules/kit', 'one'),
    change: (project) => relink(project, 'node_modules/kit', 'two'),
  },
  'the target of a dead link': { files: { 'far/keep': '' }, from: null, prepare: (project) => relink(project, 'src/m.js', 'far/m.js'), write: { 'far/m.js': macro('new') } },
  'the paths of a tsconfig.json': {
    specifier: '@m',
    files: { 'tsconfig.json': '{ "extends": "./base.json" }', 'base.json': paths('./a.js'), 'a.js': macro('old'), 'b.js': macro('new') },
    write: { 'base.json': paths('./b.js') },
  },
};

describe('after a project has settled, a compile sees', { skip: process.platform === 'win32' }, () => {
  const projects = new Map();
  before(() => {
    for (const [name, { files, prepare }] of Object.entries(CHANGES)) {
      projects.set(name, new Project({ 'src/main.js': '', ...files }));
      prepare?.(projects.get(name));
    }
    return sleep(SETTLING_MS);
  });

  for (const [name, { specifier = './m', from = 'old', write = {}, change }] of Object.entries(CHANGES)) {
    it(name, () => {
      const project = projects.get(name);
      const source = `import { answer } from "${specifier}";\nf(answer);`;
      const answer = () => compile(source, { filename: project.path('src/main.js') }).code.match(/f\("(.*)"\)/)?.[1] ?? null;
      assert.deepEqual([answer(), answer()], [from, from]);
      project.write(write);
      change?.(project);
      assert.equal(answer(), 'new');
    });
  }
});

it('a compile sees a package.json appear where it had found none', { skip: process.platform === 'win32' }, async () => {
  const project = new Project({ 'src/main.js': '', 'kit/m.js': macro('text') });
  await sleep(SETTLING_MS);
  const sources = () => {
    const { sourceMap } = compile('import { answer } from "../kit/m.js";\nf(answer);', { filename: project.path('src/main.js'), sourceMap: true });
    return JSON.parse(sourceMap).sources.length;
  };
  assert.deepEqual([sources(), sources()], [2, 2]);
  // What another package's template wrote is mapped to the use.
  project.write({ 'kit/package.json': '{}' });
  assert.equal(sources(), 1);
});
