// Code that goes through `toAst` and back into a hole is the code that went in.
'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { parseSync } = require('oxc-parser');
const sweet = require('..');
const { caseMacro, check } = require('./host/support.js');
const { randomStatements } = require('./random-code.js');

const SAME = 'macro same { case { _ { $code ... } } => { return #{ ${ toAst(#{ $code ... }) } }; } };\n';

/** Without places and empty statements. */
function shapeOf(body) {
  return JSON.stringify(body, (key, value) => {
    if (/^(start|end|loc)$/.test(key)) return undefined;
    return Array.isArray(value) ? value.filter((node) => node?.type !== 'EmptyStatement') : value;
  });
}

const printed = (source, filename) => sweet.compile(source, { filename }).code;

/** The trip changes nothing in the output, but for white space. */
function survives(source, filename = 'a.js') {
  const [after, before] = [`${SAME}same {\n${source}\n}`, source].map((text) => printed(text, filename).replace(/\s+/g, ''));
  assert.equal(after, before);
}

test('`export =` is printed with its semicolon', () => {
  assert.equal(printed('// Why.\nexport = a; (b)();', 'a.cts'), '// Why.\nexport = a;\n(b)();\n');
  assert.match(printed('declare module "m" { export = a; }', 'a.ts'), /^  export = a;$/m);
  const source = 'macro give { rule { $a } => { export = $a; } }\ngive a\n[b].c();';
  assert.match(sweet.compile(source, { filename: 'a.cts', keepLayout: true }).code, /export = a;\s+\[b\]/);
});

describe('random code keeps its tree', () => {
  const inBody = (code) => `async function* g() { ${code} }`;
  const byOxc = (code, filename) => parseSync(filename, code, { preserveParens: false, sourceType: 'script' });

  for (const filename of ['a.js', 'a.ts']) {
    test(filename, () => {
      const next = randomStatements(17, filename === 'a.ts');
      const options = { filename, sourceType: 'script', tolerant: true };
      let tried = 0;
      for (let round = 0; round < 1000; round++) {
        const statement = next();
        const { program, errors } = byOxc(inBody(statement), filename);
        if (errors.length > 0 || sweet.parse(inBody(statement), options).diagnostics.length > 0) continue;
        tried++;
        assert.equal(shapeOf(sweet.parse(SAME + inBody(`same { ${statement} }`), options).body), shapeOf(sweet.parse(inBody(statement), options).body), statement);
        if (filename === 'a.js') assert.equal(shapeOf(byOxc(printed(SAME + inBody(`same { ${statement} }`), filename), filename).program.body), shapeOf(program.body), statement);
      }
      assert.ok(tried > 900, `only ${tried} programs were valid`);
    });
  }
});

describe('a directive', () => {
  const FUNCTION = caseMacro('{ $code ... }', 'return #{ (function () { ${ toAst(#{ $code ... }) }; return !this; })() };');

  test('stays one', () => check(`${FUNCTION}[m { "use strict"; }, m { "other"; 'use strict'; 1; }, m { "use strict" }]`, [true, true, true]));
  test('is not made of another string', () => check(`${FUNCTION}[m { ("use strict"); }, m { ("use strict") }, m { 1; "use strict"; }]`, [false, false, false]));
});

describe('a declaration that could be read as an expression declares', () => {
  test('let [', () => check(`${SAME}same { let [a, b] = [1, 2] }\na + b`, 3));
  test('a class with decorators', () => survives('@a.class @b(c) class A {}', 'a.ts'));
  test('using', () => survives('for (using a = b; ; ) break; for (await using c = d; ; ) break; for (using e of f);'));
});

describe('parentheses stay', () => {
  test('around a name that must not name a function', () => {
    check(`${SAME}var a, b, c; same { (a) = () => {}; [(b) = class {}] = []; c = () => {}; }\n[a.name, b.name, c.name]`, ['', '', 'c']);
  });
  test('around a name that would be a keyword', () => survives('(let)[a] = 1; for ((async) of a); for ((let) of a); for ((let).b of a);'));
  test('in a JSDoc cast', () => survives('a = /** @type {A} */ (/** @type {unknown} */ (b.c)); f(/** @satisfies {D} */ ({}));'));
  test('around a pure call that is called', () => survives('(/* @__PURE__ */ f())(); /* @__PURE__ */ g()();'));
  test('around a comment that needs its line', () => survives('function f() { return (\n// @ts-expect-error\na\n); }'));
  test('around the operand of an assertion', () => survives('x = [(a | b) as C, (a == b) satisfies D, [e] as const];', 'a.ts'));
});

describe('a template after the name of a macro', () => {
  test('may have any escape', () => {
    const macro = caseMacro('$text:template', 'const [{ value }] = toAst(#{ $text }).quasis; return #{ ${ [value.raw, value.cooked] } };');
    check(`${macro}m\`\\d\\u\\1\``, ['\\d\\u\\1', null]);
  });
  test('can be given a tag', () => check(`${caseMacro('$text:template', 'return #{ String.raw ${ toAst(#{ $text }) } };')}m\`\\u\${1}\\x\``, '\\u1\\x'));
});

