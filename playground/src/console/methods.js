// A `console` that turns calls into lines, for a running program and for macros alike.

import { inspect } from './inspect.js';

/** @import { Line } from '../types.js' */

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 10_000;

/** @param {unknown} value */
const plain = (value) => (typeof value === 'string' ? value : inspect(value));

/** @type {(convert: (value: any) => number) => (value: unknown) => string} */
const numeric = (convert) => (value) =>
  inspect(typeof value === 'bigint' ? value : typeof value === 'symbol' ? NaN : convert(value));

/** @param {unknown} value */
function json(value) {
  try {
    return JSON.stringify(value);
  } catch {
    return inspect(value);
  }
}

/** @type {Record<string, (value: unknown) => string>} */
const PLACEHOLDERS = {
  s: plain,
  d: numeric(Number),
  i: numeric(parseInt),
  f: numeric(parseFloat),
  j: json,
  o: (value) => inspect(value),
  O: (value) => inspect(value),
  c: () => '',
};

/**
 * The arguments of a call as one text.
 * @param {unknown[]} values
 */
export function format(values) {
  const [first, ...rest] = values;
  let used = 0;
  /** @type {(placeholder: string, letter: string) => string} */
  const fill = (placeholder, letter) => {
    if (letter === '%') return '%';
    return used < rest.length ? PLACEHOLDERS[letter](rest[used++]) : placeholder;
  };
  const isTemplate = typeof first === 'string' && rest.length > 0;
  const parts = isTemplate ? [first.replace(/%([sdifjoOc%])/g, fill), ...rest.slice(used)] : values;
  const text = parts.map(plain).join(' ');
  return text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text;
}

/**
 * @param {(line: Line, error?: Error) => void} emit Also gets the first error that the line shows.
 * @returns {{ methods: Partial<Console>, droppedLines: () => number }}
 */
export function createConsole(emit) {
  let lines = 0;
  let depth = 0;
  /** @type {Map<string, number>} */
  const counts = new Map();
  /** @type {Map<string, number>} */
  const startTimes = new Map();

  /** @type {(level: Line['level'], ...values: unknown[]) => void} */
  const write = (level, ...values) => {
    lines++;
    if (lines <= MAX_LINES) {
      const text = format(values).replace(/^/gm, '  '.repeat(depth));
      const error = values.find((value) => value instanceof Error);
      emit({ level, text }, error);
    } else if (lines === MAX_LINES + 1) {
      emit({ level: 'notice', text: `Only the first ${MAX_LINES} lines are shown.` });
    }
  };
  /** @type {(...values: unknown[]) => void} */
  const log = (...values) => write('log', ...values);
  /** @type {(level: Line['level'], label: string, values: unknown[]) => void} */
  const writeLabelled = (level, label, values) =>
    write(level, values.length > 0 ? `${label}: ${format(values)}` : label);

  /** @type {Console['group']} */
  const group = (...values) => {
    if (values.length > 0) log(...values);
    depth++;
  };
  /** @type {Console['timeLog']} */
  const timeLog = (label = 'default', ...values) => {
    const start = startTimes.get(label);
    if (start === undefined) write('warn', `No timer is named "${label}".`);
    else log('%s: %sms', label, (performance.now() - start).toFixed(1), ...values);
  };

  /** @type {Partial<Console>} */
  const methods = {
    log,
    info: log,
    debug: log,
    dirxml: log,
    dir: (value) => log(value),
    table: (/** @type {unknown} */ value) => log(value),
    warn: (...values) => write('warn', ...values),
    error: (...values) => write('error', ...values),
    trace: (...values) => writeLabelled('log', 'Trace', values),
    assert(holds, ...values) {
      if (!holds) writeLabelled('error', 'Assertion failed', values);
    },
    group,
    groupCollapsed: group,
    groupEnd() {
      depth = Math.max(depth - 1, 0);
    },
    count(label = 'default') {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log(`${label}: ${counts.get(label)}`);
    },
    countReset: (label = 'default') => void counts.delete(label),
    time: (label = 'default') => void startTimes.set(label, performance.now()),
    timeLog,
    timeEnd(label = 'default') {
      timeLog(label);
      startTimes.delete(label);
    },
  };
  return { methods, droppedLines: () => Math.max(lines - MAX_LINES, 0) };
}
