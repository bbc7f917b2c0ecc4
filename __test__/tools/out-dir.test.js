// What `sjs --out-dir` keeps and removes.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { it } = require('node:test');
const { Project } = require('./project.js');

it('the helpers of a TypeScript macro package keep their types', () => {
  const project = new Project({
    'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "exports": "./index.ts" }',
    'node_modules/kit/shape.ts': 'export type Box<T> = { value: T };\n',
    'node_modules/kit/index.ts': `"lang sweet.js";
import type { Box } from "./shape.js";
export type { Box };
const wrap = <T>(value: T): Box<T> => ({ value });
export macro box { rule { ($e:expr) } => { wrap($e) } }
`,
    'src/main.ts': 'import { box, type Box } from "kit";\nexport const good: Box<number> = box(1);\nexport const bad: string = box(1).value;\n',
    'src/plain.js': 'import { box } from "kit";\nconsole.log(box(2).value);\n',
  });
  project.node(project.sjsPath, 'src', '--out-dir', 'out');
  const { stdout } = project.spawn(process.execPath, [require.resolve('typescript/bin/tsc'), '--strict', '--noEmit', '--lib', 'es2022', '--module', 'nodenext', 'out/main.ts']);
  assert.match(stdout, /^out\/main\.ts\(\d+,14\): error TS2322: Type 'number' is not assignable to type 'string'\.\n$/);
  assert.equal(project.node('out/plain.js'), '2');
});

it('--prune removes the outputs of deleted inputs, and nothing that it did not write', () => {
  const project = new Project({ 'src/gone.js': '1', 'src/edited.js': '2', 'src/broken.js': '3', 'src/moved.sjs': '4', 'other/a.js': '5', 'out/mine.js': '6' });
  const build = (input) => project.sjs([input, '--out-dir', 'out', '--sourcemap', '--prune']).status;
  assert.deepEqual([build('src'), build('other')], [0, 0]);
  for (const file of ['gone.js', 'edited.js', 'moved.sjs']) fs.rmSync(project.path(`src/${file}`));
  project.write({ 'out/edited.js': 'mine now', 'src/broken.js': '(', 'src/moved.js': '4' });
  assert.equal(build('src'), 1);
  assert.deepEqual(fs.readdirSync(project.path('out')).sort(), ['.sjs-outputs.json', 'a.js', 'a.js.map', 'broken.js', 'broken.js.map', 'edited.js', 'mine.js', 'moved.js', 'moved.js.map']);
  assert.match(project.sjs(['src/moved.js', '--prune']).stderr, /--prune needs --out-dir/);
});

it('--prune removes the folders that it empties', () => {
  const project = new Project({ 'src/a.js': '1', 'src/one/two/b.js': '2', 'src/three/c.js': '3', 'out/three/mine.js': '4' });
  const build = () => assert.equal(project.sjs(['src', '--out-dir', 'out', '--prune']).status, 0);
  build();
  for (const folder of ['one', 'three']) fs.rmSync(project.path(`src/${folder}`), { recursive: true });
  build();
  assert.deepEqual(['one', 'three/c.js', 'three/mine.js'].map((name) => project.has(`out/${name}`)), [false, false, true]);
});
