// A program of the API has one checker, but the API's builder has several, as tsc does. So the
// builder checks a project of which nothing else is wanted.
//
// It does not say whether it got as far as the types. So it is given a configuration that adds a
// file with a type error: the canary.
'use strict';

const path = require('node:path');
const { isDeclaration } = require('../../checking/sources.js');
const { UNAVAILABLE } = require('./command.js');

/** @import { Session } from './session.js' */
/** @import { Diagnostic, Project } from './types.js' */

const MARK = '.sweet-tsc-check';
const CANARY = 'export const canary: 0 = 1;';
const NOT_ASSIGNABLE = 2322;

const NEEDS_PROGRAM = ['declaration', 'composite', 'noCheck', 'listFiles', 'listFilesOnly'];

/** Only the command line has these. */
const NOT_IN_CONFIG = { project: undefined, watch: undefined, ignoreConfig: undefined };

/**
 * The command line's options as a configuration has them. Nothing if parsing may have changed one.
 * @param {Project} project
 */
function writtenOverrides({ overrides }) {
  const options = { ...overrides, ...NOT_IN_CONFIG };
  const isAsWritten = Object.entries(options).every(
    ([name, value]) => name === 'checkers' || !['number', 'object'].includes(typeof value),
  );
  return isAsWritten ? options : undefined;
}

/** @param {Project} project */
function isOnlyChecked({ options, projectReferences = [], errors }) {
  const given = new Map(Object.entries(options));
  return (
    options.noEmit &&
    projectReferences.length + errors.length === 0 &&
    ![...NEEDS_PROGRAM, ...UNAVAILABLE].some((flag) => given.get(flag))
  );
}

/**
 * The API does not declare its builder. Should a later version have none or another, that finds no
 * canary, and a program takes over.
 * @param {Session} session
 * @param {string} config
 * @returns {Diagnostic[]}
 */
function build({ api }, config) {
  try {
    const options = { cwd: process.cwd(), force: true };
    return [
      .../** @type {any} */ (api).createBuildOrchestrator([config], options).build().diagnostics,
    ];
  } catch {
    return [];
  }
}

/**
 * The type errors of a project, and the files that were read for it. Nothing if it needs a program,
 * which it also does to tell apart the problems that come before those of types.
 * @param {Session} session
 * @param {Project} project
 */
function checkInParallel(session, project) {
  const { options, fileNames } = project;
  const overrides = writtenOverrides(project);
  const neighbour = fileNames.find((file) => !isDeclaration(file));
  if (!options.configFilePath || !overrides || !neighbour || !isOnlyChecked(project))
    return undefined;

  // Beside the real ones, they change no default that depends on a folder.
  const config = `${options.configFilePath}${MARK}.json`;
  const canary = `${neighbour}${MARK}.ts`;
  const settings = {
    extends: `./${path.basename(options.configFilePath)}`,
    compilerOptions: { ...overrides, incremental: false, tsBuildInfoFile: null },
    files: [...fileNames, canary],
    include: [],
  };
  const added = new Map([
    [config, JSON.stringify(settings)],
    [canary, CANARY],
  ]);
  const { result: all, files } = session.readingAlso(added, () => build(session, config));
  const typeErrors = all.filter(({ fileName }) => fileName !== canary);
  const isSound =
    all.some(({ fileName, code }) => fileName === canary && code === NOT_ASSIGNABLE) &&
    typeErrors.every((each) => each.fileName && !JSON.stringify(each).includes(MARK));
  return isSound ? { typeErrors, files } : undefined;
}

module.exports = { checkInParallel };
