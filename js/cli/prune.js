// Removes the outputs of deleted inputs, and the assets that an input has no more. A list in the
// output folder says what was written, from what and with which content, so a file that is someone
// else's, or has become so, stays.
'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { mayBeAssetOf } = require('../files/assets.js');
const { readIfPresent } = require('../files/decode.js');
const { realPath, replaceFile, shown } = require('./disk.js');
const { contains } = require('./plan.js');

const LIST = '.sjs-outputs.json';
const VERSION = 1;

/** @typedef {{ input: string, hash: string | undefined }} Entry Paths are from the output folder. */

/** @param {string} file */
function hashOf(file) {
  const bytes = readIfPresent(file);
  return bytes && createHash('sha256').update(bytes).digest('hex');
}

/**
 * @param {string} file
 * @returns {Map<string, Entry>}
 */
function readList(file) {
  try {
    const text = readIfPresent(file)?.toString();
    if (text === undefined) return new Map();
    const { version, outputs } = JSON.parse(text);
    if (version !== VERSION) throw new Error('unknown version');
    return new Map(Object.entries(outputs).filter(([, { input }]) => typeof input === 'string'));
  } catch {
    console.error(
      `sjs: ${shown(file)} is damaged or of another version, so the outputs that it listed stay`,
    );
    return new Map();
  }
}

/**
 * The folders that it leaves empty go too.
 * @param {string} file
 * @param {string} root
 */
function remove(file, root) {
  fs.rmSync(file);
  const isSpare = (/** @type {string} */ folder) =>
    folder !== root && fs.lstatSync(folder).isDirectory() && fs.readdirSync(folder).length === 0;
  for (let folder = path.dirname(file); isSpare(folder); folder = path.dirname(folder))
    fs.rmdirSync(folder);
}

/**
 * @param {string} outDir
 * @param {Map<string, string>} written The input of each file that has just been written.
 * @param {import('./plan.js').Plan} plan
 */
function prune(outDir, written, plan) {
  const root = path.resolve(outDir);
  const list = readList(path.join(root, LIST));
  for (const [output, input] of written)
    list.set(path.relative(root, output), {
      input: path.relative(root, input),
      hash: hashOf(output),
    });

  const built = new Set(written.values());
  for (const [name, { input, hash }] of list) {
    const [file, source] = [path.resolve(root, name), path.resolve(root, input)];
    const isOldAsset =
      built.has(source) && !written.has(file) && mayBeAssetOf(`./${path.basename(name)}`, source);
    if (fs.existsSync(source) && !isOldAsset) continue;
    list.delete(name);
    const isOurs = contains(realPath(root), realPath(file)) && !plan.byInput.has(realPath(file));
    if (isOurs && hash && hashOf(file) === hash) remove(file, root);
  }

  const text = `${JSON.stringify({ version: VERSION, outputs: Object.fromEntries(list) }, null, 2)}\n`;
  // Writing it again would wake a watcher of this folder.
  if (readIfPresent(path.join(root, LIST))?.toString() !== text)
    replaceFile(path.join(root, LIST), text);
}

module.exports = { prune };
