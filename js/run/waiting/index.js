// The calls of one job that await.
//
// `compile` cannot turn its own event loop, and no time limit can stop code that an event loop
// runs. So such a call goes to a host on another thread. The job stays here and serves that host's
// queries and files, which is why nothing is started over and no option or result has to travel.
//
// The exchange is written once, as a generator of what it waits for. `compile` blocks on each of
// those, and `compileAsync` awaits it.
'use strict';

const { takeThread, takeThreadAsync } = require('./thread.js');

/** @import { Message, Reply, Request } from '../../protocol/index.js' */
/** @import { Host } from '../../host/index.js' */
/** @import { NodePlatform } from '../platform.js' */
/** @import { Run } from '../run.js' */
/** @import { Thread } from './thread.js' */
/** @import { FromThread, ToThread } from './types.js' */

/** @typedef {Extract<Request, { procedure: number }>} MacroRequest */

/**
 * @template T
 * @typedef {Generator<{ now(): unknown, later(): Promise<unknown> }, T, any>} Exchange
 */

/**
 * @typedef {object} Job
 * @property {Run} run
 * @property {Host} host
 * @property {NodePlatform} platform
 * @property {number} timeout
 * @property {(request: Message) => string | undefined} serve Nothing for a call that belongs here.
 * @property {(reply: Reply, request: MacroRequest) => string} finish
 * @property {() => boolean} hasFailed
 * @property {(reason?: string) => string} fail Ends the job. With no reason, its time ran out.
 */

/** A thread's start does not count towards a macro's time. */
const START_LIMIT = 60_000;

/**
 * @param {Thread} thread
 * @param {number} deadline
 * @returns {Exchange<FromThread | undefined>}
 */
function* next(thread, deadline) {
  return yield { now: () => thread.receive(deadline), later: () => thread.receiveAsync(deadline) };
}

class Waiting {
  /** @type {Set<number | undefined>} The procedures that run on a thread. */
  procedures = new Set();
  /** @type {Thread[]} There is another for a call that awaits within a query of one. */
  #threads = [];
  #job;

  /** @param {Job} job */
  constructor(job) {
    this.#job = job;
  }

  /** @param {MacroRequest} request */
  replyTo(request) {
    const exchange = this.#call(request);
    let step = exchange.next();
    while (!step.done) step = exchange.next(step.value.now());
    return step.value;
  }

  /** @param {MacroRequest} request */
  async replyToAsync(request) {
    const exchange = this.#call(request);
    let step = exchange.next();
    while (!step.done) step = exchange.next(await step.value.later());
    return step.value;
  }

  close() {
    for (const thread of this.#threads.splice(0)) thread.release();
  }

  /**
   * @param {MacroRequest} request
   * @returns {Exchange<string>}
   */
  *#call(request) {
    const { host, run } = this.#job;
    const text = JSON.stringify({ ...request, define: host.describe(request) });
    for (let depth = 0; ; depth++) {
      if (depth === this.#threads.length) {
        /** @type {Thread} */
        const thread = yield { now: takeThread, later: takeThreadAsync };
        this.#threads.push(thread);
        thread.isReady ||= (yield* next(thread, performance.now() + START_LIMIT))?.type === 'ready';
        if (!thread.isReady) return this.#job.fail('it awaits, and no thread would start for it');
        thread.send({ type: 'job', lineage: run.lineage, env: { ...process.env } });
      }
      const reply = yield* this.#callOn(this.#threads[depth], text);
      if (typeof reply === 'string') return reply;
      if (reply.type !== 'error' || !reply.waits) return this.#job.finish(reply, request);
    }
  }

  /**
   * @param {Thread} thread
   * @param {string} request
   * @returns {Exchange<Reply | string>} Text is the failure of the whole job.
   */
  *#callOn(thread, request) {
    const { platform, timeout, fail } = this.#job;
    const deadline = performance.now() + timeout;
    thread.openCalls++;
    thread.send({ type: 'call', request });
    for (;;) {
      const message = yield* next(thread, deadline);
      if (!message) return fail();
      if (message.type === 'lost') return fail(`its thread has ended: ${message.reason}`);
      if (message.type === 'reply') {
        thread.openCalls--;
        thread.isIdle = message.isIdle;
        for (const file of message.required) platform.addDependency(file, null);
        return JSON.parse(message.reply);
      }
      if (message.type === 'platform') thread.send(this.#platformResult(message));
      if (message.type === 'query') {
        const value = yield* this.#answer(message.query);
        if (value === undefined || performance.now() > deadline) return fail();
        thread.send({ type: 'result', value });
      }
    }
  }

  /**
   * @param {string} query
   * @returns {Exchange<string | undefined>} Nothing if a nested call has failed the job.
   */
  *#answer(query) {
    const { host, run, serve, hasFailed } = this.#job;
    for (let text = query; ;) {
      const received = String(run.session.resume(text).message);
      const message = JSON.parse(received);
      if (message.type !== 'answer') {
        text = serve(message) ?? (yield* this.#call(message));
        if (hasFailed()) return undefined;
      } else if (typeof message.value?.procedure === 'number') {
        // The core describes a procedure once, to whichever host needs it first.
        message.value.define = host.describe(message.value);
        return JSON.stringify(message);
      } else {
        return received;
      }
    }
  }

  /**
   * @param {Extract<FromThread, { type: 'platform' }>} call
   * @returns {ToThread}
   */
  #platformResult({ method, inputs }) {
    try {
      return { type: 'result', value: /** @type {any} */ (this.#job.platform)[method](...inputs) };
    } catch (error) {
      const { name, message, code } = /** @type {NodeJS.ErrnoException} */ (error);
      return { type: 'result', failure: { name, message, code } };
    }
  }
}

module.exports = { Waiting };
