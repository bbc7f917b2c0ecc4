// What sweet-tsc says of `match`, on each family of TypeScript.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Project, ROOT } = require('../tools/project.js');

const COMMAND = path.join(ROOT, require('../../package.json').bin['sweet-tsc']);

const times = (count, write) => Array.from({ length: count }, (_, n) => write(n));

/** Complete matches that are wide, and deeper than the search goes. */
const LARGE = `
  declare const wide: ${times(40, (n) => `{ kind: "k${n}"; n: number }`).join(' | ')};
  declare const long: [${times(12, () => 'boolean')}], keyed: { ${times(12, (n) => `k${n}: boolean`)} };
  export const large = [
    match (wide) { ${times(40, (n) => `{ kind: "k${n}", n } => n`)} },
    match (long) { ${times(12, (n) => `[${'_, '.repeat(n)}true, ...] => 0`)}, [${times(12, () => 'false')}] => 1 },
    match (keyed) { ${times(12, (n) => `{ k${n}: true } => 0`)}, { ${times(12, (n) => `k${n}: false`)} } => 1 },
  ];`;

function unmark(marked) {
  const errors = [];
  let text = '';
  for (const [index, piece] of marked.split(/‹(.*?)›/).entries()) {
    const lines = text.split('\n');
    if (index % 2) errors.push(`main.ts(${lines.length},${lines.at(-1).length + 1}): error TS100000: match: ${piece}`);
    else text += piece;
  }
  return { text, errors };
}

for (const typescript of ['typescript', 'typescript-6', 'typescript-7']) {
  test(`TypeScript ${require(`${typescript}/package.json`).version} names what is missing or cannot occur, and nothing else`, () => {
    const { text, errors } = unmark(fs.readFileSync(path.join(__dirname, 'fixtures/match-checked.ts'), 'utf8'));
    const compilerOptions = {
      strict: true, noUncheckedIndexedAccess: true, noUnusedLocals: true, noFallthroughCasesInSwitch: true, allowUnreachableCode: false,
      noEmit: true, module: 'nodenext', target: 'es2022', lib: ['es2022'], skipDefaultLibCheck: true, types: [],
    };
    const project = new Project({ 'tsconfig.json': JSON.stringify({ compilerOptions }), 'main.ts': text + LARGE });
    project.link('typescript', path.join(ROOT, 'node_modules', typescript));
    const { stdout, stderr } = project.spawn(process.execPath, [COMMAND, '--pretty', 'false']);
    assert.deepEqual((stdout + stderr).trim().split('\n'), errors);
  });
}

test('an arm of the wrong type is reported at the arm', () => {
  const lines = [
    'import { match } from "sweet-rs/macros";',
    'export const size: number = match (Math.random()) {',
    '  0 => "none", _ => 1 };',
    'export const sizeOf = (n: number): number => match (n) { 0 => 0,',
    '  _ => "some" };',
    '// @ts-expect-error',
    'export const covered: number = match (size) {',
    '  0 => "none", _ => 1 };',
  ];
  const compilerOptions = { strict: true, noUnusedLocals: true, noEmit: true, module: 'preserve', lib: ['es2022'], types: [] };
  const project = new Project({ 'tsconfig.json': JSON.stringify({ compilerOptions }), 'main.ts': lines.join('\n') });
  project.link('typescript', path.join(ROOT, 'node_modules/typescript-7'));
  const { stdout } = project.spawn(process.execPath, [COMMAND, '--pretty', 'false']);
  assert.deepEqual(stdout.match(/^main.*TS\d+/gm), ['main.ts(3,8): error TS2322', 'main.ts(5,8): error TS2322']);
});
