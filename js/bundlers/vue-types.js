// For `defineProps<Props>()`, Vue's compiler reads the file that declares `Props` from the disk.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { decode, readIfPresent } = require('../files/decode.js');
const { expandFile } = require('../files/expand.js');
const { isTypeScript } = require('../files/kinds.js');
const { fromWorkingFolder } = require('../files/options.js');

/**
 * @typedef {{ fileExists(file: string): boolean, readFile(file: string): string | undefined,
 *   realpath?(file: string): string }} Disk
 */

/** @type {Disk} */
const DISK = {
  fileExists: (file) => fs.existsSync(file) && fs.statSync(file).isFile(),
  readFile(file) {
    const bytes = readIfPresent(file);
    return bytes && decode(bytes, file).text;
  },
  realpath: (file) => (fs.existsSync(file) ? fs.realpathSync(file) : file),
};

/**
 * @param {{ options: { script?: { fs?: Disk } } }} api That of Vue's plugin.
 * @param {import('./options.js').PluginOptions} options
 */
function showExpansionsToVue(api, { modules, macroTimeout }) {
  const { script } = api.options;
  const disk = script?.fs ?? DISK;
  const settings = { macroTimeout, modules: fromWorkingFolder(modules) };
  /** @param {string} file */
  function readFile(file) {
    const text = disk.readFile(file);
    if (text === undefined || !isTypeScript(file)) return text;
    return expandFile({ text }, path.normalize(file), settings)?.code ?? text;
  }
  api.options = { ...api.options, script: { ...script, fs: { ...disk, readFile } } };
}

module.exports = { showExpansionsToVue };
