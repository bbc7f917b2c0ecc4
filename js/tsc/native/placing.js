// A program that is made from options knows no configuration file, so its problems with options and
// with the list of files point nowhere. One that is opened from that file has their places.
'use strict';

/** @import { Session } from './session.js' */
/** @import { Diagnostic, Project } from './types.js' */

/**
 * Only places and explanations are taken from there, since the command line has no say in it.
 * @param {readonly Diagnostic[]} diagnostics
 * @param {Session} session
 * @param {Project} project
 */
function placedInConfig(diagnostics, { api }, { options: { configFilePath } }) {
  if (diagnostics.length === 0 || !configFilePath) return diagnostics;
  const snapshot = api.createSnapshot({ openProjects: [configFilePath] });
  const placed =
    snapshot.getConfiguredProject(configFilePath)?.program.getProgramDiagnostics() ?? [];
  return diagnostics.flatMap((own) => {
    const same = placed.filter(({ code, text }) => code === own.code && text === own.text);
    return same.length > 0 ? same : own;
  });
}

module.exports = { placedInConfig };
