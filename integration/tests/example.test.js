// The npm scripts of examples/vite-react. Its tools come from the root's packages.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Project } = require('../../__test__/tools/project.js');

const PACKAGES = ['react', 'react-dom', '@types/react', '@types/react-dom', 'typescript', 'eslint', 'typescript-eslint', 'prettier'];

/** Vitest is not among them, so `npm test` is not run. */
function example() {
  const project = new Project();
  project.copyExample('vite-react');
  for (const name of PACKAGES) project.link(name);
  for (const name of ['sweet-rs', 'eslint', 'prettier']) {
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
