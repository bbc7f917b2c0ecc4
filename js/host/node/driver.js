// Serves the requests of one job until it ends, and holds each macro call to its time limit.
//
// A watchdog is too dear to start for each call. So one covers all the calls that start within a short
// slice of time, and is set to the limit plus that slice: every call has at least its full time. It may
// also fire while the core is at work. That stops nothing, since JavaScript is only interrupted after
// the core's step has been stored, and a stored step is how the two cases are told apart.
'use strict';

const path = require('node:path');
const { answersTo, replyWith } = require('./resolver.js');

/** @import { Run } from './run.js' */
/** @import { Ask } from '../platform.js' */
/** @import { Message, Reply, Step } from '../protocol.js' */

const DEFAULT_TIMEOUT = 10_000;
const SLICE = 50;

/** @param {string} message */
const fatal = (message) => JSON.stringify({ type: 'error', message, fatal: true });

const OVERFLOW = fatal('macro calls are nested too deeply');

/** A pause in a debugger is no reason to stop a macro. */
const isDebugging = () => process.features.inspector && require('node:inspector').url() !== undefined;

class Driver {
  #run;
  /** As the core names the source in requests. */
  #file;
  /** @type {import('./platform.js').NodePlatform | undefined} */
  #platform;
  /** @type {import('../index.js').Host | undefined} */
  #host;
  /** @type {import('./watchdog.js').Watchdog | undefined} */
  #watchdog;
  #timeout = Infinity;
  /** @type {string | undefined} Once a call is cut short the nesting is lost, and this answers everything. */
  #failure;

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
    this.#file = run.options.filename ? path.resolve(run.options.filename) : null;
  }

  dependencies() {
    return this.#platform?.dependencies() ?? [];
  }

  /**
   * @param {Step} step A request.
   * @returns {Step} The report.
   */
  drive(step) {
    const { session } = this.#run;
    while (step.message != null) {
      let message = JSON.parse(step.message);
      if (!this.#needsWatching(message)) {
        step = session.resume(this.#replyTo(message));
        continue;
      }
      let open = step;
      const timedOut = this.#watch(this.#timeout + SLICE, () => {
        const closing = performance.now() + SLICE;
        for (;;) {
          step = session.resume(this.#replyTo(message));
          if (step.message == null) return;
          message = JSON.parse(step.message);
          if (performance.now() > closing || !this.#needsWatching(message)) return;
          open = step;
        }
      });
      if (timedOut && open === step) this.#timeOut();
    }
    return step;
  }

  /**
   * @param {Step} step A request.
   * @returns {Promise<Step>} The report.
   */
  async driveAsync(step) {
    while (step.message != null) {
      const message = JSON.parse(step.message);
      let reply;
      if (message.type === 'resolve' && !this.#failure) {
        reply = JSON.stringify(replyWith(await Promise.all(answersTo(this.#run.options.resolve, message))));
      } else if (!this.#needsWatching(message)) {
        reply = this.#replyTo(message);
      } else if (this.#watch(this.#timeout, () => (reply = this.#replyTo(message)))) {
        reply = this.#timeOut();
      }
      step = await this.#run.session.resumeAsync(reply);
    }
    return step;
  }

  /**
   * Also loads the host, which should not count towards the first macro's time.
   * @param {Message} message
   */
  #needsWatching(message) {
    if (this.#failure || message.type === 'resolve') return false;
    if (!this.#host) {
      this.#platform = new (require('./platform.js').NodePlatform)(this.#run);
      this.#host = new (require('../index.js').Host)(this.#platform);
      this.#timeout = this.#run.options.macroTimeout ?? (isDebugging() ? Infinity : DEFAULT_TIMEOUT);
    }
    return true;
  }

  /**
   * @param {number} milliseconds
   * @param {() => unknown} work
   */
  #watch(milliseconds, work) {
    this.#watchdog ??= new (require('./watchdog.js').Watchdog)();
    return this.#watchdog.run(milliseconds, work);
  }

  #timeOut() {
    return (this.#failure = fatal(`it ran for more than ${this.#timeout} ms; the option macroTimeout sets that limit`));
  }

  /**
   * @param {Message} message
   * @returns {string}
   */
  #replyTo(message) {
    if (this.#failure || message.type === 'answer') return this.#failure ?? OVERFLOW;
    const reply = this.#handle(message);
    try {
      return this.#failure ?? JSON.stringify(reply);
    } catch {
      return fatal('its result is nested too deeply');
    }
  }

  /**
   * @param {Exclude<Message, { type: 'answer' }>} request
   * @returns {Reply}
   */
  #handle(request) {
    const { readtable, source, options } = this.#run;
    if (request.type === 'resolve') return replyWith(answersTo(options.resolve, request));
    if (request.type === 'readtable') return require('../../sweet07/reader.js').readEntry(/** @type {any} */ (readtable), source, request, this.#query);

    const reply = /** @type {import('../index.js').Host} */ (this.#host).handle(request, this.#query);
    // The core keeps the other modules that it loads, and must know when they go stale. A call can
    // depend on what an earlier one left behind, so it is told of all files so far.
    const isInModule = request.file !== this.#file;
    return isInModule && reply.type !== 'error' ? { ...reply, files: this.dependencies() } : reply;
  }

  /** @type {Ask} */
  #query = (query) => {
    let text = JSON.stringify(query);
    if (this.#failure) return { failure: JSON.parse(this.#failure).message };
    try {
      for (;;) {
        const message = JSON.parse(String(this.#run.session.resume(text).message));
        if (message.type === 'answer') return message;
        text = this.#replyTo(message);
      }
    } catch (error) {
      // The core may be left with a request open. A macro that caught this must not reply to that one.
      this.#failure ??= error instanceof RangeError ? OVERFLOW : fatal(String(error));
      throw error;
    }
  };
}

module.exports = { Driver };
