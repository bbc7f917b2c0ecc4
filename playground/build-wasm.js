// Builds wasm/ into playground/build/sweet-rs.wasm.

import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';

const TARGET = 'wasm32-unknown-unknown';
const root = path.dirname(import.meta.dirname);
const targetDirectory = path.join(root, 'target/wasm');
const toolchain = path.join(root, 'target/wasm-toolchain/bin');

const env = existsSync(toolchain)
  ? { ...process.env, PATH: toolchain + path.delimiter + process.env.PATH }
  : process.env;
const libraries = spawnSync('rustc', ['--print', 'target-libdir', '--target', TARGET], {
  env,
  encoding: 'utf8',
}).stdout?.trim();
if (!libraries || !existsSync(libraries)) {
  console.error(
    `The playground needs Rust for ${TARGET}. Run \`rustup target add ${TARGET}\` or \`.ci/install-wasm\`.`,
  );
  process.exit(1);
}

const options = ['--release', '--target', TARGET, '--target-dir', targetDirectory];
const { status } = spawnSync('cargo', ['build', ...options], {
  cwd: path.join(root, 'wasm'),
  env,
  stdio: 'inherit',
});
if (status !== 0) process.exit(status ?? 1);

mkdirSync(path.join(import.meta.dirname, 'build'), { recursive: true });
copyFileSync(
  path.join(targetDirectory, TARGET, 'release/sweet_rs_wasm.wasm'),
  path.join(import.meta.dirname, 'build/sweet-rs.wasm'),
);
