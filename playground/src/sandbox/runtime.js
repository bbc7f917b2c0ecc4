// The inside of the sandbox: runs a script, and reports what it logs and throws and when it ends.

import { Markup } from '../console/inspect.js';
import { createConsole, format } from '../console/methods.js';

/** @import { Position, RunMessage } from '../types.js' */

/** These are shown even when the console is full, so they have a limit of their own. */
const MAX_UNCAUGHT = 20;
const SCRIPT_NAME = 'playground-program.js';
const WRAPPER_LINES = 2;
const STACK_FRAME = new RegExp(`${SCRIPT_NAME}:(\\d+):(\\d+)`, 'g');

/**
 * Components are called at once, so that what is logged is plain markup.
 * @param {string | Function} tag
 * @param {object | null} props
 * @param {...unknown} children
 */
function createElement(tag, props, ...children) {
  if (typeof tag !== 'function') return new Markup(tag, props ?? {}, children);
  return tag(
    children.length === 0
      ? { ...props }
      : { ...props, children: children.length === 1 ? children[0] : children },
  );
}

/** @param {string} script */
function execute(script) {
  const require = (/** @type {string} */ specifier) => {
    throw new Error(`The playground has no module "${specifier}"`);
  };
  // A thrown value without a stack has a line only if no promise catches it.
  const kind = /\bawait\b/.test(script) ? 'async' : '';
  // The inner function lets the program declare these names itself.
  const wrapped = `(exports, require) => (${kind} () => {\n${script}\n})()`;
  // The name comes first, since the engine reads no further than a syntax error.
  // oxlint-disable-next-line no-eval
  return (0, eval)(`//# sourceURL=${SCRIPT_NAME}\n${wrapped}`)({}, require);
}

/**
 * The places in the script that led to a throw, innermost first.
 * @param {unknown} thrown
 * @param {ErrorEvent} [event]
 * @returns {Position[]}
 */
function framesOf(thrown, event) {
  const stack = thrown instanceof Error ? String(thrown.stack) : '';
  const frames = [...stack.matchAll(STACK_FRAME)].map(([, line, column]) => [+line, +column]);
  if (event?.filename === SCRIPT_NAME) frames.push([event.lineno, event.colno]);
  return frames.map(([line, column]) => ({ line: line - WRAPPER_LINES, column }));
}

/**
 * Watches the program's timers, which keep it alive.
 * @param {() => void} onIdle
 * @returns {() => void} Calls `onIdle` soon, unless a timer is waiting by then.
 */
function watchTimers(onIdle) {
  const { setTimeout, setInterval, clearTimeout } = self;
  const waiting = new Set();
  // In a task of its own, after the promises that may set the next timer.
  const check = () => void setTimeout(() => waiting.size === 0 && onIdle());

  /** @type {(start: Function, repeats: boolean) => (action: Function, ...rest: any[]) => number} */
  const watched =
    (start, repeats) =>
    (action, delay, ...parameters) => {
      const id = start(() => {
        if (!repeats) clear(id);
        action(...parameters);
      }, delay);
      waiting.add(id);
      return id;
    };
  const clear = (/** @type {number} */ id) => {
    clearTimeout(id);
    if (waiting.delete(id)) check();
  };
  Object.assign(self, {
    setTimeout: watched(setTimeout, false),
    setInterval: watched(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
  });
  return check;
}

self.onmessage = ({ data: script, ports: [port] }) => {
  const send = (/** @type {RunMessage} */ message) => port.postMessage(message);
  const { methods, droppedLines } = createConsole((line, error) =>
    send({ type: 'line', line, frames: framesOf(error) }),
  );
  port.onmessage = () => send({ type: 'pong', droppedLines: droppedLines() });

  let uncaught = 0;
  /** @type {(thrown: unknown, event?: ErrorEvent) => void} */
  const report = (thrown, event) => {
    const text = format(['Uncaught', thrown]);
    if (++uncaught > MAX_UNCAUGHT) return methods.error?.(text);
    send({ type: 'line', line: { level: 'error', text }, frames: framesOf(thrown, event) });
  };
  self.addEventListener('error', (event) => {
    event.preventDefault();
    report(event.error, event);
  });
  self.addEventListener('unhandledrejection', (event) => {
    event.preventDefault();
    report(event.reason);
  });

  Object.assign(console, methods);
  // The bundled `assert` looks at `process.env`.
  Object.assign(self, { React: { createElement, Fragment: '' }, process: { env: {} } });

  let hasReturned = false;
  const checkTimers = watchTimers(() => hasReturned && send({ type: 'finished' }));
  let result;
  try {
    result = execute(script);
  } finally {
    Promise.resolve(result).finally(() => {
      hasReturned = true;
      checkTimers();
    });
  }
};
