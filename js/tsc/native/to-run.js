// The JavaScript of the files whose macros gave the checker something else than they give to run.
'use strict';

/** @import { Problem } from '../../checking/types.js' */
/** @import { Session } from './session.js' */
/** @import { Emission, Project } from './types.js' */

/** With these, a program reads its own files and no other. */
const ALONE = { noResolve: true, noLib: true, lib: undefined, types: [] };

/**
 * Whether the check has shown that no file's JavaScript depends on another file. Without a
 * configuration, its place does.
 * @param {Project} project
 * @param {Problem[]} found
 */
const emitsFileByFile = ({ options }, found) =>
  Boolean((options.isolatedModules || options.verbatimModuleSyntax) && options.configFilePath) &&
  !options.emitDecoratorMetadata &&
  !options.noCheck &&
  found.length === 0;

/**
 * @param {Session} checked
 * @param {Project} project
 * @param {Emission} emission That of the checked code.
 * @param {Problem[]} found In the checked code.
 * @returns {Emission['outputFiles']}
 */
function emitToRun(checked, project, { outputFiles }, found) {
  const inputs = new Set([...outputFiles.values()].flatMap((each) => each.sourceFileName ?? []));
  const differing = [...inputs].filter((file) => checked.sources.viewOf(file)?.toRun);
  const needed = emitsFileByFile(project, found)
    ? { fileNames: differing, options: { ...project.options, ...ALONE } }
    : project;
  const session = checked.forRunning();
  try {
    return session.programOf(needed).getJavaScriptEmit(differing).outputFiles;
  } finally {
    session.api.close();
  }
}

module.exports = { emitToRun };
