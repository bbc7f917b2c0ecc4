#!/usr/bin/env node
// `tsc` with macros. It finds the project's TypeScript, and hands over to that family's adapter.
'use strict';

const path = require('node:path');

const ADVICE = 'Install one that it can run: npm install --save-dev typescript@7';

/** @param {string} message */
function refuse(message) {
  console.error(`sweet-tsc: ${message} ${ADVICE}`);
  process.exitCode = 1;
}

function findManifest() {
  try {
    return require.resolve('typescript/package.json', { paths: [process.cwd(), __dirname] });
  } catch {
    return undefined;
  }
}

/** @param {string[]} args */
function main(args) {
  const manifest = findManifest();
  if (!manifest) return refuse('this project has no TypeScript.');
  const { version } = require(manifest);
  const [major, minor] = version.split('.').map(Number);
  const root = path.dirname(manifest);
  if (major === 7 && minor >= 1) return require('./native/index.js').run(root, args, refuse);
  const isClassic = major === 6 || (major === 5 && minor >= 9);
  const compiler = isClassic && require('./classic/compiler.js').load(root);
  if (compiler) return require('./classic/index.js').run(compiler, args);
  refuse(`it needs TypeScript 5.9, 6 or 7.1, and cannot run this project's ${version}.`);
}

main(process.argv.slice(2));
