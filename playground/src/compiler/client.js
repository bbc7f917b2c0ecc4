// The page's side of the compiler's worker. One task runs at a time, and a newer request replaces a
// waiting one of its kind. A task that overruns or fails costs the worker; the next gets a new one.

import wasmUrl from '../../build/sweet-rs.wasm?url';

/** @import { Failure, Line, Tasks } from '../types.js' */

/** @typedef {{ parameters: unknown[], signal: AbortSignal, resolve: (result: any) => void }} Request */

const TIME_LIMIT_SECONDS = 5;
const OVERRAN = `The expansion was stopped after ${TIME_LIMIT_SECONDS} seconds. A macro may be running for ever.`;
/** How long an abandoned task may go on, since most end sooner than a new worker would start. */
const GRACE_MILLISECONDS = 300;

async function download() {
  const response = await fetch(wasmUrl);
  if (!response.ok) throw new Error(`${response.status} for ${wasmUrl}`);
  // Not `compileStreaming`, which needs the server to know the media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {Worker} worker
 * @param {unknown} message
 * @param {(line: Line) => void} [onLine]
 * @returns {Promise<unknown>}
 */
function exchange(worker, message, onLine) {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      if ('line' in data) onLine?.(data.line);
      else if ('error' in data) reject(new Error(data.error));
      else resolve(data.result);
    };
    worker.onerror = (event) => reject(new Error(event.message ?? 'its worker did not load'));
    worker.postMessage(message);
  });
}

/**
 * @param {Promise<unknown>} work
 * @param {AbortSignal} signal Cuts the time short.
 */
function withinTimeLimit(work, signal) {
  return new Promise((resolve, reject) => {
    const overrun = () => reject(new Error(OVERRAN));
    setTimeout(overrun, TIME_LIMIT_SECONDS * 1000);
    signal.addEventListener('abort', () => setTimeout(overrun, GRACE_MILLISECONDS));
    work.then(resolve, reject);
  });
}

export class Compiler {
  /** @type {Promise<WebAssembly.Module> | null} Null after a failure, so that it is tried again. */
  #wasm = null;
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Map<keyof Tasks, Request>} */
  #waiting = new Map();
  #isBusy = false;
  #interest = new AbortController();

  /** @param {(line: Line) => void} onLine Gets what macros log. */
  constructor(onLine) {
    this.onLine = onLine;
    // A head start. A failure is reported to the request that meets it.
    this.#load().catch(() => {});
  }

  /**
   * @template {keyof Tasks} Name
   * @param {Name} task
   * @param {Parameters<Tasks[Name]>} parameters
   * @returns {Promise<Awaited<ReturnType<Tasks[Name]>> | Failure | null>} Null if it was abandoned,
   *   or a newer request took its place.
   */
  request(task, ...parameters) {
    return new Promise((resolve) => {
      this.#waiting.get(task)?.resolve(null);
      this.#waiting.set(task, { parameters, signal: this.#interest.signal, resolve });
      if (!this.#isBusy) this.#work();
    });
  }

  /** Gives up on every request so far, so that an endless one does not hold up the next. */
  abandon() {
    this.#interest.abort();
    this.#interest = new AbortController();
  }

  async #work() {
    this.#isBusy = true;
    for (const [task, request] of this.#waiting) {
      this.#waiting.delete(task);
      const result = await this.#perform(task, request);
      request.resolve(request.signal.aborted ? null : result);
    }
    this.#isBusy = false;
  }

  /**
   * @param {string} task
   * @param {Request} request
   */
  async #perform(task, { parameters, signal }) {
    try {
      // Loading does not count against the limit, since the network may be slow.
      this.#worker ??= await this.#startWorker();
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      return { failure: `The compiler could not be loaded: ${message}`, isTransient: true };
    }
    if (signal.aborted) return null;
    try {
      const onLine = (/** @type {Line} */ line) => signal.aborted || this.onLine(line);
      return await withinTimeLimit(exchange(this.#worker, { task, parameters }, onLine), signal);
    } catch (error) {
      this.#worker.terminate();
      this.#worker = null;
      return { failure: /** @type {Error} */ (error).message };
    }
  }

  #load() {
    this.#wasm ??= download().catch((error) => {
      this.#wasm = null;
      throw error;
    });
    return this.#wasm;
  }

  async #startWorker() {
    const wasm = await this.#load();
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    try {
      await exchange(worker, { wasm });
    } catch (error) {
      worker.terminate();
      throw error;
    }
    return worker;
  }
}
