'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { describe, test } = require('node:test');
const { runInThisContext } = require('node:vm');
const { parseSync } = require('oxc-parser');
const sweet = require('..');

/** Plain data, without the fields named. */
function plain(tree, ...omitted) {
  const replacer = (key, value) => {
    if (omitted.includes(key)) return undefined;
    return typeof value === 'bigint' || value instanceof RegExp ? `${typeof value} ${value}` : value;
  };
  return JSON.parse(JSON.stringify(tree, replacer));
}

const reference = (source, filename) => parseSync(filename, source, { preserveParens: false }).program.body;

const SAMPLES = {
  'a.js': {
    literals: String.raw`x = [0x1f, 1_000.5e-1, 017, 09, 0b11n, 'a\n\x41\u{1F600}\101\
b', "\ud800", /[/]a/gi, null, true, , ...rest];`,
    templates: 'x = `a${b}\\n${`c`}`; tag`\\unicode ${1}\\01`;',
    directives: `'use strict'; function f() { "one"; 'two'; ('no'); 'nor this'; }`,
    operators: 'a = (b + c) * d ** -e ?? (f || g), h ? i++ : typeof j; k ||= (l, m); new (n())(); new o.p;',
    'optional chains': 'a?.b.c(d)?.[e]?.(); (a?.b).c; (a?.b)();',
    objects: 'x = { a, b: (1), [c]: 2, "d"() {}, get e() {}, set [f](v) {}, async *g() {}, ...h, class: 1 };',
    patterns: 'let { a, b = 1, c: [d, , ...e], [f]: g = 2, ...h } = i; [j.k, { l = 3 }] = m;',
    functions: 'async function* f(a, b = 1, ...c) { yield* await new.target; } x = async (y) => ({}); z = function () {};',
    classes: 'class A extends (B, C) { static #a = 1; [b]; accessor c; constructor() { super(); super.d; } static {} get #e() { return #a in this; } ; } x = class {};',
    statements: `a: for (var i = 0; ; ) { if (b) continue a; else break; } for (c in d); for (const e of f) debugger;
      do g(); while (h); while (i) {} switch (j) { case 1: k; default: } try { throw l; } catch { } finally { } with (m) n;`,
  },
  'a.jsx': {
    JSX: 'x = <a.b c="d\\n" e-f={g} h:i {...j}>k &amp; {/* l */}<>{...rest}{}</><N /></a.b>;',
  },
  'a.mjs': {
    modules: `import a, { b, c as d, "e" as f } from 'g' with { type: 'json' }; import * as h from 'i'; import 'j';
      export { a, b as default2 }; export * from 'k'; export * as l from 'm'; export const n = import('o', p), q = import.meta;
      export default class {} for await (r of s); { using t = u; await using v = w; }`,
  },
  'a.ts': {
    expressions: 'x = [a as T, b satisfies U, <V>c, d!, e?.f!.g, h<W>, i<X>(), [1] as const, <T,>(y?: T): y is T => y];',
    types: `type A<const T extends U = V> = [a: 1, b?: -2, ...c: string[]] | (B & C)[] | keyof typeof d.e | (() => void)
      | (T extends (infer U extends 1)[] ? \`a\${U}\` : import('m').N<T>) | { readonly [K in T as U]-?: T[K] } | (abstract new () => this);`,
    interfaces: 'interface A<in T> extends B<T>, C.D { a?: 1; readonly [b: string]: 2; c<U>(this: A): 3; get d(): 4; set d(e); (): 5; new (): 6; [f]: 7 }',
    classes: `abstract class A<T> extends B<T> implements C { constructor(private readonly a = 1, @d b?: T) {} abstract c(): void;
      declare e: 1; f!: 2; @g static override h?<U>(): void; static [i: string]: 3; protected abstract j?: 4; }`,
    declarations: `declare function f(a: 1): asserts a; const enum E { A, 'b' = 2 } namespace A.B.C { export let a!: 1; }
      declare module 'm'; declare global { } import type { T } from 't'; export import x = A.B; import y = require('y'); export type { T }; export = f;`,
  },
};

for (const [filename, samples] of Object.entries(SAMPLES)) {
  for (const [name, source] of Object.entries(samples)) {
    test(`parse agrees with oxc-parser on ${name} in ${filename}`, () => {
      assert.deepEqual(plain(sweet.parse(source, { filename }).body, 'loc'), plain(reference(source, filename)));
    });

    if (name === 'modules' || name === 'declarations') continue;
    test(`${name} in ${filename} survive toAst and a hole`, () => {
      const macro = 'macro same { case { _ { $body ... } } => { return #{ ${ toAst(#{ $body ... }) } }; } }';
      const { code } = sweet.compile(`${macro}\nsame { ${source} }`, { filename });
      assert.deepEqual(plain(reference(code, filename), 'start', 'end'), plain(reference(source, filename), 'start', 'end'));
    });
  }
}

