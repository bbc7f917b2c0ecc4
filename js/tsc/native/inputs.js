// What a check has seen of the disk, to tell when it is out of date.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

const ABSENT = '';

/**
 * Something that changes whenever the file does.
 * @param {string} file
 */
function versionOf(file) {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}` : ABSENT;
  } catch {
    return ABSENT;
  }
}

/** @param {string} folder */
function namesIn(folder) {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/**
 * Without hidden names and editors' backups.
 * @param {Iterable<string>} names
 */
const listingOf = (names) =>
  [...names]
    .filter((name) => !/^\.|~$/.test(name))
    .sort()
    .join('/');

class Inputs {
  /** @type {Map<string, string>} The version of each file, from just before it was read. */
  versions = new Map();
  /** @type {Map<string, Set<string>>} The names in each folder that was searched for inputs. */
  #folders = new Map();
  /** @type {Set<string>} */
  #sought = new Set();

  /** @param {string} file */
  note(file) {
    if (!this.versions.has(file)) this.versions.set(file, versionOf(file));
  }

  /**
   * For a file or a folder that would change what an import means. Of packages there are too many.
   * @param {string} place
   */
  noteIfAbsent(place) {
    if (this.#sought.has(place) || place.includes('node_modules')) return;
    this.#sought.add(place);
    if (!fs.existsSync(place) && !this.versions.has(place)) this.versions.set(place, ABSENT);
  }

  /** @param {string} folder */
  noteFolder(folder) {
    const key = path.resolve(folder);
    if (!this.#folders.has(key)) this.#folders.set(key, new Set(namesIn(folder)));
  }

  /**
   * What the check itself has made is no change.
   * @param {string} output
   */
  noteWritten(output) {
    for (
      let place = path.resolve(output);
      place !== path.dirname(place);
      place = path.dirname(place)
    ) {
      this.#folders.get(path.dirname(place))?.add(path.basename(place));
      const key = place.replaceAll('\\', '/');
      if (this.versions.get(key) === ABSENT) this.versions.delete(key);
    }
  }

  /** Those that hold settings, and those that were not found. */
  get besidesSources() {
    return [...this.versions].flatMap(([file, version]) =>
      version === ABSENT || file.endsWith('.json') ? file : [],
    );
  }

  haveChanged() {
    return (
      [...this.#folders].some(
        ([folder, names]) => listingOf(namesIn(folder)) !== listingOf(names),
      ) || [...this.versions].some(([file, version]) => versionOf(file) !== version)
    );
  }
}

module.exports = { Inputs, namesIn, versionOf };
