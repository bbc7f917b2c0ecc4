// Makes an output folder that Node can run without sweet-rs.
//
// Expanded code imports a macro's helpers from the macro's module, which in an installed package is
// still unexpanded. Such a module is expanded too, into `_macros` in the output folder, and its
// importers are pointed there. Its own imports go on meaning the files that they meant.
// For TypeScript that imports it, `a.mts` beside `a.mjs` has the same code with its types.
'use strict';

const addon = require('../addon.js');
const { redirectImports, relativeSpecifier } = require('../files/imports.js');
const { isMacroModule, isRelative, isTypeScript } = require('../files/kinds.js');
const { expandedPath } = require('../files/packages.js');
const { realPath } = require('./disk.js');

/**
 * Gives the code with its imports redirected, and the tasks that make their targets.
 * @param {{ code: string, sourceMap?: string }} compiled
 * @param {import('./plan.js').Task & { output: string }} task
 * @param {import('./plan.js').Plan} plan
 * @param {string} outDir
 */
function linkPackages(compiled, task, plan, outDir) {
  /** @type {import('./plan.js').Task[]} */
  const needs = [];
  const keepsTypes = isTypeScript(task.output);
  /** @param {string} file */
  const outputOf = (file) => {
    const planned = plan.byInput.get(file)?.output;
    if (planned) return planned;
    const output = expandedPath(outDir, file);
    needs.push({ kind: 'package', input: file, output });
    if (keepsTypes && /\.[cm]?ts$/i.test(file))
      needs.push({ kind: 'package', input: file, output: output.replace(/js$/, 'ts') });
    return output;
  };

  const linked = redirectImports(compiled, task.output, (specifier) => {
    const isPackage = task.kind === 'package';
    if (!isPackage && isRelative(specifier)) return undefined;
    const file =
      addon.resolve(specifier, task.input) ??
      (specifier === 'sweet-rs/macros' ? require.resolve(specifier) : null);
    if (!file) return undefined;
    if (isMacroModule(file)) return relativeSpecifier(task.output, outputOf(file));
    const meansTheSame = !isPackage || addon.resolve(specifier, task.output) === file;
    if (meansTheSame) return undefined;
    const relative = relativeSpecifier(realPath(task.output), file);
    // TypeScript wants its own files named as it would emit them.
    return keepsTypes ? relative.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js') : relative;
  });
  return { ...linked, needs };
}

module.exports = { linkPackages };