describe('comments', () => {
  const SAMPLES = {
    'a.js': [
      '// first\na(); /* second */ b(/* third */ c, /* fourth */ d);',
      'x = {\n// key\na: /* value */ 1,\n/** method */\nb(/* parameter */ c) {},\n/* shorthand */ d };',
      'switch (a) {\n// case\ncase 1:\n// statement\nb();\n// default\ndefault: }',
      '// statement\n({ a } = b);',
      'a\n// link\n.b()\n// another\n.c();',
      'x = a + /* operand */ b + c + `${/* hole */ d}`; for (let /* name */ i = 0; ; ) import(/* chunk */ "e");',
    ],
    'a.ts': [
      'class A {\n// @ts-expect-error\nb: /* type */ number = /* @__PURE__ */ f();\n/** doc */\nc(): void {} }',
      'interface A {\n/** one */\na: 1;\n/** two */\nb(): 2; }\nenum B {\n// member\nC }',
    ],
    'a.jsx': ['x = /* element */ <a b={/* value */ c}>text{/* child */ d}</a>;'],
  };
  for (const [filename, sources] of Object.entries(SAMPLES)) {
    for (const source of sources) test(`keep their places in ${JSON.stringify(source.slice(0, 30))}`, () => survives(source, filename));
  }

  /** The output of `m(use)`, which gives the node that `make` builds from `node`. */
  const rebuilt = (make, use) => printed(`${caseMacro('($e:expr)', `const node = toAst(#{ $e }); return #{ \${ ${make} } };`)}x = m(${use});`, 'a.js');

  test('move with their nodes', () => {
    assert.match(rebuilt('{ ...node, elements: node.elements.toReversed() }', '[/* one */ 1, /* two */ 2]'), /two \*\/ 2,\s+\/\* one \*\/ 1/);
  });
  test('an annotation stays with its call', () => {
    assert.match(rebuilt('{ ...node, left: node.right, right: node.left }', '/* @__PURE__ */ f() + g()'), /= g\(\) \+ \/\* @__PURE__ \*\/ f\(\)/);
  });
  test('never become the text of an element', () => {
    const code = rebuilt('{ ...node.elements[0], children: [node.elements[1]] }', '[<a></a>, /* note */ <b />]');
    assert.match(code, /<a><b ?\/><\/a>/);
  });
  test('are no nodes to a walker', () => {
    assert.doesNotMatch(rebuilt('JSON.stringify(node, (key, value) => (key === "origin" ? undefined : value))', 'f(/* note */ a)'), /note/);
  });
});

describe('what a macro has matched', () => {
  const typeOf = (tokens) => caseMacro('($t:type)', `return #{ \${ toAst(${tokens}).type } };`);
  const TYPES = '[m(A | null), m({ a: 1 }), m(A<B>), m("a"), m(string), m(A)]';
  const NODES = ['TSUnionType', 'TSTypeLiteral', 'TSTypeReference', 'TSLiteralType', 'TSStringKeyword', 'TSTypeReference'];

  for (const filename of ['a.js', 'a.ts']) {
    test(`a type is a type in ${filename}, and stays one through a hole`, () => {
      check(typeOf('#{ $t }') + TYPES, NODES, { filename });
      check(typeOf('#{ ${ toAst(#{ $t }) } }') + TYPES, NODES, { filename });
      check(`${typeOf('#{ $t[] }')}m(A)`, 'TSArrayType', { filename });
      check(`${typeOf('#{ $t(1) }')}m(A)`, 'CallExpression', { filename });
    });
  }

  test('imports and exports make the trip', () => {
    survives('import a, { b as c } from "a"; export const d = a; export { c }; export default d; export * from "e";');
  });

  test('localExpand expands in and after them', () => {
    const macros = `macro two { rule {} => { 2 } }\n${caseMacro('{ $code ... }', 'return #{ ${ sourceText(localExpand(#{ $code ... })) } };')}`;
    check(`${macros}m { import a from "a"; export function f() { return two; } g(two); }.replace(/\\s/g, "")`, 'importafrom"a";exportfunctionf(){return2;}g(2);');
    check(`${macros}m { export const two = 1; }; (() => two)()`, 2);
    assert.throws(() => printed(`${macros}m { export macro a { rule {} => {} } let b; }`), /only be exported at the top level/);
  });
});

test('TypeScript reads comparisons that macros have joined as JavaScript does', () => {
  const JOIN = 'macro join { rule { $op ($a:expr; $b:expr) } => { ($a $op $b) } rule { ($e:expr (;) ...) } => { f($e (,) ...) } }\n';
  const OPERANDS = ['a', 'b.c', '(d)', '(e, f)', '`g`', '/h/', '1', '[i]', 'typeof j', 'k()', '-1'];
  const OPERATORS = ['<', '<', '>', '>', '>>', '|', '&', '&&', '+', ','];
  let seed = 17;
  const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
  const expression = (depth) => (depth === 0 || pick([0, 1, 2, 3]) === 0
    ? pick(OPERANDS)
    : `bare(join ${pick(OPERATORS)} (${expression(depth - 1)}; ${expression(depth - 1)}))`);
  const BARE = 'macro bare { case { _ ($e:expr) } => { return #{ ${ toAst(#{ $e }) } }; } }\n';
  const source = JOIN + BARE + Array.from({ length: 1500 }, () => `join (${expression(2)}; ${expression(2)}; ${expression(1)});`).join('\n');
  const [typed, plain] = ['a.ts', 'a.js'].map((filename) => printed(source, filename));
  assert.notEqual(typed, plain);
  const typeScript = parseSync('a.ts', typed, { preserveParens: false, astType: 'js' });
  assert.deepEqual(typeScript.errors, []);
  const javaScript = parseSync('a.js', plain, { preserveParens: false });
  const lines = typed.split('\n');
  typeScript.program.body.forEach((statement, index) => assert.equal(shapeOf(statement), shapeOf(javaScript.program.body[index]), lines[index]));
});
