// Where an output folder keeps the expansion of a macro module that is not among the inputs.
'use strict';

const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');

/**
 * @param {string} file
 * @returns {{ root: string, manifest: { name?: string, version?: string, exports?: unknown } }}
 */
function packageOf(file) {
  let root = path.dirname(file);
  while (!existsSync(path.join(root, 'package.json')) && root !== path.dirname(root))
    root = path.dirname(root);
  const json = path.join(root, 'package.json');
  return { root, manifest: existsSync(json) ? JSON.parse(readFileSync(json, 'utf8').trim()) : {} };
}

/**
 * `_macros/name@version/path/in/package.mjs`, which is the same wherever the package is installed.
 * @param {string} outDir
 * @param {string} file
 */
function expandedPath(outDir, file) {
  const { root, manifest } = packageOf(file);
  const { name = path.basename(root), version = '0' } = manifest;
  const folder = `${name}@${version}`.replace(/[\\/]/g, '+');
  return path.resolve(outDir, '_macros', folder, `${path.relative(root, file)}.mjs`);
}

/**
 * A package with the `sweet` condition has another file for Node.
 * @param {string} file
 */
const isBuilt = (file) =>
  JSON.stringify(packageOf(file).manifest.exports ?? '').includes('"sweet":');

module.exports = { expandedPath, isBuilt, packageOf };
