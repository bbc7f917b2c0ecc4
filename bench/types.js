// What macros add to a type check: sweet-tsc on a library's sources with a macro in every tenth
// file, beside the same tsc on the expansion.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { compile } = require('../js/index.js');
const { RUNS, env, median, medianRatio, rounds, table, timed } = require('./measure.js');

const ROOT = path.join(__dirname, '..');
const PACKAGES = path.join(ROOT, 'node_modules');

/** One is quick to check, and so shows what is fixed in our cost. The other has heavy types. */
const LIBRARIES = {
  rxjs: { sources: 'rxjs/src/internal', needs: [] },
  effect: { sources: 'effect/src', needs: ['fast-check', '@standard-schema'] },
};

/** A check takes the older two up to half a minute, so they get few rounds. */
const ROUNDS = {
  'typescript-7': RUNS,
  'typescript-6': Math.ceil(RUNS / 3),
  typescript: Math.ceil(RUNS / 3),
};

const TASKS = {
  check: ['--noEmit'],
  emit: ['--outDir', 'dist', '--declaration', '--sourceMap'],
};

const use = (index) => `
import { match as matchOutcome } from 'sweet-rs/macros';
export const describeOutcome${index} = (outcome: { ok: true; value: number } | { ok: false; reason: string }) =>
  matchOutcome (outcome) { { ok: true, value } => value.toFixed(), { ok: false, reason } => reason };
`;
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    types: [],
    rootDir: 'src',
  },
  include: ['src'],
  exclude: ['src/umd.ts'],
};

function link(root, name, target) {
  fs.rmSync(path.join(root, 'node_modules', name), { force: true });
  fs.symlinkSync(target, path.join(root, 'node_modules', name), 'junction');
}

function writeProjects(root, { sources, needs }) {
  const folder = path.join(PACKAGES, sources);
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  fs.mkdirSync(path.join(root, 'node_modules'));
  link(root, 'sweet-rs', ROOT);
  for (const name of needs) link(root, name, path.join(PACKAGES, name));
  files.sort().forEach((file, index) => {
    const text = fs.readFileSync(path.join(folder, file), 'utf8') + (index % 10 ? '' : use(index));
    const filename = path.join(root, 'macros/src', file);
    write(`macros/src/${file}`, text);
    write(
      `expanded/src/${file}`,
      compile(text, { filename, keepLayout: true, passThrough: true }).code,
    );
  });
  for (const name of ['macros', 'expanded'])
    write(`${name}/tsconfig.json`, JSON.stringify(TSCONFIG));
  return files.length;
}

/** Both must print the same, end alike and write the same files. */
async function compare(root, args, runs) {
  let expected;
  const contender = (script, name) => {
    const [cwd, dist] = [path.join(root, name), path.join(root, name, 'dist')];
    return timed(
      () => spawnSync(process.execPath, [script, ...args], { cwd, env, encoding: 'utf8' }),
      ({ status, stdout, stderr }) => {
        const written = fs.existsSync(dist) ? fs.readdirSync(dist, { recursive: true }).sort() : [];
        fs.rmSync(dist, { recursive: true, force: true });
        assert.equal(stderr, '');
        assert.deepEqual([status, stdout, written], (expected ??= [status, stdout, written]));
      },
    );
  };
  const [ours, theirs] = await rounds(
    [
      contender(path.join(ROOT, 'js/tsc/sweet-tsc.js'), 'macros'),
      contender(path.join(root, 'node_modules/typescript/bin/tsc'), 'expanded'),
    ],
    runs,
  );
  return [median(ours), median(theirs), medianRatio(ours, theirs)];
}

async function main() {
  for (const [title, library] of Object.entries(LIBRARIES)) {
    const root = fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-bench-'));
    process.on('exit', () => fs.rmSync(root, { recursive: true, force: true }));
    const count = writeProjects(root, library);
    const rows = [];
    for (const [name, runs] of Object.entries(ROUNDS)) {
      link(root, 'typescript', path.join(PACKAGES, name));
      const { version } = require(path.join(PACKAGES, name, 'package.json'));
      for (const [task, args] of Object.entries(TASKS))
        rows.push([`TypeScript ${version}, ${task}`, ...(await compare(root, args, runs))]);
    }
    table(
      `types: ${count} files of ${title}, a tenth with macros`,
      ['', 'ms', 'tsc ms', 'x tsc'],
      rows,
    );
  }
}

main();
