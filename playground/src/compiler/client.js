// The page's side of the compiler's worker. One task runs at a time, and a newer request replaces a
// waiting one of its kind. A task that overruns or crashes costs the worker; the next gets a new
// one.

import wasmUrl from '../../build/sweet-rs.wasm?url';

/** @import { Failure, Tasks } from '../types.js' */

const TIME_LIMIT_SECONDS = 5;
const OVERRAN = `The expansion was stopped after ${TIME_LIMIT_SECONDS} seconds. A macro may be running for ever.`;

async function loadWasm() {
  const response = await fetch(wasmUrl);
  if (!response.ok) throw new Error(`${response.status} for ${wasmUrl}`);
  // Not `compileStreaming`, which needs the server to know the media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {Worker} worker
 * @param {unknown} message
 * @returns {Promise<{ result: any, isBroken?: boolean }>}
 */
function exchange(worker, message) {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => reject(new Error(event.message ?? 'its worker did not load'));
    worker.postMessage(message);
  });
}

export class Compiler {
  #wasm = loadWasm();
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Map<keyof Tasks, { parameters: unknown[], resolve: (result: any) => void }>} */
  #waiting = new Map();
  #isBusy = false;

  /**
   * @template {keyof Tasks} Name
   * @param {Name} task
   * @param {Parameters<Tasks[Name]>} parameters
   * @returns {Promise<Awaited<ReturnType<Tasks[Name]>> | Failure | null>} Null if a newer request
   *   took its place.
   */
  request(task, ...parameters) {
    return new Promise((resolve) => {
      this.#waiting.get(task)?.resolve(null);
      this.#waiting.set(task, { parameters, resolve });
      if (!this.#isBusy) this.#work();
    });
  }

  async #work() {
    this.#isBusy = true;
    for (const [task, { parameters, resolve }] of this.#waiting) {
      this.#waiting.delete(task);
      const { result, isBroken } = await this.#perform(task, parameters).catch((error) => ({
        result: { failure: `The compiler could not run: ${error.message}` },
        isBroken: true,
      }));
      if (isBroken) {
        this.#worker?.terminate();
        this.#worker = null;
      }
      resolve(result);
    }
    this.#isBusy = false;
  }

  /**
   * @param {string} task
   * @param {unknown[]} parameters
   */
  async #perform(task, parameters) {
    // Loading does not count against the limit, since the network may be slow.
    if (!this.#worker) {
      this.#worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      const started = await exchange(this.#worker, { wasm: await this.#wasm });
      if (started.isBroken) return started;
    }
    let timer = 0;
    /** @type {ReturnType<typeof exchange>} */
    const overrun = new Promise((resolve) => {
      timer = window.setTimeout(resolve, TIME_LIMIT_SECONDS * 1000, {
        result: { failure: OVERRAN },
        isBroken: true,
      });
    });
    return Promise.race([exchange(this.#worker, { task, parameters }), overrun]).finally(() =>
      clearTimeout(timer),
    );
  }
}
