// Loads the native half. A checkout or a packed tarball has it beside package.json; a published
// release has it in the optional package for the platform. This runs at every start, so it tries
// each candidate in turn instead of asking the system which C library it has.
'use strict';

const { existsSync } = require('node:fs');
const path = require('node:path');

const { platform, arch } = process;
const abis = platform === 'linux' ? ['-gnu', '-musl'] : platform === 'win32' ? ['-msvc'] : [''];
const targets = abis.map((abi) => `${platform}-${arch}${abi}`);

/** @returns {import('./protocol/index.js').Addon} */
function load() {
  /** @type {string[]} */
  const failures = [];
  /** @param {string} file */
  const open = (file) => {
    try {
      const addon = { exports: /** @type {any} */ ({}) };
      process.dlopen(addon, path.toNamespacedPath(file));
      return addon.exports;
    } catch (error) {
      failures.push(/** @type {Error} */ (error).message);
    }
  };

  for (const target of targets) {
    const file = path.join(__dirname, '..', `sweet-rs.${target}.node`);
    const addon = existsSync(file) && open(file);
    if (addon) return addon;
  }
  for (const target of targets) {
    const installed = platformPackage(`sweet-rs-${target}`);
    if (!installed) continue;
    const { version } = require('../package.json');
    if (installed.version !== version) {
      failures.push(
        `sweet-rs-${target} is version ${installed.version}, but sweet-rs is ${version}`,
      );
      continue;
    }
    const addon = open(installed.file);
    if (addon) return addon;
  }
  throw new Error(
    [
      `sweet-rs has no native addon that loads on ${platform}-${arch}.`,
      ...failures.map((failure) => `  ${failure}`),
      'In a checkout, run "npm run build", which needs Rust. Otherwise reinstall with optional dependencies,',
      `which bring ${targets.map((target) => `sweet-rs-${target}`).join(' or ')} if this platform has a release.`,
    ].join('\n'),
  );
}

/** @param {string} name */
function platformPackage(name) {
  try {
    return { file: require.resolve(name), version: require(`${name}/package.json`).version };
  } catch {
    return undefined;
  }
}

module.exports = load();
