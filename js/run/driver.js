// Serves the requests of one job until it ends, and holds each macro call to its time limit.
//
// The watchdog of a turn may also fire while the core is at work. That stops nothing, since
// JavaScript is only interrupted after the core's step has been stored, and a stored step is how the
// two cases are told apart.
'use strict';

const path = require('node:path');
const { pack, packQuery, unpack, words } = require('../protocol/packed.js');
const { inheritedLineage } = require('./calls.js');
const { Resolver, replyWith } = require('./resolver.js');

/** @import { Ask, Message, Reply, Step } from '../protocol/index.js' */
/** @import { Run } from './run.js' */

/** @typedef {Step & { request?: Message }} Stop With `request`, `message` need not be parsed. */
/** @typedef {Extract<Reply, { type: 'error' }>} ErrorReply */
/** @typedef {import('./waiting/index.js').MacroRequest} MacroRequest */

/**
 * A call from the pool costs this thread as much as compiling 3 kB does, so an asynchronous job
 * that makes one moves here. A source longer than this stays, since it would hold up the event
 * loop.
 */
const SMALL_SOURCE = 1 << 18;

/**
 * @param {string} message
 * @returns {ErrorReply}
 */
const fatal = (message) => ({ type: 'error', message, fatal: true });

const OVERFLOW = fatal('macro calls are nested too deeply');

/** Stands in for the reply to a call that belongs on a thread. It never reaches the core. */
const MOVED = fatal('it awaits');

/** @param {any} value */
const isPromise = (value) => typeof value?.then === 'function';

/** @type {(request: Message) => Stop} */
const stopAt = (request) => ({ message: '', request });

/** @type {(step: Stop) => any} */
const requestOf = ({ message, request }) => request ?? JSON.parse(String(message));

/** @type {typeof import('./hosting.js') | undefined} */
let hosting;

