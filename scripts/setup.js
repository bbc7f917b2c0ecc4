// Brings a fresh clone to the point where it runs: installs the packages if need be, and builds the
// addon.
'use strict';

const { spawnSync } = require('node:child_process');
const { statSync } = require('node:fs');
const path = require('node:path');
const { main, root } = require('./addon.js');

const modified = (file) => statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

main(() => {
  if (modified('node_modules/.package-lock.json') < modified('package-lock.json'))
    run('npm ci --ignore-scripts --include=dev');
  run('npm run build');
});
