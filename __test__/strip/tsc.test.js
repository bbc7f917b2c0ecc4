// Stripped TypeScript does what tsc's output does.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { inspect } = require('node:util');
const { parseSync } = require('oxc-parser');
const sweet = require('sweet-rs');
const ts = require('typescript');
const { valueOf } = require('../host/support.js');
const { randomStatements } = require('../random-code.js');

const byUs = (source) => sweet.compile(source, { filename: 'a.ts', stripTypes: true }).code;
const byTsc = (source) => ts.transpile(source, { target: ts.ScriptTarget.ESNext, alwaysStrict: true });

/** What the code gives to `log`. */
function printed(code) {
  const lines = [];
  const log = (...values) => lines.push(inspect(values, { depth: null }));
  new Function('log', `'use strict'; ${code}`)(log);
  assert.notEqual(lines.length, 0);
  return lines;
}

const programs = fs.readFileSync(path.join(__dirname, 'programs.txt'), 'utf8').split(/^=== /m).slice(1);
for (const program of programs) {
  const [title] = program.split('\n');
  const source = program.slice(title.length);

  describe(title, () => {
    test('with stripTypes', () => assert.deepEqual(printed(byUs(source)), printed(byTsc(source))));

    // An alias is a declaration of modules only.
    if (/^import/m.test(source)) return;
    test('at compile time', () => {
      const { code } = sweet.compile(`import { comptime } from "sweet-rs/macros";
        comptime {
          const lines = [];
          const log = (...values) => lines.push(require("node:util").inspect(values, { depth: null }));
          (() => { "use strict"; ${source} })();
          return lines;
        };`, { filename: path.join(__dirname, 'a.ts') });
      assert.deepEqual(valueOf(code.replace('export { };', '')), printed(byTsc(source)));
    });
  });
}

test('operators around assertions group as they do for tsc', () => {
  const operators = '+ - * / % ** << >> & | ^ == != >= && ||'.split(' ');
  // A type would take these for its own.
  const afterType = operators.filter((operator) => !['&', '|', '<<'].includes(operator));
  for (const assertion of ['as number', 'satisfies number', 'as const']) {
    const sums = operators.flatMap((first) => afterType.map((second) => `log(a ${first} b ${assertion} ${second} c);`));
    const source = `for (const [a, b, c] of [[7, 3, 2], [0, 2, 5]]) { ${sums.join('\n')} }`;
    assert.deepEqual(printed(byUs(source)), printed(byTsc(source)));
  }
});

test('random code keeps its tree, but for the types', () => {
  const ASSERTION = /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;
  const untyped = (node) => (ASSERTION.test(node?.type) ? untyped(node.expression) : node);
  const isCode = (node) => !/^(TSTypeAliasDeclaration|EmptyStatement)$/.test(node?.type);
  function shapeOf(code) {
    const { program, errors } = parseSync('a.ts', code, { preserveParens: false, sourceType: 'script' });
    if (errors.length > 0) return undefined;
    return JSON.stringify(program.body, (key, value) => {
      if (/^(start|end|typeArguments|superTypeArguments|returnType|directive)$/.test(key)) return undefined;
      return Array.isArray(value) ? value.filter(isCode) : untyped(value);
    });
  }

  const next = randomStatements(5, true);
  let tried = 0;
  for (let round = 0; round < 2000; round++) {
    const source = `async function* g() { ${next()} }`;
    const expected = shapeOf(source);
    if (!expected || source.includes('@')) continue;
    if (sweet.parse(source, { filename: 'a.ts', tolerant: true }).diagnostics.length > 0) continue;
    tried++;
    const code = byUs(source);
    assert.deepEqual(parseSync('a.js', code, { sourceType: 'script' }).errors, [], code);
    assert.equal(shapeOf(code), expected, `${source}\n${code}`);
  }
  assert.ok(tried > 1500, `only ${tried} programs were valid`);
});
