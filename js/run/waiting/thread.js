// The threads that awaiting macros run on, as a job sees them.
//
// A job has a thread to itself, so that a macro which never ends takes no other job with it, and an
// empty event loop shows that nothing can wake it. Threads are kept for later jobs, since one takes
// far longer to start than a compile does.
'use strict';

const path = require('node:path');
const { Worker } = require('node:worker_threads');
const { Line } = require('./line.js');

/** @import { FromThread, ToThread } from './types.js' */

/** So many are kept. Asynchronous jobs queue for one of them before they start another. */
const KEPT = 4;
/** While jobs queue, one more thread starts this often, since those at work may wait for them. */
const PATIENCE = 250;
/** How long the work that macros left running may go on. */
const GRACE = 10_000;
/** What a timer of Node's can hold. */
const LONGEST = 2 ** 31 - 1;

/** @type {Thread[]} */
const idle = [];
/** @type {((thread: Thread) => void)[]} */
const queue = [];
let taken = 0;
/** @type {NodeJS.Timeout | undefined} */
let opening;

class Thread {
  isReady = false;
  /** Whether its macros have left nothing running. */
  isIdle = true;
  /** The calls that it has not replied to. */
  openCalls = 0;
  /** @type {Line<ToThread, FromThread>} */
  #line;
  #worker;
  /** @type {((message?: FromThread) => void) | undefined} */
  #listener;
  /** @type {FromThread | undefined} */
  #loss;

  constructor() {
    const [near, far] = Line.ends();
    this.#line = new Line(near);
    // The program's preloads must not run again, but Yarn's is the only way to its packages.
    const env = process.versions.pnp ? process.env : { ...process.env, NODE_OPTIONS: '' };
    const options = { workerData: far, transferList: [far.port], execArgv: [], env };
    this.#worker = new Worker(path.join(__dirname, 'worker.js'), options)
      .on('error', (error) => this.#lose(String(error)))
      .on('exit', () => this.#lose('it exited'));
    this.#worker.unref();
    near.port.on('message', (message) => this.#isOutput(message) || this.#listener?.(message));
    near.port.unref();
  }

  /** @param {string} reason */
  #lose(reason) {
    this.#loss ??= { type: 'lost', reason };
    this.#listener?.(this.#loss);
    if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
  }

  /** @param {FromThread} message */
  #isOutput(message) {
    if (message.type === 'output') process[message.stream].write(message.chunk);
    return message.type === 'output';
  }

  /** @param {ToThread} message */
  send(message) {
    this.#line.send(message);
  }

  /**
   * @param {number} deadline On the clock of `performance`.
   * @returns {FromThread | undefined} Nothing if the time ran out.
   */
  receive(deadline) {
    for (;;) {
      const message = this.#loss ?? this.#line.receive(deadline);
      if (!message || !this.#isOutput(message)) return message;
      if (performance.now() > deadline) return undefined;
    }
  }

  /**
   * @param {number} deadline
   * @returns {Promise<FromThread | undefined>}
   */
  receiveAsync(deadline) {
    return new Promise((resolve) => {
      if (this.#loss) return resolve(this.#loss);
      // This thread may have been too busy to hear a message that came in time.
      const expire = () => this.#listener?.(this.receive(deadline));
      const timer = setTimeout(expire, Math.min(deadline - performance.now(), LONGEST));
      this.#listener = (message) => {
        this.#listener = undefined;
        clearTimeout(timer);
        resolve(message);
      };
    });
  }

  release() {
    taken--;
    if (!this.isReady || this.openCalls > 0 || this.#loss) {
      void this.#worker.terminate();
    } else if (this.isIdle && idle.length < KEPT) {
      idle.push(this);
    } else {
      this.send({ type: 'retire' });
      setTimeout(() => this.#worker.terminate(), GRACE).unref();
    }
    if (idle.length > 0 || taken < KEPT) admit();
  }
}

function takeThread() {
  const thread = idle.pop() ?? new Thread();
  taken++;
  return thread;
}

/** Serves the job that has queued longest. */
function admit() {
  clearTimeout(opening);
  queue.shift()?.(takeThread());
  opening = queue.length > 0 ? setTimeout(admit, PATIENCE) : undefined;
}

/** @returns {Promise<Thread>} */
async function takeThreadAsync() {
  if (idle.length > 0 || taken < KEPT) return takeThread();
  opening ??= setTimeout(admit, PATIENCE);
  return new Promise((resolve) => queue.push(resolve));
}

module.exports = { Thread, takeThread, takeThreadAsync };
