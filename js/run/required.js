// Files that macros require. They are Node's own modules, shared with the rest of the process; but
// a watcher lives through edits, so a file that has changed is loaded again, as are those that
// require it.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isModuleNamespaceObject } = require('node:util').types;
const { untilChanged } = require('./file-memo.js');

const OUR_FOLDER = path.join(__dirname, '..') + path.sep;

/**
 * @type {WeakMap<object, string | undefined>} The text of each module when a macro first used it.
 */
const texts = new WeakMap();

/** @param {string} file */
const isInstalled = (file) => /[\\/]node_modules[\\/]/.test(file);

/** @param {string} file */
const isEditable = (file) =>
  !isInstalled(file) && !file.startsWith(OUR_FOLDER) && !file.endsWith('.node');

const readBytes = untilChanged((file) => fs.readFileSync(file, 'latin1'));

/** @param {string} file */
function textOf(file) {
  try {
    return readBytes(file);
  } catch {
    return undefined;
  }
}

/**
 * A loaded module and all that it has required, short of the insides of installed packages.
 * @param {string} file
 */
function modulesFrom(file) {
  const root = require.cache[file];
  const modules = new Set(root ? [root] : []);
  for (const module of modules)
    if (isEditable(module.filename)) for (const child of module.children) modules.add(child);
  return [...modules];
}

/** @param {NodeJS.Module} module */
const isFrozen = (module) => isEditable(module.filename) && isModuleNamespaceObject(module.exports);

/**
 * Makes the next `require` of a file see the edits to it and to what it requires.
 * @param {string} file
 */
function forgetIfEdited(file) {
  const modules = modulesFrom(file);
  const stale = new Set(
    modules.filter((module) => texts.has(module) && texts.get(module) !== textOf(module.filename)),
  );
  for (const module of stale) {
    if (require.cache[module.filename] === module) delete require.cache[module.filename];
    for (const other of modules) if (other.children.includes(module)) stale.add(other);
  }
}

/**
 * What a required file has loaded so far. Of those that are new, it notes the present text.
 * @param {string} file
 */
function noteModulesFrom(file) {
  const modules = modulesFrom(file);
  for (const module of modules)
    if (!texts.has(module) && isEditable(module.filename))
      texts.set(module, textOf(module.filename));
  return modules;
}

/**
 * @param {string} file
 * @param {(file: string) => unknown} load
 * @returns {{ exports: unknown } | undefined} Nothing if it holds an ES module that has been edited.
 */
function loadAsItIs(file, load) {
  if (!isEditable(file)) return { exports: load(file) };
  forgetIfEdited(file);
  const exports = load(file);
  const frozen = noteModulesFrom(file).filter(isFrozen);
  // Each must be asked, since the first question notes its text.
  const outdated = frozen.filter(({ filename }) => require('./frozen.js').isOutdated(filename));
  return outdated.length > 0 ? undefined : { exports };
}

/** @param {string} file A required one. */
const filesLoadedBy = (file) =>
  noteModulesFrom(file).flatMap((module) =>
    isFrozen(module) ? require('./frozen.js').filesFrozenWith(module.filename) : module.filename,
  );

/** @type {WeakSet<object>} */
const thrownBefore = new WeakSet();

/**
 * Whether Node has only repeated the failure of an ES module. Of one that was stopped, that is null.
 * @param {unknown} error
 */
function isRepeated(error) {
  if (typeof error !== 'object') return false;
  if (error === null || thrownBefore.has(error)) return true;
  thrownBefore.add(error);
  return false;
}

module.exports = {
  filesLoadedBy,
  isEditable,
  isInstalled,
  isRepeated,
  loadAsItIs,
  textOf,
};
