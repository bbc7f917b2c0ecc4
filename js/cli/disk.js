// Paths as the user sees them, and writes that never leave half a file.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

const TEMPORARY = '.sjs-partial';

/**
 * From the working directory, if the file is under it.
 * @param {string} file
 */
function shown(file) {
  const relative = path.relative(process.cwd(), file);
  return relative.split(path.sep)[0] === '..' ? file : relative || '.';
}

/**
 * Follows links as far as the path exists.
 * @param {string} file
 * @returns {string}
 */
function realPath(file) {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
}

/**
 * "src/a.js: no such file or directory", for an error from the system.
 * @param {unknown} error
 */
function explainFailure(error) {
  const { path: file, message } = /** @type {NodeJS.ErrnoException} */ (error);
  const cause = /^E[A-Z]+: ([^,]+)/.exec(message)?.[1];
  return file && cause ? `${shown(file)}: ${cause}` : message;
}

/**
 * Whoever reads `file` meanwhile sees all of the old content or all of the new.
 * @param {string} file
 * @param {string | Buffer} content
 * @param {boolean} [executable]
 */
function replaceFile(file, content, executable) {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a pipe must stay what it is, and a folder gets the system's own refusal.
  if (old && !old.isFile()) return fs.writeFileSync(file, content);
  const target = realPath(file);
  const temporary = path.join(path.dirname(target), `.${process.pid}${TEMPORARY}`);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  try {
    fs.writeFileSync(temporary, content, { mode: old?.mode ?? (executable ? 0o777 : 0o666) });
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw Object.assign(/** @type {Error} */ (error), { path: file });
  }
}

module.exports = { TEMPORARY, explainFailure, realPath, replaceFile, shown };
