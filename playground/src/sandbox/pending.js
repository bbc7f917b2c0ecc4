// Inside the sandbox: whether anything can still wake the program.
//
// A browser does not tell. Timers are counted here. Its other ways to call back are too many to
// count, and grow, so a program that touches any global but the quiet ones is never called finished.

/** @import { RunState } from '../types.js' */

/** The globals that start no work for later, or only work that is counted. */
const QUIET = new Set(
  `AggregateError Array ArrayBuffer AsyncDisposableStack BigInt Boolean DataView Date
  DisposableStack Error EvalError Function Intl Iterator JSON Map Math Number Object Promise Proxy
  RangeError ReferenceError Reflect RegExp Set String SuppressedError Symbol SyntaxError Temporal
  TypeError URIError WeakMap WeakRef WeakSet decodeURI decodeURIComponent encodeURI
  encodeURIComponent escape eval globalThis isFinite isNaN parseFloat parseInt unescape

  AbortController AbortSignal CustomEvent DOMException Event EventTarget Headers TextDecoder
  TextEncoder URL URLSearchParams atob btoa clearInterval clearTimeout console crypto performance
  queueMicrotask reportError self setInterval setTimeout structuredClone`.split(/\s+/),
);
const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

/**
 * Calls `onTouch` when the property is first read or written, and puts it back as it was.
 * @param {object} owner
 * @param {string} name
 * @param {() => void} onTouch
 */
function watchProperty(owner, name, onTouch) {
  const original = Object.getOwnPropertyDescriptor(owner, name);
  if (!original?.configurable) return;
  const touch = () => {
    Object.defineProperty(owner, name, original);
    onTouch();
  };
  Object.defineProperty(owner, name, {
    get() {
      touch();
      return Reflect.get(owner, name, this);
    },
    set(value) {
      touch();
      Reflect.set(owner, name, value, this);
    },
  });
}

/** @param {() => void} onTouch */
function watchOtherGlobals(onTouch) {
  for (let owner = self; owner !== EventTarget.prototype; owner = Object.getPrototypeOf(owner))
    for (const name of Object.getOwnPropertyNames(owner))
      if (!QUIET.has(name) && !TYPED_ARRAY.test(name)) watchProperty(owner, name, onTouch);
  // The one part of `crypto` that calls back. Only a sandbox that counts as secure has it.
  watchProperty(Object.getPrototypeOf(crypto), 'subtle', onTouch);
}

/**
 * @param {(work: unknown) => void} begin
 * @param {(work: unknown) => void} end
 */
function watchTimers(begin, end) {
  const { setTimeout, setInterval, clearTimeout } = self;
  /** @type {(start: Function, repeats: boolean) => (action: unknown, ...rest: any[]) => number} */
  const watched =
    (start, repeats) =>
    (action, delay, ...parameters) => {
      const id = start(() => {
        if (!repeats) end(id);
        if (typeof action === 'function') action.apply(self, parameters);
        // oxlint-disable-next-line no-eval
        else (0, eval)(String(action));
      }, delay);
      begin(id);
      return id;
    };
  const clear = (/** @type {number} */ id) => {
    clearTimeout(id);
    end(Number(id));
  };
  Object.assign(self, {
    setTimeout: watched(setTimeout, false),
    setInterval: watched(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
  });

  const { timeout } = AbortSignal;
  AbortSignal.timeout = (delay) => {
    const signal = timeout.call(AbortSignal, delay);
    begin(signal);
    signal.addEventListener('abort', () => end(signal));
    return signal;
  };
}

/**
 * @param {string} script
 * @param {(state: RunState) => void} onChange
 * @returns {() => void} To call when the script has come to its end.
 */
export function watchPendingWork(script, onChange) {
  const { setTimeout } = self;
  /** @type {Set<unknown>} */
  const pending = new Set([script]);
  // This alone reaches the browser without a global.
  let isCounted = !/\bimport\s*\(/.test(script);
  /** @type {RunState} */
  let shown = 'running';

  const update = () => {
    const atRest = isCounted ? 'finished' : 'may have ended';
    const state = pending.size > 0 ? 'running' : atRest;
    if (state !== shown) onChange((shown = state));
  };
  /** @param {unknown} work */
  const begin = (work) => {
    pending.add(work);
    update();
  };
  /** @param {unknown} work */
  const end = (work) => {
    // In a task of its own, after the promises that may begin the next.
    if (pending.delete(work)) setTimeout(update);
  };

  watchTimers(begin, end);
  watchOtherGlobals(() => (isCounted = false));
  return () => end(script);
}
