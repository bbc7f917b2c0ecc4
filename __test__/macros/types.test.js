'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const { expand } = require('./support.js');

/** What `tsc --strict` says of the expansion, with neither Node's types nor the DOM's. */
function typeErrors(source) {
  const { code } = expand(source, 'main.ts');
  const options = {
    strict: true, noEmit: true, noImplicitOverride: true, noUnusedLocals: true, skipLibCheck: true,
    target: ts.ScriptTarget.ES2020, module: ts.ModuleKind.ESNext, lib: ['lib.es2020.d.ts'], types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === 'main.ts' ? code : ts.sys.readFile(name));
  return ts.getPreEmitDiagnostics(ts.createProgram(['main.ts'], options, host)).map(({ messageText, start }) => {
    return `${ts.flattenDiagnosticMessageText(messageText, ' ')} at: ${code.slice(start, start + 60)}`;
  });
}

test('the expansion of every bundled macro has the types one would expect', () => {
  assert.deepEqual(typeErrors(fs.readFileSync(path.join(__dirname, 'fixtures/typed.ts'), 'utf8')), []);
});

test('type errors in the code given to a macro are still found', () => {
  const errors = typeErrors(`
    export function f(shape: { kind: "circle" }, text: string) {
      assert(text.lenght > 0);
      grammar { pair: /(key:x) y/ }.pair.parse(text)?.kye();
      return match (shape) { { kind: "cirlce" } => 1 };
    }`);
  assert.deepEqual(errors.map((error) => /lenght|kye|cirlce/.exec(error)?.[0] ?? error), ['lenght', 'kye', 'cirlce']);
});
