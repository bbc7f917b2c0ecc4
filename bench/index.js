// `npm run bench [-- GROUP ...]`. Every figure is a ratio within one run, and every output is
// checked. Each group has a process to itself. RUNS in the environment sets the rounds that a
// median is taken over.
'use strict';

const { spawnSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');

const GROUPS = [
  'files',
  'macros',
  'procedures',
  'estree',
  'builds',
  'types',
  'editor',
  'parallel',
  'memory',
  'startup',
  'grammar',
  'match',
  'is',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : GROUPS;
const unknown = chosen.find((group) => !GROUPS.includes(group));
if (unknown) {
  console.error(`There is no group "${unknown}". Choose from ${GROUPS.join(', ')}.`);
  process.exit(2);
}

console.log(
  `Node ${process.versions.node}, ${process.platform}-${process.arch}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`,
);
for (const group of chosen) {
  if (
    spawnSync(process.execPath, [path.join(__dirname, `${group}.js`)], { stdio: 'inherit' })
      .status !== 0
  )
    process.exitCode = 1;
}
