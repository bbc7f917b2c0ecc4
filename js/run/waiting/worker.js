// The thread that awaiting macros run on. It serves one job at a time, each with a host of its own.
'use strict';

const { setImmediate } = require('node:timers/promises');
const { workerData } = require('node:worker_threads');
const { COMPAT } = require('../../compat/index.js');
const { Host } = require('../../host/index.js');
const { errorReply } = require('../../protocol/errors.js');
const { callFromNowOn } = require('../calls.js');
const { NodePlatform } = require('../platform.js');
const { Line } = require('./line.js');

/** @import { Ask, Reply } from '../../protocol/index.js' */
/** @import { Lineage } from '../calls.js' */
/** @import { FromThread, ToThread } from './types.js' */

/** These give code and modules, which cannot cross threads. All others are the job's own. */
const LOCAL = ['constructor', 'evaluate', 'require', 'findModule', 'metaOf', 'dependencies'];
/** What is left of finished work, and this thread's own. */
const HARMLESS = ['CloseReq', 'Immediate', 'MessagePort'];

/** @type {Line<FromThread, ToThread>} */
const line = new Line(workerData);
/** @type {Job | undefined} */
let job;

class Job {
  /** @type {((thrown: unknown) => void) | undefined} Fails the call that is open. */
  interrupt;
  #platform = new NodePlatform(/** @type {any} */ ({ options: {} }));
  #host;
  #family;

  /** @param {Lineage} lineage */
  constructor(lineage) {
    for (const method of Object.getOwnPropertyNames(NodePlatform.prototype))
      if (!LOCAL.includes(method))
        /** @type {any} */ (this.#platform)[method] = (/** @type {unknown[]} */ ...inputs) =>
          this.#ask({ type: 'platform', method, inputs });
    this.#host = new Host(this.#platform, COMPAT);
    this.#family = lineage.family;
    callFromNowOn(lineage);
  }

  /** @param {string} request */
  async call(request) {
    /** @type {Promise<never>} */
    const interruption = new Promise((_, reject) => (this.interrupt = reject));
    // The event loop now runs dry unless the macro waits for something real.
    line.port.unref();
    const reply = await this.#host.handleAsync(JSON.parse(request), this.#query, (work) =>
      // Node tells of a rejection that nobody handles only after the current turn.
      Promise.race([work.finally(setImmediate), interruption]),
    );
    line.port.ref();
    this.interrupt = undefined;
    this.#send(reply);
  }

  /** @param {Reply} reply */
  #send(reply) {
    const { failure } = this.#family;
    let text;
    try {
      text = JSON.stringify(failure ? { type: 'error', message: failure, fatal: true } : reply);
    } catch {
      text = JSON.stringify(errorReply('its result is nested too deeply'));
    }
    const isIdle = process.getActiveResourcesInfo().every((kind) => HARMLESS.includes(kind));
    line.send({ type: 'reply', reply: text, required: this.#platform.dependencies(), isIdle });
  }

  /** @type {Ask} */
  #query = (query) => JSON.parse(this.#ask({ type: 'query', query: JSON.stringify(query) }));

  /**
   * Blocks, since the macro API is synchronous.
   * @param {FromThread} question
   * @returns {any}
   */
  #ask(question) {
    if (!this.interrupt) throw new Error('the macro has already returned');
    line.send(question);
    for (;;) {
      const message = line.receive(Infinity);
      if (message?.type === 'call')
        this.#send(this.#host.handle(JSON.parse(message.request), this.#query));
      if (message?.type !== 'result') continue;
      if (message.failure) throw Object.assign(new Error(), message.failure);
      return message.value;
    }
  }
}

/** @param {unknown} thrown */
function onStrayError(thrown) {
  if (job?.interrupt) job.interrupt(thrown);
  else console.error('A macro failed after it had returned:', thrown);
}

process.on('uncaughtException', onStrayError).on('unhandledRejection', onStrayError);
process.on('beforeExit', () => job?.interrupt?.('it awaits a promise that nothing can settle'));

// Node's own way out for a thread's output waits for an event loop that `compile` holds up.
for (const stream of /** @type {const} */ (['stdout', 'stderr'])) {
  process[stream]._writev = (chunks, done) => {
    for (const { chunk, encoding } of chunks) {
      const isText = typeof chunk === 'string' && /^utf-?8$/.test(encoding);
      line.send({ type: 'output', stream, chunk: isText ? chunk : Buffer.from(chunk, encoding) });
    }
    done();
  };
}

line.port.on('message', (/** @type {ToThread} */ message) => {
  if (message.type === 'call') void job?.call(message.request);
  if (message.type === 'retire') line.port.unref();
  if (message.type === 'job') {
    for (const name in process.env) delete process.env[name];
    Object.assign(process.env, message.env);
    job = new Job(message.lineage);
  }
});
line.send({ type: 'ready' });
