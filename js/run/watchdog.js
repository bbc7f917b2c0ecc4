// Stops JavaScript that runs too long. The stop is abrupt: no `catch` or `finally` on its way runs.
'use strict';

const vm = require('node:vm');

const DEFAULT_TIMEOUT = 10_000;
/** What a timer of Node's can hold. */
const LONGEST = 2 ** 31 - 1;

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
 * Each call starts a thread, so it is worth a good amount of work.
 * @param {number} milliseconds
 * @param {() => void} work
 */
function runsOutOfTime(milliseconds, work) {
  if (milliseconds > LONGEST) {
    work();
    return false;
  }
  runner ??= { script: new vm.Script('work()'), context: vm.createContext({ work }) };
  runner.context.work = work;
  try {
    runner.script.runInContext(runner.context, {
      timeout: Math.ceil(milliseconds),
      displayErrors: false,
    });
    return false;
  } catch (error) {
    if (/** @type {any} */ (error)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    forgetModulesCutShort();
    return true;
  } finally {
    runner.context.work = undefined;
  }
}

module.exports = { defaultTimeout, runsOutOfTime };
