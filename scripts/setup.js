// Brings a fresh clone to the point where it runs: installs the packages if need be, and builds the addon.
'use strict';

const { spawnSync } = require('node:child_process');
const { statSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const modified = (file) => statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (spawnSync('cargo', ['--version']).error) {
  console.error('Building sweet-rs needs Rust, and cargo is not on the PATH. See https://rustup.rs.');
  process.exit(1);
}
if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) run('npm ci --ignore-scripts --include=dev');
run('npm run build');
