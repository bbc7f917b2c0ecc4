// The inside of the sandbox: a console that reports to the page, and JSX.

import { Markup, inspect } from './inspect.js';

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 10_000;

/** @param {MessagePort} port */
function connectConsole(port) {
  let lines = 0;
  /** @type {(level: string, values: unknown[]) => void} */
  const log = (level, values) => {
    if (++lines === MAX_LINES + 1)
      port.postMessage({ level: 'notice', text: `Only the first ${MAX_LINES} lines are shown.` });
    if (lines > MAX_LINES) return;
    const text = values
      .map((value) => (typeof value === 'string' ? value : inspect(value)))
      .join(' ');
    port.postMessage({
      level,
      text: text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text,
    });
  };
  for (const level of /** @type {const} */ ([
    'log',
    'info',
    'debug',
    'dir',
    'table',
    'warn',
    'error',
  ])) {
    console[level] = (/** @type {unknown[]} */ ...values) => log(level, values);
  }
  console.assert = (holds, ...values) => holds || log('error', ['Assertion failed', ...values]);
  return { log, isSilent: () => lines === 0 };
}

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
  // The inner function lets the program declare these names itself, and await at its top level.
  return new Function('exports', 'require', `return (async () => {${script}\n})()`)({}, require);
}

self.onmessage = async ({ data, ports: [port] }) => {
  const { log, isSilent } = connectConsole(port);
  const uncaught = (/** @type {unknown} */ error) => log('error', ['Uncaught', error]);
  port.onmessage = () => port.postMessage('pong');
  self.addEventListener('error', (event) => uncaught(event.error));
  self.addEventListener('unhandledrejection', (event) => uncaught(event.reason));
  // The bundled `assert` looks at `process.env`.
  Object.assign(self, { React: { createElement, Fragment: '' }, process: { env: {} } });
  try {
    await execute(data);
    if (isSilent())
      port.postMessage({ level: 'notice', text: 'The program ran to its end without logging.' });
  } catch (error) {
    uncaught(error);
  }
};
