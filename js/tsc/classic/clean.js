// Has `--build --clean` remove what is written beside tsc's outputs: assets and expanded packages.
// As tsc does for its own, it asks what a build of today's sources would write.
'use strict';

const { Outputs } = require('../outputs.js');

/** @import { ParsedCommandLine } from 'typescript' */
/** @import { Sources } from '../../checking/sources.js' */
/** @import { Compiler } from './compiler.js' */

/**
 * @param {Compiler} compiler
 * @param {Sources} sources
 * @param {ParsedCommandLine} project
 * @param {boolean} ignoresCase
 */
function addedOutputs(compiler, sources, project, ignoresCase) {
  const { options, fileNames } = project;
  /** @type {string[]} */
  const files = [];
  const outputs = new Outputs(sources, /** @type {{}} */ (options), (file) => {
    files.push(file.replaceAll('\\', '/'));
  });
  for (const input of fileNames) {
    const view = sources.viewOf(input);
    if (!view) continue;
    const output = options.outFile ?? compiler.getOutputJSFileName(input, project, ignoresCase);
    // The expansion has the imports of the JavaScript, so it can stand in for that.
    if (output) outputs.finish(output, view.text, [input], () => view.toRun?.text);
  }
  return files;
}

/**
 * @param {Compiler} compiler
 * @param {Sources} sources
 */
function cleanAddedOutputs(compiler, sources) {
  const { cleanWorker, getAllProjectOutputs } = compiler;
  // Only while it cleans, which is all that such a run does: a build asks for the same list.
  compiler.cleanWorker = (...args) => {
    compiler.getAllProjectOutputs = (project, ignoresCase) => [
      ...getAllProjectOutputs(project, ignoresCase),
      ...addedOutputs(compiler, sources, project, ignoresCase),
    ];
    return cleanWorker(...args);
  };
}

module.exports = { cleanAddedOutputs };
