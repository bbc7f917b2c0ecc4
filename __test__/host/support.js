'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const sweet = require('sweet-rs');

const ROOT = path.join(__dirname, '..', '..');

/** A folder with those files and with sweet-rs installed, which lasts as long as the test. */
function makeProject(test, files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-rs-')));
  test.after(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  fs.mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  fs.symlinkSync(ROOT, path.join(folder, 'node_modules', 'sweet-rs'), 'junction');
  return folder;
}

/** The value of the last statement of some compiled code. */
function valueOf(code) {
  return new Function('code', 'return eval(code)')(code);
}

/** Compiles a program, runs it, and compares the value of its last statement. */
function check(source, expected, options) {
  const { code } = sweet.compile(source, { filename: 'main.js', ...options });
  assert.deepEqual(valueOf(code), expected);
  return code;
}

/** Gives the first diagnostic of a program that is refused with such a message. */
function refuses(source, pattern, options) {
  let diagnostic;
  assert.throws(() => sweet.compile(source, { filename: 'main.js', ...options }), (error) => {
    assert.ok(error instanceof SyntaxError, error);
    assert.match(error.message, pattern);
    [diagnostic] = error.diagnostics;
    return true;
  });
  return diagnostic;
}

/** A macro `m` of one case. */
const caseMacro = (pattern, body) => `macro m { case { _ ${pattern} } => { ${body} } }\n`;

module.exports = { ROOT, makeProject, valueOf, check, refuses, caseMacro };
