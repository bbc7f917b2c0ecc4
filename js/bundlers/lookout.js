// Starts a watched build of Rollup or Rolldown again when a missing file appears.
//
// Rolldown does not watch a path that is absent, and Rollup loses sight of a folder that was removed
// and made again. So such files are polled here, and the bundler watches a temporary file, the bell,
// which is written when one of them differs from what the last build saw.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const POLL_MS = 200;
const ABSENT = -1;

/** @param {string} file */
function stampOf(file) {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? stats.ctimeMs : ABSENT;
  } catch {
    return ABSENT;
  }
}

/** @typedef {Pick<import('rollup').PluginContext, 'addWatchFile' | 'meta'>} Context */

class Lookout {
  /** @type {Map<string, number>} */
  #stamps = new Map();
  /** @type {string | undefined} */
  #bell;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  /** For how many polls a change has waited for its build. */
  #unanswered = 0;

  /** @param {Context} context */
  buildStart(context) {
    this.#unanswered = 0;
    for (const file of this.#stamps.keys()) this.#stamps.set(file, stampOf(file));
    if (this.#bell) context.addWatchFile(this.#bell);
  }

  /**
   * @param {Context} context
   * @param {string[]} awaited
   */
  add(context, awaited) {
    if (!context.meta.watchMode || awaited.length === 0) return;
    for (const file of awaited) this.#stamps.set(file, ABSENT);
    context.addWatchFile((this.#bell ??= this.#open()));
  }

  #open() {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-rs-')));
    const bell = path.join(folder, 'bell');
    fs.writeFileSync(bell, '');
    this.#timer = setInterval(() => this.#poll(bell), POLL_MS).unref();
    process.once('exit', this.close);
    return bell;
  }

  /** @param {string} bell */
  #poll(bell) {
    if ([...this.#stamps].every(([file, stamp]) => stampOf(file) === stamp)) return;
    // A bundler may not listen until its build ends, and may wait for quiet before the next. So the
    // bell rings again, at intervals that double.
    if (Number.isInteger(Math.log2(++this.#unanswered)))
      fs.writeFile(bell, String(Date.now()), () => {});
  }

  close = () => {
    clearInterval(this.#timer);
    process.off('exit', this.close);
    if (this.#bell) fs.rmSync(path.dirname(this.#bell), { recursive: true, force: true });
    this.#bell = undefined;
    this.#stamps.clear();
  };
}

module.exports = { Lookout };
