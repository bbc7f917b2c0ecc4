// Runs tasks side by side, then reports and writes in the order of the plan, so that a run reads
// the same each time and no file is written before it is known which files were read.
'use strict';

const fs = require('node:fs');
const { describe } = require('../files/report.js');
const { explainFailure, realPath, replaceFile, shown } = require('./disk.js');
const { takenPaths, writeAssets } = require('./effects.js');
const { writeOutput } = require('./exit.js');
const { produce } = require('./task.js');

/** Enough to keep every thread busy, without holding every source in memory. */
const TASKS_AT_ONCE = 32;

/**
 * @typedef {object} Outcome
 * @property {import('./plan.js').Task} task
 * @property {boolean} failed
 * @property {string[]} dependencies
 * @property {string[]} awaited
 * @property {string[]} assets The paths that they were written to.
 * @property {import('../index.js').Effects['metadata']} metadata
 */

/** @param {string} line */
const showProgress = (line) =>
  process.stderr.isTTY &&
  process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);

/**
 * @param {import('./plan.js').Task[]} tasks
 * @param {import('./plan.js').Plan} plan
 * @param {import('./flags.js').Flags} flags
 */
async function produceAll(tasks, plan, flags) {
  const queue = [...tasks];
  /** @type {import('./task.js').Product[]} */
  const products = [];
  let [started, finished] = [0, 0];
  const work = async () => {
    while (started < queue.length) {
      const index = started++;
      products[index] = await produce(queue[index], plan, flags);
      for (const need of products[index].needs ?? [])
        if (!queue.some(({ output }) => output === need.output)) queue.push(need);
      if (tasks.length > 1)
        showProgress(`[${++finished}/${queue.length}] ${shown(queue[index].input)}`);
    }
  };
  await Promise.all(Array.from({ length: TASKS_AT_ONCE }, work));
  if (tasks.length > 1) showProgress('');
  return queue.map((task, index) => ({ task, product: products[index] }));
}

/**
 * @param {import('./plan.js').Task} task
 * @param {string | Buffer} content
 * @param {string | undefined} map
 * @param {Set<string>} read The real paths of the files that macros came from or read.
 */
function deliver({ kind, input, output }, content, map, read) {
  if (!output) return writeOutput(content);
  const lost = (map ? [output, `${output}.map`] : [output]).find((file) =>
    read.has(realPath(file)),
  );
  if (lost)
    throw new Error(`writing ${shown(lost)} would overwrite a file that the expansion depends on`);
  if (kind === 'stdin' && isStandardInput(output))
    throw new Error(`writing ${shown(output)} would overwrite the input`);
  if (map) replaceFile(`${output}.map`, map);
  replaceFile(output, content, kind !== 'stdin' && (fs.statSync(input).mode & 0o100) !== 0);
}

/** @param {string} file */
function isStandardInput(file) {
  const [stats, stdin] = [fs.statSync(file, { throwIfNoEntry: false }), fs.fstatSync(0)];
  return stdin.isFile() && stats?.dev === stdin.dev && stats.ino === stdin.ino;
}

/**
 * @param {import('./plan.js').Task[]} tasks
 * @param {import('./plan.js').Plan} plan
 * @param {import('./flags.js').Flags} flags
 * @returns {Promise<Outcome[]>}
 */
async function build(tasks, plan, flags) {
  const results = await produceAll(tasks, plan, flags);
  const read = new Set(
    [...new Set(results.flatMap(({ product }) => product.dependencies))].map(realPath),
  );
  /** A broken macro module fails each of its users in the same words. */
  const said = new Set();
  /** @param {string} text */
  const say = (text) => {
    if (!said.has(text)) console.error(said.size > 0 ? `\n${text}` : text);
    said.add(text);
  };

  /** @type {Map<string, string>} The input of each. */
  const written = new Map();
  const isTaken = takenPaths(plan, read);
  const outcomes = results.map(({ task, product }) => {
    const { content, map, diagnostics, dependencies, awaited = [], metadata = {} } = product;
    let { failure } = product;
    /** @type {string[]} */
    let assets = [];
    for (const diagnostic of diagnostics) say(describe(diagnostic, shown));
    try {
      const [asset] = product.assets ?? [];
      // They come first, for whoever watches the output.
      if (task.output) assets = writeAssets(task.output, product.assets ?? [], isTaken);
      if (content !== undefined) deliver(task, content, map, read);
      if (asset && !task.output) failure = `the asset ${asset.name} needs --output or --out-dir`;
      for (const file of assets) written.set(file, task.input);
      if (content !== undefined && task.output) written.set(task.output, task.input);
      if (map && task.output) written.set(`${task.output}.map`, task.input);
    } catch (error) {
      failure = explainFailure(error);
    }
    if (product.isForSyntax && !read.has(realPath(task.input)))
      say(
        `sjs: warning: ${shown(task.input)} has syntax templates, so it has no output, ` +
          'but no input imports it `for syntax`; name it as an input to have it written',
      );
    if (failure) say(`sjs: ${failure}`);
    const hasErrors = diagnostics.some(({ severity }) => severity === 'error') && !flags.tolerant;
    const failed = (content === undefined && !product.isForSyntax) || hasErrors || Boolean(failure);
    return { task, dependencies, awaited, assets, metadata, failed };
  });
  if (flags.prune && flags.outDir) require('./prune.js').prune(flags.outDir, written, plan);
  const failures = outcomes.filter(({ failed }) => failed).length;
  if (failures > 0 && outcomes.length > 1 && !flags.watch)
    say(`sjs: ${failures} of ${outcomes.length} files failed`);
  return outcomes;
}

module.exports = { build };
