// Lays out a release: `node scripts/stage-release.js ADDONS OUT [--partial]`.
//
// OUT becomes the main package, without an addon, and OUT/npm/<platform> a package for each addon
// in ADDONS, as napi-rs arranges them. The optional dependencies exist only here, because a
// checkout could not install versions that are not yet published. `--partial` allows missing
// platforms.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { NapiCli } = require('@napi-rs/cli');

const root = path.join(__dirname, '..');

async function stage(addons, out, partial) {
  if (fs.existsSync(out) && fs.readdirSync(out).length > 0) throw new Error(`${out} is not empty`);
  const {
    scripts: _scripts,
    devDependencies: _devDependencies,
    ...manifest
  } = require('../package.json');
  const writeManifest = () =>
    fs.writeFileSync(path.join(out, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  for (const entry of ['js', 'LICENSE', 'README.md'])
    fs.cpSync(path.join(root, entry), path.join(out, entry), { recursive: true });
  writeManifest();
  await new NapiCli().createNpmDirs({ cwd: out });

  manifest.optionalDependencies = {};
  for (const platform of fs.readdirSync(path.join(out, 'npm'))) {
    const folder = path.join(out, 'npm', platform);
    const { name, version, main } = require(path.join(folder, 'package.json'));
    if (fs.existsSync(path.join(addons, main))) {
      fs.copyFileSync(path.join(addons, main), path.join(folder, main));
      fs.copyFileSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'));
      manifest.optionalDependencies[name] = version;
    } else if (partial) {
      fs.rmSync(folder, { recursive: true });
    } else {
      throw new Error(`${main} is not in ${addons}`);
    }
  }
  writeManifest();
}

const { values, positionals } = parseArgs({
  options: { partial: { type: 'boolean' } },
  allowPositionals: true,
});
if (positionals.length !== 2) {
  console.error('Usage: node scripts/stage-release.js ADDONS OUT [--partial]');
  process.exit(2);
}
stage(...positionals.map((folder) => path.resolve(folder)), values.partial).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
