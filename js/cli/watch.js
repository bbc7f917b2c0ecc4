// `sjs --watch`: after each change, plans again and builds what the change touches.
//
// Folders are watched, not files, because editors save by renaming a new file over the old one.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { isMacroModule, isSource } = require('../files/kinds.js');
const { build } = require('./build.js');
const { TEMPORARY, realPath } = require('./disk.js');
const { dropOldAssets, writeMetadata } = require('./effects.js');
const { UsageError } = require('./flags.js');
const { contains, makePlan } = require('./plan.js');

/** One save is often several events. */
const SETTLE_MS = 30;

/** Collects the paths that change in a set of folders. */
class Changes {
  /** @type {Set<string>} */
  #paths = new Set();
  /** @type {fs.FSWatcher[]} */
  #watchers = [];
  #wake = () => {};

  /**
   * A folder that was removed and made again needs a new watcher, so all are renewed.
   * @param {string[]} folders
   */
  watch(folders) {
    const old = this.#watchers;
    this.#watchers = [...new Set([...new Set(folders)].map(nearestExisting))].flatMap((folder) => {
      try {
        return fs
          .watch(folder, (_, name) => this.#add(path.join(folder, name ?? '')))
          .on('error', () => this.#add(folder));
      } catch (error) {
        if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'ENOENT') throw error;
        this.#add(folder);
        return [];
      }
    });
    for (const watcher of old) watcher.close();
  }

  /** @param {string} file */
  #add(file) {
    if (file.endsWith(TEMPORARY)) return;
    this.#paths.add(file);
    this.#wake();
  }

  async next() {
    if (this.#paths.size === 0) await new Promise((wake) => (this.#wake = () => wake(undefined)));
    await sleep(SETTLE_MS);
    const paths = [...this.#paths];
    this.#paths.clear();
    return paths;
  }
}

/**
 * @param {string} folder
 * @returns {string}
 */
const nearestExisting = (folder) =>
  fs.existsSync(folder) ? realPath(folder) : nearestExisting(path.dirname(folder));

/**
 * @param {import('./plan.js').Task[]} tasks
 * @param {Map<string, import('./build.js').Outcome>} outcomes The last, by input.
 * @param {string[]} changed Files and folders.
 */
function staleAmong(tasks, outcomes, changed) {
  const last = [...outcomes.values()];
  const known = new Set(last.flatMap(({ dependencies }) => dependencies));
  const outputs = new Set(
    last.flatMap(({ task: { output }, assets }) =>
      output ? [output, ...assets].map(realPath) : [],
    ),
  );
  const sources = changed.filter((file) => isSource(file) && !outputs.has(file));
  // Nobody depends on a file that offered no macros, though anybody may import it.
  if (sources.some((file) => !known.has(file) && !file.endsWith('.sjs') && isMacroModule(file)))
    return tasks;
  /** @param {string} file */
  const isChanged = (file) => changed.some((change) => contains(change, file));
  return tasks.filter(({ input }) => {
    const outcome = outcomes.get(input);
    // A failure may be for want of a file that has now appeared.
    return (
      !outcome ||
      (outcome.failed && sources.length > 0) ||
      [realPath(input), ...outcome.dependencies, ...outcome.awaited].some(isChanged)
    );
  });
}

/** @param {import('./flags.js').Flags} flags */
async function watch(flags) {
  const changes = new Changes();
  /** @type {Map<string, import('./build.js').Outcome>} */
  const outcomes = new Map();
  let plan = makePlan(flags);
  let stale = plan.tasks;
  /** @type {string[]} */
  let changed = [];
  const renewWatchers = () => {
    const files = [
      ...plan.byInput.keys(),
      ...[...outcomes.values()].flatMap(({ dependencies, awaited }) => [
        ...dependencies,
        ...awaited,
      ]),
    ];
    changes.watch([...plan.folders, ...files.map((file) => path.dirname(file))]);
  };

  for (let first = true; ; first = false) {
    renewWatchers();
    if (first || stale.length > 0) {
      const built = await build(stale, plan, flags);
      for (const outcome of built) {
        dropOldAssets(outcomes.get(outcome.task.input), outcome);
        outcomes.set(outcome.task.input, outcome);
      }
      renewWatchers();
      const failures = plan.tasks.filter(({ input }) => outcomes.get(input)?.failed).length;
      console.error(
        `sjs: built ${built.filter(({ failed }) => !failed).length}, ${failures} failing; watching for changes`,
      );
    } else if (flags.prune && flags.outDir) {
      require('./prune.js').prune(flags.outDir, new Map(), plan);
    }
    if (flags.metadata) {
      const current = plan.tasks.flatMap(({ input }) => outcomes.get(input) ?? []);
      writeMetadata(flags.metadata, current, plan);
    }
    changed.push(...(await changes.next()));
    try {
      plan = makePlan(flags);
      stale = staleAmong(plan.tasks, outcomes, changed);
      changed = [];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      console.error(`sjs: ${error.message}`);
      stale = [];
    }
  }
}

module.exports = { watch };
