// An instance of the WebAssembly core. wasm/src/ is the other half.

/** @import { Ask, Job, Reply, Report } from '../../../js/protocol/index.js' */
/** @import { Files } from './files.js' */

/** @typedef {(request: any, ask: Ask) => Reply} Handler */

/**
 * The core was cut short, by the end of the stack or by a fault. Its instance is of no further use.
 */
class Crash extends Error {}

export class Overflow extends Crash {
  message = 'This is nested too deeply for a browser.';
}

export class Core {
  /** @type {(string | null)[]} Arguments and results, in both directions. */
  #strings = [];
  /**
   * @type {Handler[]} Of the open jobs. A job may start another, to compile an import for syntax.
   */
  #handlers = [];
  /** @type {Crash | undefined} */
  #crash;
  /** @type {any} */
  #exports;

  /**
   * @param {WebAssembly.Module} wasm
   * @param {Files} files
   */
  constructor(wasm, files) {
    const strings = this.#strings;
    const host = {
      resolve: () => {
        const importer = this.#pop();
        strings.push(files.resolve(this.#pop(), importer));
      },
      read: () => strings.push(files.read(this.#pop())),
      call: (/** @type {number} */ server) => this.#call(server),
      panicked: () => {
        throw new Error(this.#pop());
      },
    };
    this.#exports = new WebAssembly.Instance(wasm, {
      host,
      strings: this.#stringImports(),
    }).exports;
  }

  #stringImports() {
    const encoder = new TextEncoder();
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    /** @type {(start: number, length: number) => Uint8Array} Pointers arrive signed. */
    const bytesAt = (start, length) =>
      new Uint8Array(this.#exports.memory.buffer, start >>> 0, length);
    let popped = new Uint8Array();
    return {
      /** @type {(start: number, length: number) => void} */
      push_bytes: (start, length) =>
        void this.#strings.push(start === 0 ? null : decoder.decode(bytesAt(start, length))),
      pop_length: () => {
        const text = this.#strings.pop();
        return text == null ? -1 : (popped = encoder.encode(text)).length;
      },
      copy_popped: (/** @type {number} */ start) => bytesAt(start, popped.length).set(popped),
    };
  }

  #pop() {
    return /** @type {string} */ (this.#strings.pop());
  }

  /**
   * @param {Job} job
   * @param {string} source
   * @param {Handler} handler
   * @returns {Report & { code?: string, sourceMap?: string }}
   */
  run(job, source, handler) {
    this.#handlers.push(handler);
    this.#strings.push(JSON.stringify(job), source);
    this.#enter(() => this.#exports.run());
    this.#handlers.pop();
    const [report, code, sourceMap] = this.#strings.splice(-3);
    return {
      ...JSON.parse(String(report)),
      code: code ?? undefined,
      sourceMap: sourceMap ?? undefined,
    };
  }

  /** @param {number} server */
  #call(server) {
    const handler = /** @type {Handler} */ (this.#handlers.at(-1));
    const reply = handler(JSON.parse(this.#pop()), (query) => {
      this.#strings.push(JSON.stringify(query));
      this.#enter(() => this.#exports.serve(server));
      return JSON.parse(this.#pop());
    });
    // A macro may have caught the crash of one of its queries.
    if (this.#crash) throw this.#crash;
    this.#strings.push(JSON.stringify(reply));
  }

  /** @param {() => void} call */
  #enter(call) {
    if (this.#crash) throw this.#crash;
    try {
      call();
    } catch (error) {
      const isOverflow = /call stack|too much recursion/.test(String(error));
      throw (this.#crash ??= isOverflow
        ? new Overflow()
        : new Crash(`The compiler crashed: ${error}`));
    }
  }
}
