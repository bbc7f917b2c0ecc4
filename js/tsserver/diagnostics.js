// Diagnostics. Those of macros come with the semantic ones, which only one of an editor's tsservers
// is asked for.
'use strict';

const path = require('node:path');
const { diagnosticMaker, problemOf } = require('../checking/classic.js');
const { MACRO_CODE, UNKNOWN_NAME } = require('../checking/problems.js');

/** @import * as ts from 'typescript' */
/** @import { Problem } from '../checking/types.js' */
/** @import { Host } from './host.js' */

/** @param {Host} host */
function diagnostics(host) {
  const { inner, service, workspace, project } = host;

  /**
   * @param {string} name
   * @param {ts.Diagnostic[]} found
   * @param {boolean} [areSemantic]
   */
  function translate(name, found, areSemantic = false) {
    /** @param {ts.Diagnostic} each A module that is imported for syntax has the macro API. */
    const concernsMacros = ({ code, relatedInformation = [] }) =>
      UNKNOWN_NAME.has(code) ||
      relatedInformation.some(({ file }) => file && host.viewOf(file.fileName));
    if (!host.viewOf(name) && !(path.isAbsolute(name) && found.some(concernsMacros))) return found;
    const file = path.resolve(name);
    const problems = found.map((original) => ({ ...problemOf(original), original }));
    const options = areSemantic ? /** @type {{}} */ (project.getCompilerOptions()) : undefined;
    /** @type {(Problem & { original?: ts.Diagnostic })[]} */
    const all = service.translate(file, problems, options);
    if (areSemantic) all.push(...service.macroProblems(file));
    const diagnosticOf = diagnosticMaker(workspace, /** @type {ts.Program} */ (inner.getProgram()));
    return all.map((problem) => ({
      ...problem.original,
      ...diagnosticOf(problem),
      ...(problem.code === MACRO_CODE && { source: 'sweet-rs' }),
    }));
  }

  /** @type {any} */
  const internal = inner;
  return {
    /** @param {string} name */
    getSyntacticDiagnostics: (name) => translate(name, inner.getSyntacticDiagnostics(name)),
    /** @param {string} name */
    getSemanticDiagnostics: (name) => translate(name, inner.getSemanticDiagnostics(name), true),
    /** @param {string} name */
    getSuggestionDiagnostics: (name) => translate(name, inner.getSuggestionDiagnostics(name)),
    /**
     * An early look at the visible part of a long file. The whole file's turn comes next.
     * @type {(name: string, ranges: ts.TextRange[]) => unknown}
     */
    getRegionSemanticDiagnostics: (name, ranges) =>
      host.viewOf(name) ? undefined : internal.getRegionSemanticDiagnostics(name, ranges),
  };
}

module.exports = { diagnostics };
