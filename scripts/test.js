// Runs the JavaScript tests: those under __test__/browser with the argument `browser`, else all the
// others. Node 20's runner takes no globs, and a shell's do not work everywhere.
'use strict';

const { spawnSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const inBrowser = process.argv[2] === 'browser';
const files = readdirSync(path.join(root, '__test__'), { recursive: true })
  .filter(
    (file) =>
      /\.(test|browser)\.[cm]?js$/.test(file) &&
      file.startsWith(`browser${path.sep}`) === inBrowser,
  )
  .map((file) => path.join('__test__', file))
  .sort();
process.exitCode =
  spawnSync(process.execPath, ['--test', ...files], { cwd: root, stdio: 'inherit' }).status ?? 1;
