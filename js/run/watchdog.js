// Stops JavaScript that runs too long. The stop is abrupt: no `catch` or `finally` on its way runs.
'use strict';

const vm = require('node:vm');
const addon = require('../addon.js');

const DEFAULT_TIMEOUT = 10_000;
/** What a timer of Node's can hold. */
const LONGEST = 2 ** 31 - 1;
/** Another runtime may have V8's names for functions that do something else. */
const IS_NODE = !process.versions.bun && !process.versions.deno;

/** @type {{ script: vm.Script, context: vm.Context } | undefined} */
let runner;

/**
 * To ask the inspector loads much of Node. In a process that has only just started, a debugger can
 * be there only if a flag or that very module has let it in.
 */
function isDebugging() {
  const { execArgv, env, features, moduleLoadList } = /** @type {any} */ (process);
  const mayBe =
    process.uptime() > 1 ||
    `${execArgv} ${env.NODE_OPTIONS}`.includes('inspect') ||
    moduleLoadList?.includes('NativeModule inspector') !== false;
  return mayBe && features.inspector && require('node:inspector').url() !== undefined;
}

/** A pause in a debugger is no reason to stop a macro. */
const defaultTimeout = () => (isDebugging() ? Infinity : DEFAULT_TIMEOUT);

function filesOnStack() {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFileName());
  try {
    return new Set(new Error().stack);
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** `require` has had no chance to. Those that are loading around the job will go on after it. */
function forgetModulesCutShort() {
  const running = filesOnStack();
  for (const [file, module] of Object.entries(require.cache))
    if (module?.loaded === false && !running.has(file)) delete require.cache[file];
}

/**
 * For a platform on which the addon cannot stop JavaScript. Each call starts a thread.
 * @param {number} timeout
 * @param {() => void} work
 */
function runsOutOfTimeInVm(timeout, work) {
  runner ??= { script: new vm.Script('work()'), context: vm.createContext({ work }) };
  runner.context.work = work;
  try {
    runner.script.runInContext(runner.context, { timeout, displayErrors: false });
    return false;
  } catch (error) {
    if (/** @type {any} */ (error)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return true;
  } finally {
    runner.context.work = undefined;
  }
}

/**
 * @param {number} milliseconds
 * @param {() => void} work
 */
function runsOutOfTime(milliseconds, work) {
  if (milliseconds > LONGEST) {
    work();
    return false;
  }
  const timeout = Math.ceil(milliseconds);
  const verdict = IS_NODE ? addon.runsOutOfTime(timeout, work) : null;
  const wasStopped = verdict ?? runsOutOfTimeInVm(timeout, work);
  if (wasStopped) forgetModulesCutShort();
  return wasStopped;
}

module.exports = { defaultTimeout, runsOutOfTime };
