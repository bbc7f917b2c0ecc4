// The extension brings no compiler: a project's own sweet-rs expands its macros, as in its build.
'use strict';

const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

/**
 * Where `specifier` leads for code in `folder`, if anywhere.
 * @param {string} specifier
 * @param {string} folder
 */
function resolveFrom(specifier, folder) {
  try {
    return createRequire(path.join(folder, 'package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}

/**
 * The sweet-rs that a file would import. One that is too old for editors has no `server`.
 * @param {string} file
 * @returns {{ server?: string } | undefined}
 */
function installationFor(file) {
  const manifest = resolveFrom('sweet-rs/package.json', path.dirname(file));
  if (!manifest) return undefined;
  const server = JSON.parse(fs.readFileSync(manifest, 'utf8')).bin?.['sweet-language-server'];
  return { server: server && path.resolve(path.dirname(manifest), server) };
}

module.exports = { installationFor, resolveFrom };