class Driver {
  #run;
  #resolver;
  /** As the core names the source in requests. */
  #file;
  /** @type {import('./hosting.js').Hosting | undefined} */
  #opened;
  /** @type {import('./waiting/index.js').Waiting | undefined} */
  #waiting;
  /**
   * @type {ErrorReply | undefined} Once a call is cut short the nesting is lost, and this answers
   *   everything.
   */
  #failure;

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
    this.#resolver = new Resolver(run.options.resolve);
    this.#file = run.options.filename ? path.resolve(run.options.filename) : null;
  }

  dependencies() {
    return this.#opened?.platform.dependencies() ?? [];
  }

  assets() {
    return this.#opened?.platform.assets.of(this.#file) ?? [];
  }

  /**
   * @param {Step} step A request.
   * @returns {Step} The report.
   */
  drive(step) {
    if (this.#run.pooled) step = this.#run.startOverHere();
    while (step.message != null) {
      const message = requestOf(step);
      const reply = this.#waitingFor(message)?.replyTo(message);
      if (reply) step = this.#run.session.resume(reply);
      else if (this.#runsMacro(message)) step = this.#hosting.takeTurnNow(this.#turnFor(message));
      else step = this.#answer(message);
    }
    return step;
  }

  close() {
    this.#waiting?.close();
  }

  /**
   * @param {Step} step A request.
   * @returns {Promise<Step>} The report.
   */
  async driveAsync(step) {
    const run = this.#run;
    while (step.message != null) {
      const message = requestOf(step);
      const waiting = this.#waitingFor(message);
      if (waiting) {
        const reply = await waiting.replyToAsync(message);
        step = run.pooled ? await run.resumeOnPool(reply) : run.session.resume(reply);
      } else if (message.type === 'resolve' && !this.#failure) {
        // Most answers are at hand, and a job that goes straight on finds its data still in cache.
        const answers = this.#resolver.answersTo(message);
        const settled = answers.some(isPromise) ? await Promise.all(answers) : answers;
        const reply = JSON.stringify(replyWith(settled));
        step = run.pooled ? await run.resumeOnPool(reply) : run.session.resume(reply);
      } else if (!run.pooled) {
        step = this.#runsMacro(message)
          ? await this.#hosting.takeTurn(this.#turnFor(message))
          : this.#answer(message);
      } else if (run.source.length <= SMALL_SOURCE) {
        step = run.startOverHere();
      } else {
        const reply = this.#replyInTime(message);
        if (reply) step = await run.resumeOnPool(reply);
      }
    }
    return step;
  }

  /** @param {Message} message One that runs no macro. */
  #answer(message) {
    return this.#run.session.resume(this.#toJson(this.#replyTo(message)));
  }

  /**
   * Serves a call, and those that follow it within a slice of time.
   * @param {Message} message
   * @returns {import('./turns.js').Turn<Step>}
   */
  #turnFor(message) {
    const { session, lineage } = this.#run;
    /** @type {Step | number | undefined} Stays undefined while a call is open. */
    let next;
    /** @param {() => boolean} isInSlice */
    const work = (isInSlice) => {
      for (;;) {
        const reply = this.#replyTo(message);
        if (reply === MOVED) return void (next = stopAt(message));
        const length = pack(reply);
        next =
          length > 0 ? session.resumePacked(words, length) : session.resume(this.#toJson(reply));
        if (typeof next !== 'number' && next.message == null) return;
        message = typeof next === 'number' ? unpack() : requestOf(next);
        // Another job may use the words before this one goes on.
        if (!isInSlice() || !this.#runsMacro(message)) return void (next = stopAt(message));
        next = undefined;
      }
    };
    const outcome = () =>
      typeof next === 'number' ? stopAt(unpack()) : (next ?? session.resume(this.#timeOut()));
    return { timeout: this.#hosting.timeout, lineage, work, outcome };
  }

  /**
   * @param {Message} message
   * @returns {string | undefined} Nothing for a call that belongs on a thread.
   */
  #replyInTime(message) {
    /** @type {string | undefined} */
    let json;
    const reply = () => (json = this.#textOfReplyTo(message));
    if (!this.#runsMacro(message)) return reply();
    return this.#hosting.runsOutOfTime(reply) ? this.#timeOut() : json;
  }

  /** @param {Message} message */
  #textOfReplyTo(message) {
    const reply = this.#replyTo(message);
    return reply === MOVED ? undefined : this.#toJson(reply);
  }

  /** @param {{ type: string, procedure?: number }} message */
  #waitingFor({ procedure }) {
    return !this.#failure && this.#waiting?.procedures.has(procedure) ? this.#waiting : undefined;
  }

  /** @param {MacroRequest} request */
  #move(request) {
    this.#waiting ??= new (require('./waiting/index.js').Waiting)({
      run: this.#run,
      host: this.#hosting.host,
      platform: this.#hosting.platform,
      timeout: this.#hosting.timeout,
      serve: (message) => this.#replyInTime(message),
      finish: (reply, call) => {
        if (reply.type === 'error' && reply.fatal)
          this.#run.lineage.family.failure ??= reply.message;
        return this.#toJson(this.#failure ?? this.#withFiles(reply, call));
      },
      hasFailed: () => this.#failure !== undefined,
      fail: (reason) =>
        reason ? this.#toJson((this.#failure ??= fatal(reason))) : this.#timeOut(),
    });
    this.#waiting.procedures.add(request.procedure);
    return MOVED;
  }

  /** @param {Message} message */
  #runsMacro({ type }) {
    return !this.#failure && type !== 'resolve' && type !== 'verify';
  }

  /** It is loaded before the first macro's time starts. */
  get #hosting() {
    hosting ??= require('./hosting.js');
    return (this.#opened ??= new hosting.Hosting(this.#run));
  }

  #timeOut() {
    this.#failure ??= fatal(
      `it ran for more than ${this.#hosting.timeout} ms; the option macroTimeout sets that limit`,
    );
    return this.#toJson(this.#failure);
  }

  /**
   * @param {Message} message
   * @returns {Reply}
   */
  #replyTo(message) {
    if (this.#failure || message.type === 'answer') return this.#failure ?? OVERFLOW;
    const reply = this.#handle(message);
    const { failure } = this.#run.lineage.family;
    if (failure) this.#failure ??= fatal(failure);
    return this.#failure ?? reply;
  }

  /** @param {Reply} reply */
  #toJson(reply) {
    try {
      return JSON.stringify(reply);
    } catch {
      return JSON.stringify(fatal('its result is nested too deeply'));
    }
  }

  /**
   * @param {Exclude<Message, { type: 'answer' }>} request
   * @returns {Reply}
   */
  #handle(request) {
    const { readtable, source } = this.#run;
    if (request.type === 'resolve') return replyWith(this.#resolver.answersTo(request));
    if (request.type === 'verify')
      return { type: 'value', value: this.#run.facts.adopt(request.facts) };
    if (request.type === 'readtable')
      return require('../compat/sweet07/reader.js').readEntry(
        /** @type {any} */ (readtable),
        source,
        request,
        this.#query,
      );

    if (request.define?.sharesWithAwaiting || this.#waitingFor(request)) return this.#move(request);
    const reply = this.#hosting.host.handle(request, this.#query);
    return reply.type === 'error' && reply.waits
      ? this.#move(request)
      : this.#withFiles(reply, request);
  }

  /**
   * The core keeps the other modules that it loads, and must know when they go stale. A call can
   * depend on what an earlier one left behind, so it is told of all files so far.
   * @param {Reply} reply
   * @param {MacroRequest} request
   * @returns {Reply}
   */
  #withFiles(reply, request) {
    const isInModule = request.file !== this.#file;
    const facts = isInModule && this.#run.facts.known();
    if (facts) this.#query({ type: 'assume', value: facts });
    return isInModule && reply.type !== 'error' ? { ...reply, files: this.dependencies() } : reply;
  }

  /** @type {Ask} */
  #query = (query) => {
    const { session, pooled } = this.#run;
    const length = pooled ? 0 : packQuery(query);
    const json = length > 0 ? undefined : JSON.stringify(query);
    if (this.#failure) return { failure: this.#failure.message };
    try {
      let step = json ? session.resume(json) : session.resumePacked(words, length);
      for (;;) {
        const message = typeof step === 'number' ? unpack() : requestOf(step);
        if (message.type === 'answer') return message;
        step = session.resume(
          this.#textOfReplyTo(message) ?? String(this.#waiting?.replyTo(message)),
        );
      }
    } catch (error) {
      // The core may be left with a request open. A macro that caught this must not reply to that
      // one.
      this.#failure ??= error instanceof RangeError ? OVERFLOW : fatal(String(error));
      throw error;
    }
  };
}

module.exports = { Driver, inheritedLineage };
