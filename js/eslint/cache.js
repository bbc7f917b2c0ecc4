// What `--cache` must know besides a file's own text. ESLint's key has the version of each plugin.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Ledger } = require('../files/ledger.js');

/** That of the nearest `node_modules`, or else of the working folder. */
function projectLedger() {
  for (let folder = process.cwd(); ; folder = path.dirname(folder)) {
    const packages = path.join(folder, 'node_modules');
    if (fs.existsSync(packages)) return new Ledger(path.join(packages, '.cache'));
    if (folder === path.dirname(folder)) return new Ledger(path.resolve('node_modules/.cache'));
  }
}

module.exports = { projectLedger };
