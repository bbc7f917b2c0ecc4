#!/usr/bin/env node
// The command line: flags become a plan of tasks, one for each file, and the tasks are built.
// The exit status is 0 for success, 1 if a file failed and 2 if the command makes no sense.
'use strict';

const { begin, finish, writeOutput } = require('./exit.js');
const { HELP, UsageError, parseFlags } = require('./flags.js');

/**
 * @param {string[]} args
 * @returns {Promise<number | void>} The exit status, if it may not be 0.
 */
async function main(args) {
  const flags = parseFlags(args);
  if (flags.help) return writeOutput(HELP);
  if (flags.version) return writeOutput(`${require('../../package.json').version}\n`);

  for (const specifier of flags.readtables) loadReadtable(specifier);
  if (flags.watch) return require('./watch.js').watch(flags);
  const plan = require('./plan.js').makePlan(flags);
  const outcomes = await require('./build.js').build(plan.tasks, plan, flags);
  if (flags.metadata && !require('./effects.js').writeMetadata(flags.metadata, outcomes, plan))
    return 1;
  return outcomes.some(({ failed }) => failed) ? 1 : 0;
}

/** @param {string} specifier */
function loadReadtable(specifier) {
  try {
    const exported = require(require.resolve(specifier, { paths: [process.cwd()] }));
    require('../index.js').setReadtable(exported.default ?? exported);
  } catch (error) {
    throw new UsageError(
      `cannot load the readtable ${specifier}: ${/** @type {Error} */ (error).message.split('\n')[0]}`,
    );
  }
}

/** @param {unknown} error */
function report(error) {
  console.error(error instanceof UsageError ? `sjs: ${error.message}` : error);
  return error instanceof UsageError ? 2 : 1;
}

begin();
main(process.argv.slice(2))
  .catch(report)
  .then((status) => finish(status ?? 0));
