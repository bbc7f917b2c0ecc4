// The inside of the sandbox: runs a script, and reports what it logs and throws and when it ends.

import { Markup } from '../console/inspect.js';
import { createConsole, format } from '../console/methods.js';
import { watchPendingWork } from './pending.js';
import { SCRIPT_NAME, placeOfError, placesOfUncaught, watchThrows } from './thrown.js';

/** @import { RunMessage } from '../types.js' */

/** These are shown even when the console is full, so they have a limit of their own. */
const MAX_UNCAUGHT = 20;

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
  // The engine gives the exact place of a throw only if no promise catches it.
  const kind = /\bawait\b/.test(script) ? 'async' : '';
  // The inner function lets the program declare these names itself.
  const wrapped = `(exports, require) => (${kind} () => {\n${script}\n})()`;
  // The name comes first, since the engine reads no further than a syntax error.
  // oxlint-disable-next-line no-eval
  return (0, eval)(`//# sourceURL=${SCRIPT_NAME}\n${wrapped}`)({}, require);
}

self.onmessage = ({ data: script, ports: [port] }) => {
  const send = (/** @type {RunMessage} */ message) => port.postMessage(message);
  const { methods, droppedLines } = createConsole((line, error) => {
    const place = placeOfError(error);
    send({ type: 'line', line, places: place ? [place] : [] });
  });
  const pong = () => send({ type: 'pong', droppedLines: droppedLines() });
  port.onmessage = pong;

  // A worker that has closed answers no ping, and would be taken for an endless loop.
  Reflect.deleteProperty(self, 'close');
  const onReturn = watchPendingWork(script, (state) => send({ type: 'state', state }));
  watchThrows();
  Object.assign(console, methods);
  // The bundled `assert` looks at `process.env`.
  Object.assign(self, { React: { createElement, Fragment: '' }, process: { env: {} } });

  // From here on an error is the program's. An earlier one goes to the frame.
  let uncaught = 0;
  /** @type {(thrown: unknown, event: ErrorEvent | PromiseRejectionEvent) => void} */
  const report = (thrown, event) => {
    const text = format(['Uncaught', thrown]);
    if (++uncaught > MAX_UNCAUGHT) return methods.error?.(text);
    send({ type: 'line', line: { level: 'error', text }, places: placesOfUncaught(thrown, event) });
  };
  self.addEventListener('error', (event) => {
    event.preventDefault();
    report(event.error, event);
  });
  self.addEventListener('unhandledrejection', (event) => {
    event.preventDefault();
    report(event.reason, event);
  });

  // The time limit counts from here, since a busy browser may take longer to start a worker.
  pong();
  let result;
  try {
    result = execute(script);
  } finally {
    Promise.resolve(result).finally(onReturn);
  }
};
