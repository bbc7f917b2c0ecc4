// The example package of macros: its own scripts, and its builds.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { runWebpack } = require('./bundlers.js');
const { macroKit } = require('./fixtures.js');
const { Project } = require('./project.js');

/** The arguments of one of its scripts. */
const argumentsOf = (project, script) => JSON.parse(project.read('package.json')).scripts[script].split(' ').slice(1);

test('its tests pass', () => {
  const project = macroKit(new Project());
  assert.match(project.node('--test-reporter=tap', ...argumentsOf(project, 'test')), /^# pass 10$/m);
});

test('sweet-tsc accepts it, and checks the code in its tags', () => {
  const project = macroKit(new Project());
  const check = () => project.spawn(process.execPath, [project.path('node_modules/sweet-rs/js/tsc/sweet-tsc.js')]);
  const { status, stdout } = check();
  assert.deepEqual([status, stdout], [0, '']);
  project.write({ 'demo/Team.tsx': project.read('demo/Team.tsx').replace('test={role}', 'test={name}').replace('member.name', 'member.id') });
  assert.match(check().stdout, /Team\.tsx\(15,13\).*'role' is possibly 'undefined'[^]*Team\.tsx\(17,\d+\).*'id' does not exist/);
});

test('sjs extracts its messages', () => {
  const project = macroKit(new Project());
  project.node(project.sjsPath, ...argumentsOf(project, 'extract'));
  const messages = Object.values(JSON.parse(project.read('dist/messages.json'))).flatMap((file) => file.messages);
  assert.deepEqual(messages.map(({ message }) => message), ['The team of {name}', 'Welcome']);
});

test('Vite and webpack bundle its sheets', async () => {
  const project = macroKit(new Project());
  const { output } = await (await import('vite')).build({ root: project.path('demo'), logLevel: 'silent', build: { write: false } });
  const name = /^\.(\w+){color:teal}/.exec(output.find(({ fileName }) => fileName.endsWith('.css')).source)[1];
  assert.ok(output[0].code.includes(name));

  const { default: config } = await import(pathToFileURL(project.path('webpack.config.js')));
  await runWebpack(require('webpack'), { ...config, context: project.root, output: { path: project.path('dist'), filename: 'main.js' } });
  assert.ok(project.read('dist/main.js').includes(/\.(\w+) { color: teal }/.exec(project.read('dist/main.css'))[1]));
});
