// Modules that have templates and call the macro API.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const sweet = require('sweet-rs');
const { ROOT, caseMacro, check, makeProject, refuses } = require('./support.js');

const using = (from, call) => `import { build } from "${from}" for syntax;\n${caseMacro('($e:expr)', `return ${call};`)}`;
const optionsFor = (test, files) => ({ filename: path.join(makeProject(test, files), 'main.js') });

for (const [kind, call] of [['a macro', 'build(#{ $e })'], ['a macro that awaits', 'await build(#{ $e })']]) {
  describe(`a module that ${kind} imports for syntax`, () => {
    const macro = using('./build.js', call);

    it('has hygienic templates', (test) => {
      const options = optionsFor(test, { 'build.js': 'export function build(e) { letstx $e = e; return #{ ((n) => Math.max(n, $e))(1) }; }' });
      check(`${macro}const n = 7; ((Math) => m(n))(null)`, 7, options);
    });

    it('has the API, unless it has those names itself', (test) => {
      const options = optionsFor(test, {
        'build.js': 'import { toAst } from "./own.js"; const readFile = () => "variable"; export const build = (e) => #{ ${ [sourceText(e), toAst(), readFile()] } };',
        'own.js': 'export const toAst = () => "import";',
      });
      check(`${macro}m(a  + b)`, ['a  + b', 'import', 'variable'], options);
    });

    it('is where errors and maps point', (test) => {
      const options = optionsFor(test, { 'build.js': '// é\nexport const build = (e) => sourceText(e) === "bad" ? #{ 1 + * 2 } :\n  #{ report(${ e }) };' });
      const { file, line, column } = refuses(`${macro}m(bad)`, /\*/, options);
      assert.deepEqual([path.basename(file), line, column], ['build.js', 2, 62]);
      const { sourceMap } = sweet.compile(`${macro}m(1)`, { ...options, sourceMap: true });
      const place = originalPositionFor(new TraceMap(sourceMap), { line: 1, column: 0 });
      assert.deepEqual([path.basename(place.source), place.line, place.column], ['build.js', 3, 5]);
    });

    it('may be TypeScript, and serve a macro module', (test) => {
      const options = optionsFor(test, {
        'build.ts': 'import { sourceText as text, type Syntax } from "sweet-rs/macro-api"; export const build = (e: Syntax[]) => #{ (${ text(e) } as string) };',
        'lib.sjs': `${macro.replace('macro m', 'export macro m')} export const used = m(1);`,
      });
      for (const text of ['a', 'b']) check(`import { m } from "./lib.sjs"; m(${text})`, text, options);
    });

    it('may be a package that Node loads', (test) => {
      const options = optionsFor(test, {
        'node_modules/esm/package.json': '{ "type": "module", "exports": "./index.js" }',
        'node_modules/esm/index.js': 'import { makeValue, toAst } from "sweet-rs/macro-api"; export const build = (e) => makeValue(toAst(e).type, null);',
        'node_modules/cjs/index.js': 'const api = require("sweet-rs/macro-api"); exports.build = (e) => api.makeValue(api.toAst(e).type, null);',
      });
      for (const name of ['esm', 'cjs']) check(`${using(name, call)}m(a.b)`, 'MemberExpression', options);
    });
  });
}

describe('sweet-rs/macro-api', () => {
  it('has each function of its typings, which is an error outside a macro', async () => {
    check(`${caseMacro('', 'return #{ 1 };')}m`, 1);
    const api = await import('sweet-rs/macro-api');
    const typings = fs.readFileSync(path.join(ROOT, 'js/macro-api.d.ts'), 'utf8');
    for (const [, name] of typings.matchAll(/^export declare function (\w+)/gm))
      assert.throws(() => api[name](), new RegExp(`\`${name}\` can only be called while a macro runs`), `js/macro-api.js lacks ${name}`);
  });
});
