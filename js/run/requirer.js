// Node's `require`, as a macro in some file has it.
'use strict';

const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { isEditable } = require('./required.js');

const MOST_REQUIRERS = 256;

/** @type {Map<string, Requirer>} By file. */
const requirers = new Map();

/** @param {string} place A folder if it ends with a slash. */
function isThere(place) {
  try {
    return fs.statSync(place, { throwIfNoEntry: false })?.isDirectory() === place.endsWith('/');
  } catch {
    return false;
  }
}

class Requirer {
  /** @type {Map<string, string>} Node too resolves a path only once, but takes long to find that it has. */
  #resolved = new Map();
  /** Absent for a file whose neighbours stay where they are. */
  #folder;

  /** @param {string} file */
  constructor(file) {
    this.load = createRequire(file);
    this.#folder = isEditable(file) ? path.dirname(file) : undefined;
  }

  /** @param {string} written */
  resolve(written) {
    const specifier = this.#spelledOut(written);
    const file = this.#resolved.get(specifier) ?? this.load.resolve(specifier);
    this.#resolved.set(specifier, file);
    return file;
  }

  /**
   * With the ending that it has now, since `./a` may have moved from `a.js` to `a/index.js`.
   * @param {string} specifier
   */
  #spelledOut(specifier) {
    if (!this.#folder || !/^\.\.?\/.*[^./]$/.test(specifier)) return specifier;
    const place = path.join(this.#folder, specifier);
    const endings = ['', ...Object.keys(this.load.extensions), '/'];
    return specifier + (endings.find((ending) => isThere(place + ending)) ?? '');
  }
}

/**
 * A source without a name counts as a file in the working directory.
 * @param {string | null} file
 */
const absolute = (file) => path.resolve(file ?? 'source.js');

/** @param {string | null} importer */
function requirerOf(importer) {
  const file = importer ?? absolute(importer);
  if (requirers.size > MOST_REQUIRERS) requirers.clear();
  if (!requirers.has(file)) requirers.set(file, new Requirer(path.resolve(file)));
  return /** @type {Requirer} */ (requirers.get(file));
}

module.exports = { absolute, requirerOf };
