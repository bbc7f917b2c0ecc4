// Builds the extension in dist/staged, and packs that as dist/sweet-rs.vsix.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { createVSIX } = require('@vscode/vsce');
const esbuild = require('esbuild');
const { expansion, injectionInto } = require('./grammar.js');
const manifest = require('./package.json');

const DIST = path.join(__dirname, 'dist');
const STAGED = path.join(DIST, 'staged');

/** @param {string} file @param {string} text */
function stage(file, text) {
  fs.mkdirSync(path.dirname(path.join(STAGED, file)), { recursive: true });
  fs.writeFileSync(path.join(STAGED, file), text);
}

/** Gives the files that went into the bundle. @param {string} entry @param {string} file */
function bundle(entry, file) {
  const { metafile } = esbuild.buildSync({
    absWorkingDir: __dirname,
    entryPoints: [entry],
    outfile: path.join(STAGED, file),
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  });
  return Object.keys(metafile.inputs);
}

/** The licences of the packages that those files belong to. @param {string[]} files */
function notices(files) {
  const packages = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(packages)].flatMap((folder) =>
    fs
      .readdirSync(path.join(__dirname, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder}\n\n${fs.readFileSync(path.join(__dirname, folder, name), 'utf8')}`),
  );
}

fs.rmSync(DIST, { recursive: true, force: true });
stage('NOTICES.txt', notices(bundle('src/extension.js', manifest.main)).join('\n\n'));

// tsserver takes a plugin only from node_modules, where vsce packs only what is a dependency.
const { version, contributes } = manifest;
const [{ name }] = contributes.typescriptServerPlugins;
bundle('src/plugin.js', `node_modules/${name}/index.js`);
stage(`node_modules/${name}/package.json`, JSON.stringify({ name, version }));
stage('package.json', JSON.stringify({ ...manifest, dependencies: { [name]: version } }, null, 2));

for (const { path: file, injectTo } of contributes.grammars)
  stage(file, JSON.stringify(injectTo ? injectionInto(injectTo[0]) : expansion));
for (const file of ['README.md', '../../LICENSE'])
  stage(path.basename(file), fs.readFileSync(path.join(__dirname, file), 'utf8'));
stage('.vscodeignore', '');

createVSIX({
  cwd: STAGED,
  packagePath: path.join(DIST, 'sweet-rs.vsix'),
  allowMissingRepository: true,
}).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
