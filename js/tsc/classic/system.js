// Shows tsc the expansions in place of the files, and has it notice when their macros change.
'use strict';

const path = require('node:path');
const { checkedName } = require('../../checking/names.js');

/** @import { FileWatcher, FileWatcherCallback } from 'typescript' */
/** @import { Sources } from '../../checking/sources.js' */
/** @import { Compiler } from './compiler.js' */

const CHANGED = 1;
const POLLING_MS = 250;
/** An editor's save or a checkout is many events. It is shorter than tsc's own wait. */
const SETTLE_MS = 50;

/**
 * @param {Compiler} compiler
 * @param {Sources} sources
 */
function showExpansions(compiler, sources) {
  const { sys, matchFiles } = compiler;
  const { readFile, fileExists, realpath, getModifiedTime } = /** @type {Required<typeof sys>} */ (
    sys
  );
  sys.readFile = (name, encoding) => sources.read(name) ?? readFile(name, encoding);
  sys.fileExists = (name) => fileExists(sources.fileOf(name));
  sys.realpath = (name) => {
    const file = sources.fileOf(name);
    return file === name ? realpath(name) : checkedName(realpath(file));
  };

  // `--build` compares times before it compares text.
  sys.getModifiedTime = (name) => {
    const own = getModifiedTime(sources.fileOf(name));
    const { dependencies = [], env = {} } = (own && sources.viewOf(name)?.analysis) ?? {};
    // A variable has no time.
    if (Object.keys(env).length > 0) return new Date();
    const times = dependencies.map((file) => getModifiedTime(file) ?? new Date());
    return own && times.reduce((latest, time) => (time > latest ? time : latest), own);
  };

  compiler.matchFiles = (...args) => {
    const entriesOf = args[7];
    args[7] = (/** @type {string} */ folder) => {
      const { files, directories } = entriesOf(folder);
      return { files: [...new Set(files.map(checkedName))], directories };
    };
    return matchFiles(...args);
  };
}

/**
 * Keeps the views in step with the configurations and the disk. Gives a function to call after each
 * check, which watches what that check's macros depend on.
 * @param {Compiler} compiler
 * @param {Sources} sources
 */
function watchMacros(compiler, sources) {
  const { sys, parseJsonSourceFileConfigFileContent } = compiler;
  const { watchFile, watchDirectory } = /** @type {Required<typeof sys>} */ (sys);
  /** @type {Set<{ name: string, file: string, callback: FileWatcherCallback }>} */
  const listeners = new Set();
  /** @type {Map<string, FileWatcher>} */
  const dependencies = new Map();
  /** @type {NodeJS.Timeout | undefined} */
  let timer;

  const refresh = () => {
    const changed = new Set(sources.refresh());
    // `--build` goes by the time, which no file shows when an import has come to mean an older one.
    for (const { name, file, callback } of Array.from(listeners))
      if (changed.has(file)) callback(name, CHANGED, new Date());
    watchDependencies();
  };
  const refreshSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, SETTLE_MS);
  };
  const watchDependencies = () => {
    if (listeners.size === 0) return;
    const files = new Set(sources.views.flatMap(({ analysis }) => analysis.dependencies));
    for (const [file, watcher] of dependencies) {
      if (files.has(file)) continue;
      watcher.close();
      dependencies.delete(file);
    }
    for (const file of files)
      if (!dependencies.has(file)) dependencies.set(file, watchFile(file, refreshSoon, POLLING_MS));
    // An edit during the check came before its watcher.
    if (sources.hasStaleDependency()) refreshSoon();
  };

  compiler.parseJsonSourceFileConfigFileContent = (...args) => {
    const project = parseJsonSourceFileConfigFileContent(...args);
    sources.addProject(project);
    // Its `paths` may now lead to other macros.
    if (listeners.size > 0) refreshSoon();
    return project;
  };
  sys.watchFile = (name, callback, ...rest) => {
    const file = sources.fileOf(name);
    const listener = { name, file: path.resolve(file), callback };
    listeners.add(listener);
    /** @type {FileWatcherCallback} */
    const onChange = (_, kind, time) => {
      refreshSoon();
      callback(name, kind, time);
    };
    const watcher = watchFile(file, onChange, ...rest);
    return {
      close() {
        listeners.delete(listener);
        watcher.close();
      },
    };
  };
  sys.watchDirectory = (folder, callback, ...rest) => {
    /** @param {string} file */
    const onChange = (file) => {
      refreshSoon();
      callback(checkedName(file));
    };
    return watchDirectory(folder, onChange, ...rest);
  };
  // `--build --watch` sets its own watchers only after the first build.
  return () => void setImmediate(watchDependencies);
}

module.exports = { showExpansions, watchMacros };
