// What VS Code loads into tsserver. It looks for plugins only in extensions, so this one hands each
// project over to that project's own `sweet-rs/tsserver`, and leaves alone any that has none.
'use strict';

const path = require('node:path');
const { resolveFrom } = require('./installation.js');

/** @import ts from 'typescript' */

const PLUGIN = 'sweet-rs/tsserver';

/**
 * A project without a configuration has the workspace's root for its folder, which in a monorepo
 * may lack what the open file's package has.
 * @param {ts.server.Project} project
 * @param {typeof ts} typescript
 */
function foldersOf(project, typescript) {
  const root = project.getCurrentDirectory();
  if (project.projectKind !== typescript.server.ProjectKind.Inferred) return [root];
  const { projectService } = project;
  const open = [...projectService.openFiles.keys()]
    .flatMap((file) => projectService.getScriptInfoForPath(file)?.fileName ?? [])
    .filter((file) => file.startsWith(`${root}/`));
  return [root, ...open.map((file) => path.dirname(file))];
}

/**
 * The plugin's entry in tsconfig.json, which VS Code's own TypeScript cannot follow by itself.
 * @param {ts.server.Project} project
 */
function settingsOf(project) {
  const plugins = /** @type {ts.PluginImport[]} */ (project.getCompilerOptions().plugins ?? []);
  return plugins.find(({ name }) => name === PLUGIN) ?? { name: PLUGIN };
}

/**
 * tsserver calls this once for each project.
 * @type {ts.server.PluginModuleFactory}
 */
module.exports = (modules) => {
  /** @type {ts.server.PluginModule | undefined} */
  let plugin;
  return {
    create(info) {
      const entry = foldersOf(info.project, modules.typescript)
        .map((folder) => resolveFrom(PLUGIN, folder))
        .find(Boolean);
      plugin = entry && require(entry)(modules);
      return plugin?.create({ ...info, config: settingsOf(info.project) }) ?? info.languageService;
    },
    getExternalFiles: (project, level) => plugin?.getExternalFiles?.(project, level) ?? [],
  };
};
