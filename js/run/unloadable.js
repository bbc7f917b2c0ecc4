// Modules that a macro asks for, and that Node's own loader cannot take.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const addon = require('../addon.js');
const { untilChanged } = require('./file-memo.js');
const { isInstalled } = require('./required.js');

/** @param {string} source */
const mayHaveTemplates = (source) => /#[{`]/.test(source);

/**
 * Node's message for a file that it cannot parse names none. Only for CommonJS does the stack.
 * @param {any} error
 * @param {string} required
 */
function withFileNamed(error, required) {
  if (error?.name !== 'SyntaxError' || error.diagnostics) return error;
  const [, file, line, code] = /^(.+):(\d+)\n(.*)\n/.exec(error.stack) ?? [];
  const isPlaced = Boolean(file) && path.isAbsolute(file);
  const isUnparsed = /^.*\n +at compileSourceTextModule /.test(error.stack);
  if (!isPlaced && !isUnparsed) return error;
  const message = mayHaveTemplates(isPlaced ? code : fs.readFileSync(required, 'utf8'))
    ? `${isPlaced ? file : required} has templates, which Node cannot load. Import it \`for syntax\`.`
    : `${error.message}, in ${isPlaced ? `${file}:${line}` : `${required} or a module that it imports`}`;
  return new SyntaxError(message, { cause: error });
}

/**
 * The format that Node holds an installed file to, if any.
 * @param {string} file
 * @returns {string | undefined}
 */
function installedFormat(file) {
  if (!file.endsWith('.js')) return file.endsWith('.mjs') ? 'module' : 'commonjs';
  for (let folder = path.dirname(file); isInstalled(folder); folder = path.dirname(folder)) {
    const manifest = path.join(folder, 'package.json');
    if (fs.existsSync(manifest)) return JSON.parse(fs.readFileSync(manifest, 'utf8').trim()).type;
  }
  return undefined;
}

/**
 * The host gives a module with templates the syntax of both formats, and so must run what `sjs` or
 * `sweet-tsc` wrote for one that does not keep to Node's.
 * @param {string} file
 * @param {string} source
 */
function isWrittenAgainstFormat(file, source) {
  if (source.includes('templatesV1 as $$templates')) return installedFormat(file) === 'commonjs';
  if (!source.includes('templatesV1: $$templates')) return false;
  return installedFormat(file) === 'module' || source.includes('import.meta');
}

/** Whether an installed script is known not to be for Node. It may have megabytes. */
const isForCore = untilChanged((file) => {
  const source = fs.readFileSync(file, 'utf8');
  return addon.offersMacros(file, source) || isWrittenAgainstFormat(file, source);
});

module.exports = { isForCore, mayHaveTemplates, withFileNamed };
