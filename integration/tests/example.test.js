// The npm scripts of examples/vite-react. Its tools come from the root's packages, and Vitest from this folder's.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Project } = require('../../__test__/tools/project.js');
const { tool } = require('../project.js');

const PACKAGES = ['react', 'react-dom', '@types/react', '@types/react-dom', 'typescript', 'eslint', 'typescript-eslint', 'prettier', 'vite', '@vitejs/plugin-react'];

function example() {
  const project = new Project();
  project.copyExample('vite-react');
  for (const name of PACKAGES) project.link(name);
  for (const name of ['vitest', '@vitest/coverage-v8']) project.link(name, tool(name));
  for (const name of ['sweet-rs', 'eslint', 'prettier', 'vitest']) {
    const { bin } = JSON.parse(project.read(`node_modules/${name}/package.json`));
    for (const [command, file] of Object.entries(typeof bin === 'string' ? { [name]: bin } : bin))
      project.link(`.bin/${command}`, project.path(path.join('node_modules', name, file)));
  }
  return project;
}

const edit = (project, from, to) => project.write({ 'src/App.tsx': project.read('src/App.tsx').replace(from, to) });

function failure(project, script) {
  const { status, stdout, stderr } = project.spawn('npm', ['run', script]);
  assert.notEqual(status, 0);
  return stdout + stderr;
}

test('check passes, and finds a wrong type in a use', () => {
  const project = example();
  project.run('npm', ['run', 'check']);
  edit(project, "Filter = 'all'", "Filter = 'any'");
  assert.match(failure(project, 'check'), /"any"' is not assignable/);
});

test('lint passes, and finds a floating promise in a use', () => {
  const project = example();
  project.run('npm', ['run', 'lint']);
  edit(project, "setDraft('');", 'Promise.resolve();');
  assert.match(failure(project, 'lint'), /no-floating-promises/);
});

test('format mends the layout in a use', () => {
  const project = example();
  const formatted = project.read('src/App.tsx');
  edit(project, "setDraft('');", 'setDraft( "" )');
  project.run('npm', ['run', 'format']);
  assert.equal(project.read('src/App.tsx'), formatted);
});

test('test passes with the coverage of what was written, and fails when a macro is broken', () => {
  const project = example();
  project.run('npm', ['test']);
  const report = JSON.parse(project.read('coverage/coverage-final.json'));
  assert.deepEqual(Object.keys(report).map((file) => path.basename(file)).sort(), ['App.tsx', 'macros.tsx', 'main.tsx']);
  const { s: counts, statementMap } = report[project.path('src/App.tsx')];
  const lines = project.read('src/App.tsx').split('\n');
  const countsAt = (text) => Object.keys(counts).filter((id) => lines[statementMap[id].start.line - 1].includes(text)).map((id) => counts[id]);
  assert.deepEqual(countsAt("setDraft('');"), [0]);
  assert.deepEqual(countsAt('const toggle ='), [1]);

  project.write({ 'src/macros.tsx': project.read('src/macros.tsx').replace('.preventDefault()', '.isTrusted') });
  assert.match(failure(project, 'test'), /1 failed/);
});
