// What a running macro must not do to the process: end it, or start compiles without end.
//
// A job that a macro starts belongs to the family of that macro's job. Either misdeed fails the
// whole family, since a macro may catch what is thrown, and its next use would start all over.
'use strict';

const DEEPEST = 32;

/** @typedef {{ depth: number, family: { failure?: string } }} Lineage */

/** @type {Lineage | undefined} Of the job whose macro is running. */
let running;

/**
 * @param {Lineage} lineage
 * @param {string} failure
 * @returns {never}
 */
function fail({ family }, failure) {
  throw new Error((family.failure ??= failure));
}

/** @returns {Lineage | undefined} That of a job which starts now, if a macro starts it. */
function inheritedLineage() {
  if (!running) return undefined;
  const { depth, family } = running;
  if (depth >= DEEPEST || family.failure)
    fail(running, `compiles that macros start are nested more than ${DEEPEST} deep`);
  return { depth: depth + 1, family };
}

/** @param {typeof process.exit} exit */
function guardExit(exit) {
  // A module that a macro loads may keep this for later.
  process.exit = (...status) =>
    running
      ? fail(running, 'it called process.exit; to stop a compile, throw an error')
      : exit.apply(process, status);
}

/**
 * For a thread that runs nothing but macros.
 * @param {Lineage} lineage
 */
function callFromNowOn(lineage) {
  if (!running) guardExit(process.exit);
  running = lineage;
}

/**
 * @template T
 * @param {Lineage} lineage
 * @param {() => T} work Calls the macros of that job.
 */
function whileCalling(lineage, work) {
  const outer = running;
  const { exit } = process;
  running = lineage;
  guardExit(exit);
  try {
    return work();
  } finally {
    running = outer;
    process.exit = exit;
  }
}

module.exports = { callFromNowOn, inheritedLineage, whileCalling };
