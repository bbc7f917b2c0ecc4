// A program of the API has one checker, but the API's builder has several, as tsc does. So the
// builder checks a project, and emits it to memory.
//
// It does not say whether it got as far as the types. So it is given a configuration that adds a
// file with a type error: the canary.
'use strict';

const path = require('node:path');
const { isDeclaration } = require('../../checking/sources.js');
const { isInstalled, isSource } = require('../../files/kinds.js');
const { UNAVAILABLE } = require('./command.js');
const { withSources } = require('./origins.js');

/** @import { Session } from './session.js' */
/** @import { Diagnostic, Emission, Project } from './types.js' */

const MARK = '.sweet-tsc-check';
const CANARY = 'export const canary: 0 = 1;';
const NOT_ASSIGNABLE = 2322;

const NEEDS_PROGRAM = ['noCheck', 'listFiles', 'listFilesOnly', 'listEmittedFiles', ...UNAVAILABLE];

/** Only the command line has these. */
const NOT_IN_CONFIG = { project: undefined, watch: undefined, ignoreConfig: undefined };

/**
 * The command line's options as a configuration has them. Nothing if parsing may have changed one.
 * @param {Project} project
 */
function writtenOverrides({ overrides }) {
  const options = { ...overrides, ...NOT_IN_CONFIG };
  const isAsWritten = Object.entries(options).every(
    ([name, value]) =>
      name === 'checkers' || value === null || !['number', 'object'].includes(typeof value),
  );
  return isAsWritten ? options : undefined;
}

/**
 * The builder would build the references again.
 * @param {Project} project
 */
function needsProgram({ options, projectReferences = [], errors }) {
  const given = new Map(Object.entries(options));
  return (
    projectReferences.length + errors.length > 0 || NEEDS_PROGRAM.some((flag) => given.get(flag))
  );
}

/** @param {Project} project */
const declares = ({ options }) => Boolean(options.declaration || options.composite);

/**
 * What the builder is told in place of the project's own options. The canary is an error, after
 * which tsc would neither emit on some settings, nor look for problems in declarations.
 * @param {Project} project
 * @returns {object}
 */
function changedOptions(project) {
  const { noEmit, rootDir, composite, incremental, configFilePath = '' } = project.options;
  // Without output, a file may lie anywhere.
  const root = rootDir ?? (composite ? undefined : path.parse(configFilePath).root);
  const onlyDeclarations = { noEmit: false, emitDeclarationOnly: true, rootDir: root };
  return {
    noEmitOnError: false,
    tsBuildInfoFile: null,
    ...(incremental && { incremental: null }),
    ...(noEmit && declares(project) && onlyDeclarations),
  };
}

/**
 * A file with a problem in its declarations gets none.
 * @param {readonly string[]} files
 * @param {Emission['outputFiles']} outputs
 */
function hasAllDeclarations(files, outputs) {
  const declared = new Set(
    [...outputs].flatMap(([file, output]) => (isDeclaration(file) ? output.sourceFileName : [])),
  );
  const isOwn = (/** @type {string} */ file) => isSource(file) && !isInstalled(file);
  return files.filter(isOwn).every((file) => isDeclaration(file) || declared.has(file));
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
 * The type errors of a project, its outputs, and the files that were read for it. Nothing if it
 * needs a program, which it also does to tell other problems apart from those of types.
 * @param {Session} session
 * @param {Project} project
 */
function checkInParallel(session, project) {
  const { options, fileNames } = project;
  const overrides = writtenOverrides(project);
  const neighbour = fileNames.find((file) => !isDeclaration(file));
  if (!options.configFilePath || !overrides || !neighbour || needsProgram(project))
    return undefined;

  // Beside the real ones, they change no default that depends on a folder.
  const config = `${options.configFilePath}${MARK}.json`;
  const canary = `${neighbour}${MARK}.ts`;
  const changed = changedOptions(project);
  const settings = {
    extends: `./${path.basename(options.configFilePath)}`,
    compilerOptions: { ...overrides, ...changed },
    files: [...fileNames, canary],
    include: [],
  };
  const added = new Map([
    [config, JSON.stringify(settings)],
    [canary, CANARY],
  ]);
  const { result: all, files, written } = session.readingAlso(added, () => build(session, config));
  const typeErrors = all.filter(({ fileName }) => fileName !== canary);
  const isSound =
    all.some(({ fileName, code }) => fileName === canary && code === NOT_ASSIGNABLE) &&
    typeErrors.every((each) => each.fileName && !JSON.stringify(each).includes(MARK));
  if (!isSound) return undefined;

  for (const file of written.keys()) if (file.includes(MARK)) written.delete(file);
  const outputFiles = withSources(written, files, { ...options, ...changed });
  if (!outputFiles || (declares(project) && !hasAllDeclarations(files, outputFiles)))
    return undefined;
  return { typeErrors, files, outputFiles };
}

module.exports = { checkInParallel, declares };
