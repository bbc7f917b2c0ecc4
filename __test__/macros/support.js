'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const vm = require('node:vm');
const sweet = require('sweet-rs');

const IMPORT = 'import { assert, comptime, grammar, includeText, match, stringify, (|>) } from "sweet-rs/macros";\n';

/** Compiles a source that may use every bundled macro. Its lines count from 2. */
function expand(source, name = 'main.js') {
  return sweet.compile(IMPORT + source, { filename: path.join(__dirname, name) });
}

/** The value of the source's last statement. */
function evaluate(source) {
  return vm.runInThisContext(`"use strict"; {${expand(source).code}\n}`);
}

/** Asserts that the source is refused with that message, and that the error underlines `culprit`. */
function refuses(source, message, culprit) {
  assert.throws(() => expand(source), (error) => {
    assert.ok(error instanceof SyntaxError, error);
    const [{ message: said, file, line, column, endColumn }] = error.diagnostics;
    assert.match(said, message);
    assert.equal(path.basename(file), 'main.js');
    if (culprit !== undefined) assert.equal(source.split('\n')[line - 2].slice(column - 1, endColumn - 1), culprit);
    return true;
  });
}

module.exports = { evaluate, expand, refuses };
