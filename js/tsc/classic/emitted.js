// The JavaScript of the files whose macros gave the checker something else than they give to run.
// It comes from a second program, which shares every other file with the first.
'use strict';

/** @import { Program } from 'typescript' */
/** @import { Sources } from '../../checking/sources.js' */
/** @import { Compiler } from './compiler.js' */

/**
 * @param {Compiler} compiler
 * @param {Program} checked
 * @param {Sources} sources
 * @returns {Program}
 */
function programToRun(compiler, checked, sources) {
  const options = {
    ...checked.getCompilerOptions(),
    configFile: checked.getCompilerOptions().configFile,
    noEmitOnError: false,
  };
  const host = compiler.createCompilerHost(options);
  host.getSourceFile = (/** @type {string} */ name, /** @type {unknown} */ settings) => {
    const text = sources.viewOf(name)?.toRun?.text;
    if (text !== undefined) return compiler.createSourceFile(name, text, settings);
    const file = /** @type {any} */ (checked.getSourceFile(name));
    // A second copy of a package is a stand-in that belongs to its program.
    return file?.redirectInfo?.unredirected ?? file;
  };
  return compiler.createProgram({
    rootNames: checked.getRootFileNames(),
    projectReferences: checked.getProjectReferences(),
    options,
    host,
  });
}

/**
 * @param {Compiler} compiler
 * @param {Program} checked
 * @param {Sources} sources
 * @returns {(output: string, inputs: string[]) => string | undefined}
 */
function emitterToRun(compiler, checked, sources) {
  /** @type {Program | undefined} */
  let program;
  /** @type {Map<string, string>} */
  const texts = new Map();
  const ONLY_JAVASCRIPT = /** @type {any} */ (0);
  return (output, inputs) => {
    program ??= programToRun(compiler, checked, sources);
    const file = program.getCompilerOptions().outFile
      ? undefined
      : program.getSourceFile(inputs[0]);
    if (!texts.has(output))
      program.emit(file, (name, text) => texts.set(name, text), undefined, ONLY_JAVASCRIPT);
    return texts.get(output);
  };
}

module.exports = { emitterToRun };
