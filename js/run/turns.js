// Calling macros for a slice of time, under one watchdog.
//
// Where a watchdog is a thread of its own, it costs a busy machine more than a small file's macros
// do. So one covers all the calls that start within a slice, and asynchronous jobs take turns in
// the same. Between slices the event loop gets its turn.
'use strict';

const { setImmediate } = require('node:timers');
const { whileCalling } = require('./calls.js');
const { runsOutOfTime } = require('./watchdog.js');

const SLICE = 50;

/** In milliseconds. `performance` would take longer to load than a small compile takes. */
const now = () => process.uptime() * 1000;

/**
 * @template T
 * @typedef {object} Turn
 * @property {number} timeout Of each call.
 * @property {import('./calls.js').Lineage} lineage
 * @property {(isInSlice: () => boolean) => void} work Calls macros. It may be stopped anywhere.
 * @property {() => T} outcome What came of that, whether it was stopped or not.
 */

/**
 * @typedef {{ turn: Turn<any>, resolve: (outcome: any) => void, reject: (error: unknown) => void }}
 *   Waiter
 */

/** @type {Waiter[]} */
const waiters = [];

/**
 * The watchdog is set to the limit plus the slice, so every call has at least its full time.
 * @param {Turn<unknown>} first
 * @param {(isInSlice: () => boolean) => void} work
 */
function inOneSlice({ lineage, timeout }, work) {
  whileCalling(lineage, () =>
    runsOutOfTime(timeout + SLICE, () => {
      const closing = now() + SLICE;
      work(() => now() <= closing);
    }),
  );
}

/**
 * @template T
 * @param {Turn<T>} turn
 */
function takeTurnNow(turn) {
  inOneSlice(turn, turn.work);
  return turn.outcome();
}

/**
 * @template T
 * @param {Turn<T>} turn
 * @returns {Promise<T>}
 */
function takeTurn(turn) {
  if (waiters.length === 0) setImmediate(serveWaiters);
  return new Promise((resolve, reject) => waiters.push({ turn, resolve, reject }));
}

function serveWaiters() {
  const [{ turn: first }] = waiters;
  /** @type {Map<Turn<unknown>, unknown>} */
  const errors = new Map();
  let started = 1;
  inOneSlice(first, (isInSlice) => {
    for (let turn = first; ; turn = waiters[started++].turn) {
      try {
        whileCalling(turn.lineage, () => turn.work(isInSlice));
      } catch (error) {
        errors.set(turn, error);
      }
      if (!isInSlice() || waiters[started]?.turn.timeout !== first.timeout) return;
    }
  });
  const served = waiters.splice(0, started);
  if (waiters.length > 0) setImmediate(serveWaiters);
  for (const { turn, resolve, reject } of served) {
    try {
      if (errors.has(turn)) throw errors.get(turn);
      resolve(turn.outcome());
    } catch (error) {
      reject(error);
    }
  }
}

module.exports = { takeTurn, takeTurnNow };
