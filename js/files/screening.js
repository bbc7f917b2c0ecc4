// Whether a source defines or imports macros. None is expanded.
'use strict';

const { Run } = require('../run.js');

/** @typedef {Pick<import('../index.js').Options, 'resolve'> & { filename: string }} Origin */

/**
 * A fault is for the compile that follows to report.
 * @param {Run} run
 */
function verdictOf(run) {
  try {
    return !run.finish().untouched;
  } catch {
    return true;
  }
}

/** @type {(text: string, origin: Origin) => boolean} */
const usesMacros = (text, origin) => verdictOf(new Run('screen', text, origin));

/**
 * The same on another thread. It gives a function that waits for the answer, to be called once.
 * @type {(text: string, filename: string) => () => boolean}
 */
function screenAhead(text, filename) {
  const run = new Run('screen', text, { filename }, { pooled: true });
  run.session.tryOnPool();
  return () => verdictOf(run);
}

module.exports = { screenAhead, usesMacros };
