// The assets of one job, and their names.
//
// An asset stands beside its source and starts with that file's name: `style.css` of `app.tsx` is
// `./app.tsx.style.css`. So relative URLs in it mean what they would in the source, the name stays
// while the text is edited, and a tool can tell from the path alone which file to expand for it.
'use strict';

const { describe } = require('../protocol/errors.js');

/** @import { Asset } from '../protocol/index.js' */

/** It means the same in a path, a URL and a bundler's request. A literal would slow each start. */
const NAME = String.raw`^[\p{L}\p{N}_@+-]+(?:\.[\p{L}\p{N}_@+-]+)+$`;
const LONGEST_NAME = 100;
const NEEDS_COMPILING = /\.(?:[cm]?ts|[jt]sx|sjs)$/i;

class Assets {
  /** @type {Map<string, Asset>} By path, in one case, since a disk may not tell cases apart. */
  #byPath = new Map();
  /** @type {Map<string, Asset>} By file, name and text. */
  #byContent = new Map();

  /**
   * Gives the specifier. Another text under a name that is taken gets a number.
   * @param {string} name
   * @param {string} text
   * @param {string | null} file
   */
  add(name, text, file) {
    if (!RegExp(NAME, 'u').test(name) || name.length > LONGEST_NAME)
      throw new TypeError(
        `emitAsset takes a short file name with an extension and no folder, such as "style.css", not ${describe(name)}`,
      );
    if (NEEDS_COMPILING.test(name))
      throw new TypeError(`emitAsset: nothing would compile ${name}; a script must be JavaScript`);
    const content = `${file}\0${name}\0${text}`;
    const known = this.#byContent.get(content);
    if (known) return known.specifier;

    const prefix = file === null ? '' : `${file.replace(/^.*[\\/]/, '')}.`;
    for (let number = 1; ; number++) {
      const own = number === 1 ? name : `${number}.${name}`;
      const key = `${file}\0${own.toLowerCase()}`;
      if (this.#byPath.has(key)) continue;
      const asset = { name: prefix + own, specifier: `./${prefix}${own}`, text };
      this.#byPath.set(key, asset);
      this.#byContent.set(content, asset);
      return asset.specifier;
    }
  }

  /**
   * All that were emitted for a file, by uses that count or not.
   * @param {string | null} file
   */
  of(file) {
    return [...this.#byPath].filter(([key]) => key.startsWith(`${file}\0`)).map(([, each]) => each);
  }
}

module.exports = { Assets };
