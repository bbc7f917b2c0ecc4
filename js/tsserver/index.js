// The tsserver plugin. A project's language service reads projections, and is wrapped in one whose
// positions are the sources'. tsserver itself keeps the sources, and knows nothing of this.
//
// It finds a plugin through `typesVersions` and not `exports`, so that entry names this file.
'use strict';

const { Service } = require('../editor/index.js');
const { completion } = require('./completion.js');
const { diagnostics } = require('./diagnostics.js');
const { edits } = require('./edits.js');
const { Host } = require('./host.js');
const { navigation } = require('./navigation.js');
const { references } = require('./references.js');
const { macroModulesOf } = require('./sjs.js');
const { structure } = require('./structure.js');

/** @import * as ts from 'typescript' */

/** Both a tsconfig.json and an editor may load the plugin, and from different copies. */
const IS_SERVED = Symbol.for('sweet-rs.tsserver');

/** The projects of a tsserver share their parsed files, and so must agree on the texts. */
const service = new Service();

/** @param {{ macroTimeout?: unknown } | undefined} config */
function configure(config) {
  const timeout = Number(config?.macroTimeout);
  if (timeout > 0) service.workspace.macroTimeout = timeout;
}

/** @type {ts.server.PluginModuleFactory} */
const plugin = ({ typescript }) => ({
  create(info) {
    const { project, languageService } = info;
    configure(info.config);
    if (IS_SERVED in project) return languageService;
    Object.assign(project, { [IS_SERVED]: true });
    const host = new Host(typescript, info, service);
    const features = [completion, diagnostics, edits, navigation, references, structure];
    /** @type {Record<string, Function>} */
    const methods = Object.assign({}, ...features.map((feature) => feature(host)));
    /** @type {Record<string, unknown>} */
    const wrapped = { ...languageService };
    for (const [name, method] of Object.entries(methods))
      wrapped[name] = (/** @type {unknown[]} */ ...args) => host.serve(name, () => method(...args));
    return /** @type {any} */ (wrapped);
  },
  getExternalFiles: (project, updateLevel) => macroModulesOf(typescript, project, updateLevel),
  onConfigurationChanged: configure,
});

module.exports = plugin;
