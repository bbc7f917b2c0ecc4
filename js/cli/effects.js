// Writes what macros give besides code: assets beside each output, and the file of `--metadata`.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { assetPath } = require('../files/assets.js');
const { readIfPresent } = require('../files/decode.js');
const { explainFailure, realPath, replaceFile, shown } = require('./disk.js');

/** @import { Plan } from './plan.js' */

/**
 * Writing it again would wake the watchers of its folder.
 * @param {string} file
 * @param {string} text
 * @param {(file: string) => boolean} isTaken By real path.
 */
function writeIfChanged(file, text, isTaken) {
  if (isTaken(realPath(file)))
    throw new Error(`writing ${shown(file)} would overwrite an input or another output`);
  if (readIfPresent(file)?.toString() !== text) replaceFile(file, text);
}

/**
 * @param {Plan} plan
 * @param {Set<string>} read The real paths of the files that macros came from or read.
 * @returns {(file: string) => boolean}
 */
function takenPaths({ tasks, byInput }, read) {
  /** @type {Set<string> | undefined} */
  let outputs;
  return (file) => {
    outputs ??= new Set(tasks.flatMap(({ output }) => (output ? [realPath(output)] : [])));
    return byInput.has(file) || read.has(file) || outputs.has(file);
  };
}

/**
 * Gives their paths.
 * @param {string} output
 * @param {import('../index.js').Asset[]} assets
 * @param {(file: string) => boolean} isTaken
 */
function writeAssets(output, assets, isTaken) {
  return assets.map((asset) => {
    const file = assetPath(output, asset);
    writeIfChanged(file, asset.text, isTaken);
    return file;
  });
}

/**
 * Removes the assets that an earlier build of this run wrote, and that the file has no more.
 * @param {import('./build.js').Outcome | undefined} earlier
 * @param {import('./build.js').Outcome} outcome
 */
function dropOldAssets(earlier, outcome) {
  const old = earlier?.assets.filter((file) => !outcome.assets.includes(file)) ?? [];
  // The last output is still there, and imports them.
  if (outcome.failed) outcome.assets.push(...old);
  else for (const file of old) fs.rmSync(file, { force: true });
}

/**
 * Says whether it could. It writes nothing while a file fails, whose part would be missing.
 * @param {string} file
 * @param {import('./build.js').Outcome[]} outcomes
 * @param {Plan} plan
 */
function writeMetadata(file, outcomes, plan) {
  if (outcomes.some(({ failed }) => failed)) return false;
  const entries = outcomes
    .filter(({ metadata }) => Object.keys(metadata).length > 0)
    .map(({ task, metadata }) => [shown(task.input).replaceAll(path.sep, '/'), metadata]);
  const read = new Set(outcomes.flatMap(({ dependencies }) => dependencies));
  const text = `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
  try {
    writeIfChanged(path.resolve(file), text, takenPaths(plan, read));
    return true;
  } catch (error) {
    console.error(`sjs: ${explainFailure(error)}`);
    return false;
  }
}

module.exports = { dropOldAssets, takenPaths, writeAssets, writeMetadata };
