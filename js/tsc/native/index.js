// The adapter for TypeScript 7, whose tsc is a native program that cannot be shown other text.
// Projects with macros are checked through its API. Any other command goes to tsc itself.
'use strict';

const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { buildAll, clean } = require('./build.js');
const { UNAVAILABLE, parseCommand, projectsOf } = require('./command.js');
const { Report, errorsText } = require('./report.js');
const { Session } = require('./session.js');

/** @import { Command, Project } from './types.js' */

const POLLING_MS = 250;
const CLEAR_SCREEN = '\x1b[2J\x1b[3J\x1b[H';

/**
 * @param {string} root
 * @param {string[]} args
 */
function runTsc(root, args) {
  const tsc = path.join(root, 'bin', 'tsc');
  return spawnSync(process.execPath, [tsc, ...args], { stdio: 'inherit' }).status ?? 1;
}

/**
 * @param {Session} session
 * @param {Project[]} projects
 */
function hasMacros(session, projects) {
  const { sources } = session;
  if (projects.some(({ fileNames }) => fileNames.some((file) => sources.hasMacros(file))))
    return true;
  // They may still import a file that has some.
  for (const project of projects) session.programOf(project);
  return sources.views.length > 0;
}

/** @param {Project[]} projects */
function warnOfUnavailable(projects) {
  const given = projects.flatMap(({ options }) =>
    Object.entries(options).filter(([, value]) => value),
  );
  for (const flag of UNAVAILABLE.filter((each) => given.some(([name]) => name === each)))
    console.error(`sweet-tsc: on TypeScript 7, --${flag} has no effect in a project with macros.`);
}

/** @type {(command: Command, projects?: Project[]) => boolean | undefined} */
const prettyOf = ({ options, build }, projects) =>
  (build || !projects ? options : projects[0].options).pretty;

/**
 * @param {string} root
 * @param {string[]} args
 * @param {Command} command
 */
async function watch(root, args, command) {
  /** @type {Session | undefined} The last that got as far as the sources. */
  let last;
  for (;;) {
    const session = new Session(root);
    session.inputs.noteFolder(path.resolve('node_modules'));
    const projects = projectsOf(session, command);
    const report = new Report(session, prettyOf(command, projects));
    if (!(projects?.[0].options ?? command.options).preserveWatchOutput)
      process.stdout.write(CLEAR_SCREEN);
    report.status(
      last
        ? 'File change detected. Starting incremental compilation...'
        : 'Starting compilation in watch mode...',
    );
    if (projects) {
      buildAll(session, command, projects, report);
      report.summary();
      report.status(`Found ${errorsText(report.errors.length)}. Watching for file changes.`);
    } else {
      runTsc(
        root,
        args.filter((arg) => !/^--?w(?:atch)?$/i.test(arg)),
      );
      for (const file of last?.inputs.versions.keys() ?? []) session.inputs.note(file);
    }
    session.api.close();
    last = session;
    do await sleep(POLLING_MS);
    while (!session.inputs.haveChanged());
  }
}

/**
 * @param {Session} session
 * @param {Command} command
 * @param {Project[]} projects
 * @returns {number | undefined} The exit status, unless the rest is for tsc.
 */
function runOnce(session, command, projects) {
  if (command.build?.has('clean')) {
    if (!command.build.has('dry')) clean(session, projects);
    return undefined;
  }
  if (!hasMacros(session, projects)) return undefined;
  warnOfUnavailable(projects);
  const report = new Report(session, prettyOf(command, projects));
  const status = buildAll(session, command, projects, report);
  report.summary();
  return status;
}

/**
 * @param {string} root The folder of the package.
 * @param {string[]} args
 * @param {(reason: string) => void} refuse
 */
function run(root, args, refuse) {
  let session;
  try {
    session = new Session(root);
  } catch (error) {
    // Most often its binary, an optional dependency, has been left out.
    return refuse(
      `this project's TypeScript does not start. ${/** @type {Error} */ (error).message}`,
    );
  }
  const command = parseCommand(session, args);
  const projects = command && projectsOf(session, command);
  const watches = command?.options.watch && !command.build?.has('clean') && projects;
  const status = command && projects && !watches ? runOnce(session, command, projects) : undefined;
  session.api.close();
  if (command && watches) return void watch(root, args, command);
  // A macro may have left a timer running.
  const exit = () => process.exit(status ?? runTsc(root, args));
  process.stdout.write('', exit);
}

module.exports = { run };
