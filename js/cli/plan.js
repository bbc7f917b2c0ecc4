// Which files to read, and where each result goes. A plan is checked whole before anything is
// written.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isSource } = require('../files/kinds.js');
const { UsageError } = require('./flags.js');
const { explainFailure, realPath, shown } = require('./disk.js');

/**
 * Paths are absolute. Without `output` the result goes to standard output.
 * `package` is a macro module from outside the inputs, whose helpers the outputs need.
 * @typedef {{ kind: 'source' | 'stdin' | 'copy' | 'package', input: string, output?: string }} Task
 */

/**
 * @typedef {object} Plan
 * @property {Task[]} tasks
 * @property {Map<string, Task>} byInput By real path.
 * @property {string[]} folders Those that were searched.
 */

/** @param {string} file */
const isDeclaration = (file) => /\.d\.[cm]?ts$/i.test(file);

/**
 * @param {string} folder
 * @param {string} file
 */
function contains(folder, file) {
  const relative = path.relative(folder, file);
  // No path leads from one of Windows's drives to another.
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** @param {string[]} folders */
function commonFolder([first, ...others]) {
  const stray = others.find((folder) => !contains(path.parse(first).root, folder));
  if (stray) throw new UsageError(`${first} and ${stray} are on different drives`);
  let common = first;
  while (!others.every((folder) => contains(common, folder))) common = path.dirname(common);
  return common;
}

/**
 * @param {string} file
 * @param {boolean | undefined} stripTypes
 */
function outputName(file, stripTypes) {
  const name = file.replace(/\.sjs$/, '.js');
  if (!stripTypes) return name;
  return name.replace(/\.[cm]?tsx?$/i, (extension) => extension.toLowerCase().replace('t', 'j'));
}

/**
 * The files under a folder, without hidden ones, node_modules and the folders in `seen`.
 * @param {string} folder
 * @param {Set<string>} seen Real paths, so that a cycle of links ends.
 * @param {string[]} folders Receives the folders searched.
 * @returns {string[]}
 */
function search(folder, seen, folders) {
  folders.push(folder);
  const within = new Set(seen).add(realPath(folder));
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
      const file = path.join(folder, entry.name);
      const target = entry.isSymbolicLink() ? fs.statSync(file, { throwIfNoEntry: false }) : entry;
      if (target?.isDirectory())
        return within.has(realPath(file)) ? [] : search(file, within, folders);
      return target?.isFile() ? [file] : [];
    });
}

/**
 * @param {import('./flags.js').Flags} flags
 * @param {string[]} folders Receives the folders searched.
 * @returns {Task[]}
 */
function findTasks({ inputs, output, outDir, copyFiles, compile: { stripTypes } }, folders) {
  /** @type {Map<string, Task['kind']>} */
  const files = new Map();
  const roots = inputs.map((name) => {
    const input = path.resolve(name);
    if (!fs.statSync(input).isDirectory()) {
      files.set(input, 'source');
      return path.dirname(input);
    }
    if (!outDir) throw new UsageError(`${name} is a folder, so it needs --out-dir`);
    for (const file of search(input, new Set([realPath(path.resolve(outDir))]), folders)) {
      if (isSource(file) && !(stripTypes && isDeclaration(file))) files.set(file, 'source');
      else if (copyFiles && !files.has(file)) files.set(file, 'copy');
    }
    return input;
  });
  if (output && files.size > 1)
    throw new UsageError('--output takes one input; for several, use --out-dir');

  if (!outDir)
    return [...files].map(([input, kind]) => ({
      kind,
      input,
      output: output && path.resolve(output),
    }));
  const root = commonFolder(roots);
  return [...files].map(([input, kind]) => {
    const relative = path.relative(root, input);
    return {
      kind,
      input,
      output: path.resolve(outDir, kind === 'copy' ? relative : outputName(relative, stripTypes)),
    };
  });
}

/**
 * @param {Plan} plan
 * @param {import('./flags.js').Flags} flags
 */
function checkOutputs({ tasks, byInput }, flags) {
  /** @type {Map<string, Task>} */
  const writers = new Map();
  for (const task of tasks) {
    if (!task.output) continue;
    for (const file of flags.compile.sourceMap && task.kind !== 'copy'
      ? [task.output, `${task.output}.map`]
      : [task.output]) {
      const real = realPath(file);
      if (byInput.has(real))
        throw new UsageError(`writing ${shown(file)} would overwrite an input`);
      const rival = writers.get(real);
      if (rival)
        throw new UsageError(
          `${shown(rival.input)} and ${shown(task.input)} would both be written to ${shown(file)}`,
        );
      writers.set(real, task);
    }
  }
}

/**
 * @param {import('./flags.js').Flags} flags
 * @returns {Plan}
 */
function makePlan(flags) {
  /** @type {Plan} */
  const plan = { tasks: [], byInput: new Map(), folders: [] };
  try {
    plan.tasks = flags.stdin
      ? [
          {
            kind: 'stdin',
            input: path.resolve(flags.filename),
            output: flags.output && path.resolve(flags.output),
          },
        ]
      : findTasks(flags, plan.folders);
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(explainFailure(error));
  }
  if (plan.tasks.length === 0 && !flags.watch && !flags.prune)
    throw new UsageError(`there are no source files in ${flags.inputs.join(' or ')}`);
  for (const task of plan.tasks) plan.byInput.set(realPath(task.input), task);
  checkOutputs(plan, flags);
  return plan;
}

module.exports = { commonFolder, contains, makePlan };
