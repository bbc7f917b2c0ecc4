// What has been made of files, for as long as they stay as they are. Each source that uses a macro
// asks about the same files, and a look at their stamps costs a fraction of reading them.
'use strict';

const addon = require('../addon.js');

const MOST_FILES = 1000;

/**
 * @template T
 * @param {(file: string) => T} make Goes by the content of that file.
 * @returns {(file: string) => T}
 */
function untilChanged(make) {
  /** @type {Map<string, { stamp: string, value: T }>} */
  const known = new Map();
  return (file) => {
    const stamp = addon.stampOf(file);
    const entry = known.get(file);
    if (entry?.stamp === stamp) return entry.value;
    const value = make(file);
    if (known.size >= MOST_FILES) known.clear();
    if (stamp !== null) known.set(file, { stamp, value });
    return value;
  };
}

module.exports = { untilChanged };
