// Takes a command's projects in order, and checks those that have changed.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Status, check } = require('./check.js');
const { configAt } = require('./command.js');
const { Record } = require('./record.js');
const { shown } = require('./report.js');

/** @import { Report } from './report.js' */
/** @import { Session } from './session.js' */
/** @import { Command, Project } from './types.js' */

/**
 * @param {Session} session
 * @param {Command} command
 * @param {Project[]} projects
 * @param {Report} report
 * @returns {number} The exit status.
 */
function buildAll(session, { build }, projects, report) {
  let worst = Status.success;
  /** @type {Set<string>} */
  const failed = new Set();
  /** @param {string} text */
  const explain = (text) => build?.has('verbose') && report.status(text);

  for (const project of projects) {
    const { options, fileNames, projectReferences = [], errors } = project;
    if (build && fileNames.length === 0 && errors.length === 0) continue;
    const config = path.resolve(options.configFilePath ?? '');
    const record = new Record(session, project, Boolean(build));
    const isBlocked = projectReferences.some((each) =>
      failed.has(configAt(path.resolve(each.path))),
    );
    const mustRun =
      build?.has('force') || options.listFiles || options.listFilesOnly || errors.length > 0;

    if (isBlocked && build?.has('stopbuildonerrors')) {
      failed.add(config);
      explain(`Skipping build of project '${shown(config)}' because a dependency has errors`);
    } else if (!mustRun && record.isUpToDate()) {
      if (build?.has('dry')) report.status(`Project '${config}' is up to date`);
      else explain(`Project '${shown(config)}' is up to date`);
    } else if (build?.has('dry')) {
      report.status(`A non-dry build would build project '${config}'`);
    } else {
      explain(`Building project '${shown(config)}'...`);
      const outcome = check(session, project, report);
      if (!options.listFilesOnly) record.write(outcome);
      if (outcome.status !== Status.success) failed.add(config);
      worst = Math.max(worst, outcome.status);
    }
  }
  return worst;
}

/**
 * Removes the outputs that tsc knows nothing of, along with the others.
 * @param {Session} session
 * @param {Project[]} projects
 */
function clean(session, projects) {
  for (const project of projects)
    for (const file of new Record(session, project, true).files) fs.rmSync(file);
}

module.exports = { buildAll, clean };
