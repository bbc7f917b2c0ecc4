// Building the addon, and the profile that guides the compiler. docs/performance.md explains it.
'use strict';

const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');

const root = path.join(__dirname, '..');

const NAPI_FLAGS = [
  '--package=sweet-rs-addon',
  '--output-dir=.',
  '--platform',
  '--release',
  '--binary-only',
];

const rustc = (...args) =>
  execFileSync(process.env.RUSTC ?? 'rustc', args, { cwd: root, encoding: 'utf8' }).trim();

/**
 * A profile names functions as one compiler mangles them for one target, so each pair has its own.
 */
function toolchain() {
  const [host, release] = ['host', 'release'].map(
    (field) => rustc('-vV').match(new RegExp(`^${field}: (\\S+)`, 'm'))[1],
  );
  return { host, profile: path.join(root, 'profiles', `${host}-${release}.profdata`) };
}

/** `flags` go to rustc after the user's own, and `args` to `napi build`. */
function buildAddon(flags, args = []) {
  const { CARGO_ENCODED_RUSTFLAGS: encoded, RUSTFLAGS: plain = '' } = process.env;
  const all = [...(encoded?.split('\x1f') ?? plain.split(/\s+/)), ...flags].filter(Boolean);
  // Only the encoded form can hold a path with spaces.
  const env =
    flags.length > 0 ? { ...process.env, CARGO_ENCODED_RUSTFLAGS: all.join('\x1f') } : process.env;
  const manifest = require.resolve('@napi-rs/cli/package.json');
  const napi = path.join(path.dirname(manifest), require(manifest).bin.napi);
  execFileSync(process.execPath, [napi, 'build', ...NAPI_FLAGS, ...args], {
    cwd: root,
    env,
    stdio: 'inherit',
  });
}

/**
 * A function that has changed since the profile was made is compiled without it, which is worth no
 * warning.
 */
const guidedBy = (profile) => [`-Cprofile-use=${profile}`, '-Cllvm-args=-no-pgo-warn-mismatch'];

/**
 * Runs a script's work, if there is Rust. A failure is told in one line, since a tool that failed
 * has said the rest.
 */
function main(work) {
  try {
    if (spawnSync('cargo', ['--version']).error)
      throw new Error(
        'Building sweet-rs needs Rust, and cargo is not on the PATH. See https://rustup.rs.',
      );
    work();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

module.exports = { buildAddon, guidedBy, main, root, rustc, toolchain };
