// `npm run profile`: counts where a compile spends its time, stores that in profiles/, and builds
// the addon with it.
'use strict';

const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { buildAddon, guidedBy, main, root, rustc, toolchain } = require('./addon.js');

/** The format of the counts changes with LLVM's version. */
function findMerger() {
  const [, version] = rustc('-vV').match(/^LLVM version: (\d+)/m);
  const bundled = path.join(rustc('--print', 'target-libdir'), '..', 'bin', 'llvm-profdata');
  const fits = (program) =>
    spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout?.includes(`version ${version}.`);
  const merger = [bundled, `llvm-profdata-${version}`, 'llvm-profdata'].find(fits);
  if (!merger)
    throw new Error(
      `This needs llvm-profdata ${version}: run \`rustup component add llvm-tools\`, or put it on the PATH.`,
    );
  return merger;
}

main(() => {
  const merger = findMerger();
  const { profile } = toolchain();
  const counts = path.join(root, 'target', 'counts');
  buildAddon([`-Cprofile-generate=${counts}`]);
  fs.rmSync(counts, { recursive: true, force: true });
  execFileSync(process.execPath, [path.join(root, 'bench', 'training.js')], { stdio: 'inherit' });
  fs.mkdirSync(path.dirname(profile), { recursive: true });
  // Without `--sparse`, a function that the training never ran would be compiled for size.
  execFileSync(merger, ['merge', '--sparse', '--output', profile, counts], { stdio: 'inherit' });
  buildAddon(guidedBy(profile));
});
