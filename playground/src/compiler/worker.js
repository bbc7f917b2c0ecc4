// Where compiles happen, so that the page can end one that does not. The first message brings the
// core.

import { createConsole } from '../console/methods.js';
import { filenameOf } from '../program.js';
import { Overflow } from './core.js';
import { createCompiler } from './index.js';
import { Recording } from './recording.js';
import { findRunaway } from './runaway.js';
import { makeRunnable } from './runnable.js';

/** @import { Job } from '../../../js/protocol/index.js' */
/** @import { Expansion, Line, Program, Tasks } from '../types.js' */
/** @import { Handler } from './core.js' */

const browserConsole = { ...console };

/** @type {ReturnType<typeof createCompiler>} */
let run;
/** Of the latest whole expansion. */
let recording = new Recording();

/** @param {Line} line */
function showLine(line) {
  postMessage({ line });
  browserConsole[line.level === 'notice' ? 'info' : line.level](line.text);
}

/**
 * @template Result
 * @param {() => Result} action
 */
function showingLogs(action) {
  Object.assign(console, createConsole(showLine).methods);
  try {
    return action();
  } finally {
    Object.assign(console, browserConsole);
  }
}

/**
 * @param {Program} program
 * @param {Omit<Job, 'cwd'>} job
 * @param {(live: Handler) => Handler} [intercept]
 * @returns {Expansion}
 */
function expand({ source, language }, job, intercept) {
  const { code, sourceMap, diagnostics, value, error } = run(
    source,
    { filename: filenameOf(language), indent: 2, sourceMap: true, ...job },
    intercept,
  );
  if (error === undefined)
    return { code, sourceMap, diagnostics, steps: /** @type {Expansion['steps']} */ (value ?? []) };
  if (diagnostics.length === 0) throw new Error(error);
  return { diagnostics, steps: [] };
}

/**
 * A first part of the latest whole expansion.
 * @param {Program} program
 * @param {Omit<Job, 'cwd'>} job
 */
function expandAgain(program, job) {
  return recording.replay((handler) => expand(program, job, () => handler)) ?? expand(program, job);
}

/**
 * @param {Program} program
 * @param {number} maxExpands
 */
function traceUpTo(program, maxExpands) {
  try {
    // Tolerant, or an error elsewhere would hide the steps.
    return expand(program, { task: 'trace', maxExpands, tolerant: true }).steps;
  } catch (error) {
    if (error instanceof Overflow) return null;
    throw error;
  }
}

/** @type {Tasks} */
const tasks = {
  expand(program) {
    recording = new Recording();
    try {
      return showingLogs(() =>
        expand(program, { task: 'trace' }, (live) => recording.record(live)),
      );
    } catch (error) {
      const runaway =
        error instanceof Overflow && findRunaway((limit) => traceUpTo(program, limit));
      if (!runaway) throw error;
      return { diagnostics: [runaway], steps: [] };
    }
  },

  expandStep(program, { from, to }, showMarks) {
    const upTo = (/** @type {number} */ maxExpands) =>
      expandAgain(program, { task: 'compile', maxExpands, stepHygiene: showMarks });
    return { before: from < to ? upTo(from) : undefined, after: upTo(to) };
  },

  makeRunnable,
};

self.onmessage = async ({ data: { wasm, task, parameters } }) => {
  try {
    if (wasm) run = createCompiler(wasm);
    postMessage({ result: task && (await /** @type {any} */ (tasks)[task](...parameters)) });
  } catch (error) {
    postMessage({ error: /** @type {Error} */ (error).message });
  }
};
