// What macros add to a type check: sweet-tsc on rxjs with a macro in every tenth file, beside the
// same tsc on the expansion.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { compile } = require('../js/index.js');
const { RUNS, env, median, medianRatio, rounds, table, timed } = require('./measure.js');

const ROOT = path.join(__dirname, '..');
const SOURCES = path.join(ROOT, 'node_modules/rxjs/src/internal');

/** A check takes the older two some ten seconds, so they get few rounds. */
const ROUNDS = {
  'typescript-7': 2 * RUNS + 1,
  'typescript-6': Math.ceil(RUNS / 3),
  typescript: Math.ceil(RUNS / 3),
};

const USE = `
import { match } from 'sweet-rs/macros';
export const describeOutcome = (outcome: { ok: true; value: number } | { ok: false; reason: string }) =>
  match (outcome) { { ok: true, value } => value.toFixed(), { ok: false, reason } => reason };
`;
const TSCONFIG = {
  compilerOptions: { strict: true, noEmit: true, target: 'es2022', module: 'preserve', types: [] },
  exclude: ['umd.ts'],
};

function writeProjects(root) {
  const files = fs.readdirSync(SOURCES, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  fs.mkdirSync(path.join(root, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(root, 'node_modules/sweet-rs'), 'junction');
  files.sort().forEach((file, index) => {
    const text = fs.readFileSync(path.join(SOURCES, file), 'utf8') + (index % 10 ? '' : USE);
    const filename = path.join(root, 'macros', file);
    write(`macros/${file}`, text);
    write(
      `expanded/${file}`,
      compile(text, { filename, keepLayout: true, passThrough: true }).code,
    );
  });
  for (const name of ['macros', 'expanded'])
    write(`${name}/tsconfig.json`, JSON.stringify(TSCONFIG));
  return files.length;
}

async function main() {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-bench-'));
  process.on('exit', () => fs.rmSync(root, { recursive: true, force: true }));
  const count = writeProjects(root);
  for (const [name, runs] of Object.entries(ROUNDS)) {
    const typescript = path.join(ROOT, 'node_modules', name);
    const link = path.join(root, 'node_modules/typescript');
    fs.rmSync(link, { force: true });
    fs.symlinkSync(typescript, link, 'junction');
    const run = (script, folder) =>
      spawnSync(process.execPath, [script], {
        cwd: path.join(root, folder),
        env,
        encoding: 'utf8',
      });
    let expected;
    const check = ({ status, stdout, stderr }) =>
      assert.deepEqual([status, stdout, stderr], (expected ??= [status, stdout, '']));
    const [ours, theirs] = await rounds(
      [
        timed(() => run(path.join(ROOT, 'js/tsc/sweet-tsc.js'), 'macros'), check),
        timed(() => run(path.join(typescript, 'bin/tsc'), 'expanded'), check),
      ],
      runs,
    );
    const { version } = require(`${typescript}/package.json`);
    table(
      `types: ${count} files of rxjs, a tenth with macros`,
      ['', 'ms', 'tsc ms', 'x tsc'],
      [[`TypeScript ${version}`, median(ours), median(theirs), medianRatio(ours, theirs)]],
    );
  }
}

main();
