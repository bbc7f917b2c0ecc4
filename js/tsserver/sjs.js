// `.sjs` files in a tsserver project. They keep their own names there, since tsserver must find
// their sources. Only the resolver is shown `a.sjs.js`, which is what projections import.
'use strict';

const { checkedName, isManifest, manifestForChecker, sourceName } = require('../checking/names.js');

/** @import * as ts from 'typescript' */

/** @type {WeakMap<ts.server.Project, string[]>} */
const listed = new WeakMap();

/**
 * @param {typeof ts} typescript
 * @param {ts.LanguageServiceHost} host
 */
function resolveMacroModules(typescript, host) {
  const { getScriptKind, resolveModuleNameLiterals } = host;
  host.getScriptKind = (name) =>
    name.endsWith('.sjs') ? typescript.ScriptKind.JS : (getScriptKind?.call(host, name) ?? 0);
  if (!resolveModuleNameLiterals) return;

  /** @type {ts.ModuleResolutionHost} */
  const disk = {
    fileExists: (name) => host.fileExists(sourceName(name)),
    directoryExists: host.directoryExists?.bind(host),
    realpath: (name) => checkedName(host.realpath?.(sourceName(name)) ?? name),
    readFile(name) {
      const text = host.readFile(name);
      return text && isManifest(name) ? manifestForChecker(text) : text;
    },
  };
  host.resolveModuleNameLiterals = (literals, importer, reference, options, file, ...rest) =>
    resolveModuleNameLiterals
      .call(host, literals, importer, reference, options, file, ...rest)
      .map((resolution, index) => {
        const { text } = literals[index];
        if (resolution.resolvedModule || (text.startsWith('.') && sourceName(text) === text))
          return resolution;
        const mode = typescript.getModeForUsageLocation(file, literals[index], options);
        const { resolvedModule } = typescript.resolveModuleName(
          text,
          importer,
          options,
          disk,
          undefined,
          reference,
          mode,
        );
        if (!resolvedModule?.resolvedFileName.endsWith('.sjs.js')) return resolution;
        const resolvedFileName = sourceName(resolvedModule.resolvedFileName);
        return { resolvedModule: { ...resolvedModule, resolvedFileName } };
      });
}

/**
 * The `.sjs` files that a project's `include` covers.
 * @param {typeof ts} typescript
 * @param {ts.server.Project} project
 * @param {ts.ProgramUpdateLevel} updateLevel
 */
function macroModulesOf(typescript, project, updateLevel) {
  if (project.projectKind !== typescript.server.ProjectKind.Configured) return [];
  const known = listed.get(project);
  if (known && updateLevel === typescript.ProgramUpdateLevel.Update) return known;
  const config = typescript.readJsonConfigFile(project.getProjectName(), (name) =>
    project.readFile(name),
  );
  const { fileNames } = typescript.parseJsonSourceFileConfigFileContent(
    config,
    typescript.sys,
    project.getCurrentDirectory(),
    undefined,
    project.getProjectName(),
    undefined,
    [{ extension: '.sjs', isMixedContent: false, scriptKind: typescript.ScriptKind.Deferred }],
  );
  const files = fileNames.filter((name) => name.endsWith('.sjs'));
  listed.set(project, files);
  return files;
}

module.exports = { macroModulesOf, resolveMacroModules };
