// From an edit to its diagnostics and to a completion list, in a file of 2,000 lines with 100 uses
// of `match`, beside the same TypeScript on the expansion. Then memory over 5,000 edits.
'use strict';

const assert = require('node:assert/strict');
const { projectWith, MAIN } = require('../__test__/tools/editor-project.js');
const { LanguageClient, TsserverClient } = require('../__test__/tools/editors.js');
const { eventually } = require('../__test__/tools/project.js');
const { compile } = require('../js/index.js');
const { RUNS, median, medianRatio, rounds, table, timed } = require('./measure.js');

const USES = 100;
const EDITS = Number(process.env.EDITS ?? 5000);
const TSCONFIG = {
  compilerOptions: { strict: true, noEmit: true, target: 'es2022', module: 'preserve', types: [] },
  files: [MAIN],
};

/** Twenty lines. */
const section = (n) => `
export type Shape${n} =
  | { kind: 'circle'; radius: number }
  | { kind: 'box'; sides: [number, number] }
  | { kind: 'label'; text: string };

export function area${n}(shape: Shape${n}): number {
  return match (shape) {
    { kind: 'circle', radius } => Math.PI * radius ** 2,
    { kind: 'box', sides: [width, height] } => width * height,
    { kind: 'label', text } => text.length + ${n},
  };
}

export function report${n}(shapes: Shape${n}[]): string {
  const areas = shapes.map((shape) => area${n}(shape)).filter((area) => area > ${n});
  const total = areas.reduce((sum, area) => sum + area, 0);
  const lines = areas.map((area, index) => \`\${index}: \${(area / total).toFixed(2)}\`);
  return lines.join('\\n');
}
`;

const sourceWith = (uses) =>
  `import { match } from 'sweet-rs/macros';${Array.from({ length: uses }, (_, n) => section(n)).join('')}`;

/** Types in the last arm of the middle use. Gives the cursor. */
function typeIn(editor, text, typed) {
  const old = `text.length + ${USES / 2}`;
  const start = text.indexOf(old);
  assert.ok(start > 0);
  void editor.retype(MAIN, text.slice(0, start) + typed + text.slice(start + old.length));
  return { file: MAIN, offset: start + typed.length };
}

/** Each starts from a file that has been checked, as it is between two keys. */
function contenders(editor, text) {
  let edits = 0;
  const afterRest = (typed, contender) => async () => {
    typeIn(editor, text, typed());
    await editor.diagnostics(MAIN);
    return contender();
  };
  const completing = (before, after, wanted) =>
    afterRest(
      () => `text.length + ${++edits} + ${before}`,
      timed(
        () => editor.completions(typeIn(editor, text, `text.length + ${edits} + ${after}`)),
        (list) => assert.ok(list.some(({ label }) => label === wanted)),
      ),
    );
  return [
    afterRest(
      () => `text.length + ${++edits}`,
      timed(
        () => (typeIn(editor, text, `text.lengths + ${edits}`), editor.diagnostics(MAIN)),
        (found) => assert.equal(found.filter(({ severity }) => severity === 'error').length, 1),
      ),
    ),
    completing('text', 'text.', 'charAt'),
    completing('t', 'te', 'text'),
  ];
}

async function speed(name, Client, plainArgs) {
  const project = projectWith(name, { 'tsconfig.json': JSON.stringify(TSCONFIG) });
  const source = sourceWith(USES);
  const { code } = compile(source, { filename: project.path(MAIN), keepLayout: true });
  const editors = [
    await Client.start(project),
    await Client.start(project, { args: plainArgs(project) }),
  ];
  const [ours, theirs] = [contenders(editors[0], source), contenders(editors[1], code)];
  const { version } = require(`${name}/package.json`);
  const rows = [];
  for (const [index, what] of ['diagnostics', 'members', 'names'].entries()) {
    const times = await rounds([ours[index], theirs[index]], 2 * RUNS + 1);
    rows.push([`TypeScript ${version}, ${what}`, ...times.map(median), medianRatio(...times)]);
  }
  for (const editor of editors) editor.stop();
  return rows;
}

/** It has the server report what it holds, after a collection, whenever a file appears. */
const GAUGE = `
const fs = require('node:fs');
fs.watch('.', { persistent: false }, (_, name) => {
  if (name !== 'asked' || !fs.existsSync(name)) return;
  fs.rmSync(name);
  gc();
  fs.writeFileSync('held', JSON.stringify(process.memoryUsage()));
});`;

async function memory(name, Client) {
  // Each edit makes a new checker, which would spend most of its time on the DOM's types.
  const compilerOptions = { ...TSCONFIG.compilerOptions, lib: ['es2015'] };
  const project = projectWith(name, {
    'tsconfig.json': JSON.stringify({ ...TSCONFIG, compilerOptions }),
    'gauge.cjs': GAUGE,
  });
  const editor = await Client.start(project, {
    flags: ['--expose-gc', '--require', project.path('gauge.cjs')],
  });
  const source = sourceWith(3);
  const offset = source.indexOf('text.length') + 'text.'.length;
  const held = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    void editor.retype(MAIN, `${source.slice(0, offset)}name${edit}${source.slice(offset)}`);
    await (edit % 2 ? editor.diagnostics(MAIN) : editor.completions({ file: MAIN, offset }));
    if (edit !== EDITS / 5 && edit !== EDITS) continue;
    project.write({ held: '', asked: '' });
    await eventually(() => project.read('held'), /}/);
    held.push(JSON.parse(project.read('held')));
  }
  editor.stop();
  const { version } = require(`${name}/package.json`);
  return [
    `TypeScript ${version}`,
    ...['heapUsed', 'rss'].flatMap((key) => held.map((each) => each[key] / 2 ** 20)),
  ];
}

async function main() {
  const native = (project) => [project.path('node_modules/typescript/bin/tsc'), '--lsp', '--stdio'];
  table(
    'editor: from an edit to its answer',
    ['', 'ms', 'expanded ms', 'x expanded'],
    [
      ...(await speed('typescript-7', LanguageClient, native)),
      ...(await speed('typescript-6', TsserverClient, () => [])),
    ],
  );
  if (EDITS === 0) return;
  const counts = [EDITS / 5, EDITS];
  table(
    'editor: MB held after so many edits',
    ['', ...['heap', 'resident'].flatMap((what) => counts.map((count) => `${what}, ${count}`))],
    await Promise.all([
      memory('typescript-7', LanguageClient),
      memory('typescript-6', TsserverClient),
    ]),
  );
}

main();
