// Which source each output is of. The builder only gives their paths, which mirror the sources'.
'use strict';

const path = require('node:path');
const { isDeclaration } = require('../../checking/sources.js');

/** @import { Emission, Project } from './types.js' */

/**
 * What a source has in common with its outputs: `a.mts`, `a.mjs.map` and `a.d.mts` all give `a.m`.
 * @type {(folder: string, file: string) => string}
 */
const stemOf = (folder, file) =>
  path.relative(folder, file).replace(/(?:\.d(?=\.[cm]?ts))?(\.[cm]?)[jt]sx?(?:\.map)?$/i, '$1');

/**
 * Gives nothing unless each output has just one source.
 * @param {Map<string, string>} written The text of each output.
 * @param {readonly string[]} files All that were read.
 * @param {Project['options']} options
 * @returns {Emission['outputFiles'] | undefined}
 */
function withSources(written, files, options) {
  const { configFilePath = '', rootDir = path.dirname(configFilePath) } = options;
  const { outDir = rootDir, declarationDir = outDir } = options;
  /** @type {Map<string, string[]>} */
  const byStem = new Map();
  for (const file of written.size > 0 ? files : []) {
    const stem = stemOf(rootDir, file);
    if (!isDeclaration(file)) byStem.set(stem, [...(byStem.get(stem) ?? []), file]);
  }
  const outputs = new Map();
  for (const [file, text] of written) {
    const folder = isDeclaration(file.replace(/\.map$/, '')) ? declarationDir : outDir;
    const sources = byStem.get(stemOf(folder, file));
    if (sources?.length !== 1) return undefined;
    outputs.set(file, { text, sourceFileName: sources[0] });
  }
  return outputs;
}

module.exports = { withSources };
