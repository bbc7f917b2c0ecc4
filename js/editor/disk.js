// Finds the source files under some folders, and tells when files change. Not every editor does.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isDeclaration } = require('../checking/sources.js');
const { isInstalled, isSource } = require('../files/kinds.js');

/** An editor may well be started in a home folder. */
const MOST_FOLDERS = 5000;

const BUNDLED = path.join(__dirname, '..', 'macros') + path.sep;

/**
 * Whether a file is the user's to edit.
 * @param {string} file
 */
const isEditable = (file) => !isInstalled(file) && !file.startsWith(BUNDLED);

/** @param {string} name */
const isSkipped = (name) => name.startsWith('.') || name === 'node_modules';

/** @param {string} file */
const mayHaveMacros = (file) => isSource(file) && !isDeclaration(file);

/** @param {string} folder */
function entriesOf(folder) {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** @param {string} file */
function realPath(file) {
  try {
    return fs.realpathSync(file);
  } catch {
    return file;
  }
}

/** @param {string} file */
function isFolder(file) {
  try {
    return fs.lstatSync(file).isDirectory();
  } catch {
    return false;
  }
}

class Disk {
  /** @type {Set<string>} */
  files = new Set();
  /** @type {Set<string>} */
  #searched = new Set();
  /** @type {Map<string, fs.FSWatcher>} */
  #watchers = new Map();
  #onChange;

  /** @param {(file: string) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /**
   * Gives the files that are new.
   * @param {string} root
   */
  search(root) {
    const found = [];
    const folders = [root];
    for (const folder of folders) {
      if (this.#searched.has(folder) || this.#searched.size >= MOST_FOLDERS) continue;
      this.#searched.add(folder);
      this.watch(folder);
      for (const entry of entriesOf(folder)) {
        const file = path.join(folder, entry.name);
        if (isSkipped(entry.name)) continue;
        if (entry.isDirectory()) folders.push(file);
        else if (mayHaveMacros(file)) found.push(file);
      }
    }
    for (const file of found) this.files.add(file);
    return found;
  }

  /** @param {string} folder */
  watch(folder) {
    if (this.#watchers.has(folder)) return;
    try {
      const watcher = fs.watch(folder, { persistent: false }, (_, name) => {
        if (name) this.#notice(path.join(folder, name));
      });
      watcher.on('error', () => this.#forget(folder));
      this.#watchers.set(folder, watcher);
    } catch {
      // It is gone, or the system has no watchers left. What the editor reports still counts.
    }
  }

  /** @param {string} file */
  #notice(file) {
    const isSought = this.#searched.has(path.dirname(file)) && !isSkipped(path.basename(file));
    if (!fs.existsSync(file)) this.#forget(file);
    else if (isSought && mayHaveMacros(file)) this.files.add(file);
    else if (isSought && isFolder(file))
      for (const found of this.search(file)) this.#onChange(found);
    this.#onChange(file);
  }

  /** @param {string} gone A file or a folder. */
  #forget(gone) {
    this.files.delete(gone);
    if (!this.#watchers.has(gone)) return;
    /** @param {string} file */
    const isInside = (file) => file === gone || file.startsWith(gone + path.sep);
    for (const folder of [...this.#watchers.keys()].filter(isInside)) {
      this.#watchers.get(folder)?.close();
      this.#watchers.delete(folder);
      this.#searched.delete(folder);
    }
    for (const file of [...this.files].filter(isInside)) {
      this.files.delete(file);
      this.#onChange(file);
    }
  }
}

module.exports = { Disk, isEditable, mayHaveMacros, realPath };
