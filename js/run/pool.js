// Waiting for jobs on the pool. Those under way share one way back, since opening one costs a tenth
// of a small compile.
'use strict';

const addon = require('../addon.js');

/** @import { NativeOutbox, NativeSession, Step } from '../protocol/index.js' */

/** @type {Map<number, (step: Step | string) => void>} */
const waiting = new Map();
let lastId = 0;

/**
 * @type {NativeOutbox | undefined} It keeps the process alive, so it is open only while somebody
 *   waits.
 */
let outbox;

/** @param {[id: number, step: Step | string][]} steps */
function deliver(steps) {
  for (const [id, step] of steps) {
    waiting.get(id)?.(step);
    waiting.delete(id);
  }
  if (waiting.size > 0) return;
  outbox?.close();
  outbox = undefined;
}

/**
 * @param {NativeSession} session A pooled one.
 * @param {string} [message]
 * @returns {Promise<Step>}
 */
function resumeOnPool(session, message) {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    waiting.set(id, (step) => (typeof step === 'string' ? reject(new Error(step)) : resolve(step)));
    try {
      session.resumeOnPool((outbox ??= new addon.Outbox(deliver)), id, message);
    } catch (error) {
      deliver([[id, /** @type {Error} */ (error).message]]);
    }
  });
}

module.exports = { resumeOnPool };