describe('parse', () => {
  test('counts lines from 1 and columns in UTF-16 units', () => {
    const { expression } = sweet.parse('\n"😀" +\n  b', { filename: 'a.js' }).body[0];
    assert.deepEqual(expression.left.loc, { source: 'a.js', start: { line: 2, column: 0 }, end: { line: 2, column: 4 } });
    assert.deepEqual([expression.start, expression.end, expression.loc.end], [1, 11, { line: 3, column: 3 }]);
  });

  test('gives a forward range to a node whose parts a macro has swapped', () => {
    const source = 'macro flip { rule { ($a, $b) } => { $b - $a } }\nflip(x, y);';
    const { start, end, left, right } = sweet.parse(source).body[0].expression;
    assert.deepEqual([left, right].map((name) => source.slice(name.start, name.end)), ['y', 'x']);
    assert.equal(source.slice(start, end), 'y');
  });

  test('keeps a hashbang', () => {
    assert.deepEqual(plain(sweet.parse('#!node\na').hashbang, 'loc'), { type: 'Hashbang', value: 'node', start: 0, end: 6 });
  });

  test('under maxExpands gives the tree if the expansion ends, and else says why not', () => {
    const source = 'macro one { rule {} => { 1 } } export one; one; one;';
    for (const stepHygiene of [false, true]) assert.equal(sweet.parse(source, { maxExpands: 2, stepHygiene }).body.at(-1).expression.value, 1);
    assert.throws(() => sweet.parse(source, { maxExpands: 1 }), { name: 'RangeError', message: /did not finish.*maxExpands/ });
    assert.equal(sweet.compile('one;', { modules: [sweet.loadModule(source, { maxExpands: 1 })] }).code, '1;\n');
  });

  test('has error nodes for broken parts when tolerant', () => {
    const [broken, declaration] = sweet.parse('let = = 1;\nclass A {\n  a b c;\n  d() {}\n}', { tolerant: true }).body;
    assert.deepEqual([broken, ...declaration.body.body].map((node) => node.type), ['ErrorStatement', 'ErrorMember', 'MethodDefinition']);
    assert.match(broken.message, /expected/);
  });

  test('gives the same where code may not be made from text', () => {
    const source = SAMPLES['a.ts'].classes;
    const script = `console.log(JSON.stringify(require(process.argv[1]).parse(process.argv[2], { filename: 'a.ts' })))`;
    const printed = execFileSync(process.execPath, ['--disallow-code-generation-from-strings', '-e', script, require.resolve('..'), source]);
    assert.equal(String(printed).trim(), JSON.stringify(sweet.parse(source, { filename: 'a.ts' })));
  });

  test('shares no object between nodes, or between calls', () => {
    const seen = new Set();
    const visit = (value) => {
      if (typeof value !== 'object' || value === null) return;
      assert.ok(!seen.has(value));
      seen.add(value);
      Object.values(value).forEach(visit);
    };
    for (const _ of [1, 2]) visit(sweet.parse('f({ a }, [], []);', { filename: 'a.ts' }));
  });

  test('takes a sum of 20,000 terms', () => {
    let terms = 1;
    for (let node = sweet.parse(Array(20_000).fill('a').join(' + ')).body[0].expression; node.left; node = node.left) terms++;
    assert.equal(terms, 20_000);
  });
});

test('toAst gives a statement as itself, and a declaration still declares', () => {
  const macro = 'macro m { case { _ $s:stmt } => { const node = toAst(#{ $s }); return #{ types.push(${ node.type }); ${ node } }; } }';
  const { code } = sweet.compile(`{ ${macro}\nconst types = [];\nm function f() { return types; }\nm f(); }`);
  assert.deepEqual(runInThisContext(code), ['FunctionDeclaration', 'ExpressionStatement']);
});

