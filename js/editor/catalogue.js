// The macros that a file could import: those of the project, and of the packages that it lists.
'use strict';

const path = require('node:path');
const { isMacroModule } = require('../files/kinds.js');
const { packageOf } = require('../files/packages.js');

const { specifierOf } = require('./imports.js');

/** @import { NamedDefinition } from '../analysis/types.js' */
/** @import { Tokens } from './tokens.js' */
/** @import { Workspace } from './workspace.js' */

const BUNDLED = 'sweet-rs/macros';

/** @param {string} file */
function packagesFor(file) {
  try {
    const { root, manifest } = packageOf(file);
    const { dependencies, devDependencies } = /** @type {Record<string, object>} */ (manifest);
    const names = Object.keys({ ...dependencies, ...devDependencies });
    return { root, names, usesMacros: names.includes('sweet-rs') };
  } catch {
    // The manifest is being edited.
    return { root: path.dirname(file), names: [], usesMacros: false };
  }
}

class Catalogue {
  #workspace;
  /** @type {Map<string, boolean>} Whether each file of the project offers macros. */
  #offering = new Map();
  /** @type {Map<string, { names: string, offers: Map<string, NamedDefinition[]> }>} By root. */
  #packages = new Map();

  /** @param {Workspace} workspace */
  constructor(workspace) {
    this.#workspace = workspace;
    workspace.on('stale', (file) => this.#offering.delete(file));
  }

  /**
   * @param {Tokens} tokens Those of the importer.
   * @returns {{ specifier: string, macros: NamedDefinition[] }[]}
   */
  for(tokens) {
    const modules = this.#workspace.files.filter(
      (file) => file !== tokens.file && this.#offers(file),
    );
    const ours = modules.map((module) => ({
      specifier: specifierOf(tokens, module),
      macros: this.#workspace.viewOf(module)?.analysis.exports ?? [],
    }));
    const { root, names } = packagesFor(tokens.file);
    let known = this.#packages.get(root);
    if (known?.names !== names.join())
      this.#packages.set(root, (known = { names: names.join(), offers: new Map() }));
    const { offers } = known;
    const theirs = [BUNDLED, ...names].map((specifier) => {
      const macros = offers.get(specifier) ?? this.offeredBy(specifier, root);
      offers.set(specifier, macros);
      return { specifier, macros };
    });
    return [...ours, ...theirs];
  }

  /** @param {string} file */
  #offers(file) {
    const offers =
      this.#offering.get(file) ??
      (isMacroModule(file) || Boolean(this.#workspace.lastViewOf(file)?.analysis.exports.length));
    this.#offering.set(file, offers);
    return offers;
  }

  /**
   * @param {string} specifier
   * @param {string} folder That of the importer.
   */
  offeredBy(specifier, folder) {
    const source = `export * from ${JSON.stringify(specifier)};`;
    const { analysis } = this.#workspace.inspect(path.join(folder, '<catalogue>.sjs'), source);
    return analysis?.exports ?? [];
  }
}

module.exports = { Catalogue, packagesFor };
