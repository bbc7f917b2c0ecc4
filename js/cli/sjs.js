#!/usr/bin/env node
// The command line: flags become a plan of tasks, one for each file, and the tasks are built.
// The exit status is 0 for success, 1 if a file failed and 2 if the command makes no sense.
'use strict';

const { HELP, UsageError, parseFlags } = require('./flags.js');

/** @param {string[]} args */
async function main(args) {
  const flags = parseFlags(args);
  if (flags.help) return void process.stdout.write(HELP);
  if (flags.version) return void console.log(require('../../package.json').version);

  for (const specifier of flags.readtables) loadReadtable(specifier);
  if (flags.watch) return require('./watch.js').watch(flags);
  const plan = require('./plan.js').makePlan(flags);
  const outcomes = await require('./build.js').build(plan.tasks, plan, flags);
  if (outcomes.some(({ failed }) => failed)) process.exitCode = 1;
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

process.stdout.on('error', (error) => {
  // The reader has had enough, as in `sjs big.js | head`.
  if (error.code !== 'EPIPE') console.error(`sjs: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? undefined : 1);
});

main(process.argv.slice(2)).catch((error) => {
  console.error(error instanceof UsageError ? `sjs: ${error.message}` : error);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