describe('a node in a hole', () => {
  /** Runs `use`, where `m(e)` gives the node that `make` builds from `node`, the tree of `e`. */
  function run(make, use = 'm(0)') {
    const macro = `macro m { case { _ ($e:expr) } => {
      const node = toAst(#{ $e });
      const literal = (value) => ({ type: 'Literal', value });
      const made = ${make};
      return #{ ((a) => \${ made })('inner') };
    } }`;
    return runInThisContext(sweet.compile(`{ ${macro}\n${use} }`).code);
  }

  test('keeps its hygiene through any kind of copy', () => {
    const use = 'const a = 10; m(a * 2 - (1 + 2))';
    assert.equal(run('{ ...node, left: node.right, right: node.left }', use), -17);
    assert.equal(run('JSON.parse(JSON.stringify(node))', use), 17);
    assert.deepEqual(run('node', 'const a = 1; m({ a })'), { a: 1 });
  });

  test('gets the parentheses that its new shape needs', () => {
    assert.equal(run(`{ type: 'BinaryExpression', operator: '*', left: node, right: node }`, 'm(1 + 2)'), 9);
    assert.equal(run(`{ type: 'BinaryExpression', operator: '**', left: literal(-2), right: literal(2) }`), 4);
  });

  test('has the changed value of a literal, not its old spelling', () => {
    assert.equal(run('{ ...node, value: node.value + 1 }', 'm(0x10)'), 17);
    assert.equal(run(`(node.quasis[0].value.cooked = '\\\\n', node)`, 'm(`a`)'), '\\n');
  });

  test('may be a literal of any value', () => {
    const values = '[-0, NaN, -Infinity, -5n, null, false, /a\\/[/]/g]';
    assert.deepEqual(run(`{ type: 'ArrayExpression', elements: ${values}.map(literal) }`), runInThisContext(values));
  });

  test('never turns text into code', () => {
    const text = '"\'`${a}_0_\n';
    const spelled = JSON.stringify(text);
    assert.equal(run(`literal(${spelled})`), text);
    assert.equal(run(`{ type: 'Literal', value: 1, raw: 'a' }`), 1);
    assert.equal(run(`{ type: 'TemplateLiteral', expressions: [], quasis: [{ type: 'TemplateElement', value: { raw: ${spelled} } }] }`), text);
    assert.equal(run(`{ type: 'Literal', regex: { pattern: 'a/,a,/', flags: '' } }`).test('a/,a,/'), true);
    assert.throws(() => run(`{ type: 'Identifier', name: 'a, b' }`), /"a, b" is not a valid name/);
    assert.throws(() => run(`{ type: 'Identifier', name: 'this' }`), /"this" is a reserved word/);
    assert.throws(() => run(`{ ...node, operator: '+ f() +' }`, 'm(1 + 2)'), /is not a valid operator/);
  });

  test('is refused with a reason when it is malformed', () => {
    assert.throws(() => run(`{ type: 'CallExpression', arguments: [] }`), /CallExpression lacks one of its parts/);
    assert.throws(() => run(`{ type: 'ArrayExpression', elements: [1] }`), /must hold nodes/);
    assert.throws(() => run('(node.left = node)', 'm(1 + 2)'), /contains itself/);
    const nested = `Array(30_000).fill().reduce((inner) => ({ type: 'ArrayExpression', elements: [inner] }), node)`;
    assert.throws(() => run(nested), /this ArrayExpression node is nested too deeply/);
  });

  test('may be a sum of 20,000 terms', () => {
    assert.equal(run('node', `m(${Array(20_000).fill(1).join(' + ')})`), 20_000);
  });

  test('may be a chain of 5,000 calls', () => {
    assert.equal(run('sourceText(node).length', `m(a${'.b()'.repeat(5_000)})`), 1 + 4 * 5_000);
  });

  test('keeps an `else` from an inner `if`', () => {
    const branch = (test, consequent, alternate) => `{ type: 'IfStatement', test: literal(${test}), consequent: ${consequent}, alternate: ${alternate} }`;
    const [one, two] = [1, 2].map((value) => `{ type: 'ReturnStatement', argument: literal(${value}) }`);
    assert.equal(run(`{ type: 'BlockStatement', body: [${branch(false, branch(true, one, null), two)}] }`), 2);
  });

  test('may have the fields of an older TS-ESTree', () => {
    const [name, any] = [`{ type: 'Identifier', name: 'a' }`, `{ type: 'TSAnyKeyword' }`];
    const text = (node) => run(`sourceText(${node})`).replace(/\s+/g, ' ');
    assert.equal(text(`{ type: 'TSFunctionType', parameters: [${name}], typeAnnotation: { type: 'TSTypeAnnotation', typeAnnotation: ${any} } }`), '(a) => any');
    assert.match(text(`{ type: 'TSMappedType', typeParameter: { type: 'TSTypeParameter', name: 'K', constraint: ${any} } }`), /^{ ?\[K in any] ?}$/);
    assert.match(text(`{ type: 'TSEnumDeclaration', id: ${name}, members: [{ type: 'TSEnumMember', id: ${name} }] }`), /^enum a { ?a ?}$/);
  });

  test('may be a binding or a property name', () => {
    const macro = 'macro m { case { _ ($e:expr) } => { const { object, property } = toAst(#{ $e }); return #{ const ${ object } = Math.${ property }; }; } }';
    assert.equal(runInThisContext(sweet.compile(`{ ${macro}\nm(pi.PI)\npi }`).code), Math.PI);
  });
});
