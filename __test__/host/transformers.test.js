'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const { check, makeProject, refuses } = require('./support.js');

/** So that syntax templates can be written in template literals: ‹a @{b}› is #`a ${b}`. */
const quoted = ({ raw }, ...values) => String.raw({ raw }, ...values).replaceAll('‹', '#`').replaceAll('›', '`').replaceAll('@{', '${');

describe('definitions', () => {
  it('syntaxrec sees itself, and syntax does not', () => {
    check(quoted`syntaxrec count = (ctx) => { const n = ctx.next().value.val(); return n ? ‹1 + count @{n - 1}› : ‹0›; }; count 3`, 3);
    check(quoted`const m = (n) => n + 1; { syntax m = (ctx) => ‹m(@{ctx.next().value})›; m 1 }`, 2);
  });

  it('a name may be a keyword or punctuation, also in an import', (test) => {
    const folder = makeProject(test, {
      'lib.js': quoted`'lang sweet.js'; export syntax debugger = () => ‹"stop"›; export syntax @ = () => ‹"at"›; export operator - left 13 = (a, b) => ‹@{a} + @{b}›;`,
    });
    check('import { debugger, @, - } from "./lib.js"; [debugger, @, 1 - 2]', ['stop', 'at', 3], { filename: path.join(folder, 'main.js') });
  });

  it('a value is made once in each compile', () => {
    const source = quoted`syntax next = (() => { let n = 0; return () => ‹@{n++}›; })(); [next, next]`;
    check(source, [0, 1]);
    check(source, [0, 1]);
  });

  it('a value that is no function is no macro', () => refuses('syntax m = Math.PI; m', /only a function/));

  it('operators have the precedence scale of sweet.js 3', () => {
    const operators = quoted`
      operator neg prefix 14 = (x) => ‹-@{x}›;
      operator squared postfix 15 = (x) => ‹@{x} * @{x}›;
      operator plus left 13 = (a, b) => ‹@{a} + @{b}›;
      operator ^^ right 15 = (a, b) => ‹Math.pow(@{a}, @{b})›;`;
    check(`${operators} [neg 2 + 5, 1 + 3 squared, 1 plus 2 * 3, 2 ^^ 3 ^^ 2]`, [3, 10, 7, 512]);
  });

  it('an operand has a type', () => {
    check(quoted`operator kind prefix 1 = (x) => ‹@{x.type}›; [kind a, kind a + 1, kind "s"]`, ['IdentifierExpression', 'BinaryExpression', 'LiteralStringExpression']);
  });

  it('both macro languages share their hygiene', () => {
    check(quoted`
      macro keep { rule { $x } => { ((tmp) => tmp + $x)(1) } }
      syntax m = (ctx) => ‹((tmp) => keep (tmp + @{ctx.next().value}))(10)›;
      const tmp = 100; m tmp`, 111);
  });
});

describe('the context', () => {
  it('gives items until its list ends', () => {
    check(quoted`syntax m = (ctx) => ‹@{[...ctx].map((item) => item.kind ?? item.value.val()).join()}, @{ctx.next().done}›; [m a 1 "s" (b)]`, ['a,1,s,parens', true]);
  });

  it('leaves what it does not take', () => check(quoted`syntax m = (ctx) => ‹@{ctx.next().value} *›; m 2 3 + 1`, 7));

  it('resets to a marker or to its start', () => {
    check(quoted`syntax m = (ctx) => {
      ctx.next();
      const marker = ctx.mark(), second = ctx.next().value;
      ctx.reset();
      const first = ctx.next().value;
      ctx.reset(marker);
      return ‹[@{first}, @{second}, @{ctx.next().value}]›;
    }; m 1 2`, [1, 2, 2]);
    refuses('syntax m = (ctx) => ctx.contextify(ctx.next().value).reset(ctx.mark()); m ()', /same context/);
  });

  it('knows the name of the use', () => check(quoted`syntax m = (ctx) => ‹@{ctx.name().fromIdentifier("it")}›; ((it) => m)(3)`, 3));

  it('contextify walks a delimiter, and a hole takes the rest of a context', () => {
    check(quoted`syntax m = (ctx) => { const inner = ctx.contextify(ctx.next().value); inner.next(); return ‹(() => { @{inner} })()›; };
      m { skipped let a = 1
        return a + 1 }`, 2);
    refuses('syntax m = (ctx) => ctx.contextify(ctx.next().value); m 1', /expected a delimiter/);
  });

  it('an expanded declaration declares in the scope where it is put', () => {
    check(quoted`syntax m = (ctx) => ‹@{ctx.expand("stmt").value}›; m let a = 4; a`, 4);
  });

  it('an operand may be the result of a macro', () => {
    check(quoted`macro id { rule { $x } => { $x } } syntax m = (ctx) => ‹[@{ctx.expand("LiteralNumericExpression").value}]›; m id 3`, [3]);
  });

  it('toAst takes a term', () => check(quoted`syntax m = (ctx) => ‹@{toAst(ctx.expand("stmt").value).type}›; m if (a) b;`, 'IfStatement'));

  it('an expanded expression stays grouped', () => check(quoted`syntax m = (ctx) => ‹2 * @{ctx.expand("expr").value}›; m 1 + 2`, 6));

  const productions = {
    Expression: ['a, b', 'BinaryExpression'],
    stmt: ['if (a) b; else c;', 'IfStatement'],
    TryStatement: ['try {} finally {}', 'TryFinallyStatement'],
    ForStatement: ['for (const of in a);', 'ForInStatement'],
    ForOfStatement: ['for (a of b in c);'],
    BlockStatement: ['{ a; }'],
    FunctionDeclaration: ['function f() {}'],
    VariableDeclarationStatement: ['let a = 1;'],
    IdentifierExpression: ['a', undefined, '+ b'],
    LiteralNumericExpression: ['1', undefined, '* 2'],
    FunctionExpression: ['function () {}', undefined, '(1)'],
    NewExpression: ['new a.B(1)', undefined, '.c'],
    ArrowExpression: ['(a) => a'],
    CallExpression: ['a.b(c)'],
    StaticMemberExpression: ['a[0].b'],
    ComputedMemberExpression: ['a.b[0]'],
    CompoundAssignmentExpression: ['a += 1'],
  };
  for (const [name, [text, type = name, rest = '']] of Object.entries(productions)) {
    it(`expands ${name}`, () => {
      check(quoted`syntax m = (ctx) => {
        const inner = ctx.contextify(ctx.next().value);
        return ‹[@{inner.expand("${name}").value.type}, @{[...inner].length > 0}]›;
      }; m { ${text} ${rest} }`, [type, rest !== '']);
    });
  }

  it('refuses another production at its token', () => {
    assert.equal(refuses('syntax m = (ctx) => ctx.expand("IdentifierExpression").value;\nm 1', /expected IdentifierExpression/).column, 3);
    refuses('syntax m = (ctx) => ctx.expand("Nonsense"); m 1', /"Nonsense"/);
  });
});

describe('syntax templates', () => {
  it('are immutable lists', () => {
    check(quoted`syntax m = () => {
      const list = ‹1 2›;
      const longer = list.push(list.get(0)).concat(‹4›).map((item) => ‹@{item},›).flatten(1);
      return ‹[@{longer} @{list.size}]›;
    }; m`, [1, 2, 1, 4, 2]);
  });

  it('can define a macro with an escaped template', () => {
    check('syntax def = (ctx) => #`syntax ${ctx.next().value} = (inner) => #\\`[${ctx.next().value}, \\${inner.next().value}]\\`;`; def pair 1; pair 2', [1, 2]);
  });

  it('keep line breaks when code is copied item by item', () => {
    check(quoted`syntax m = (ctx) => [...ctx.contextify(ctx.next().value)].reduce((list, item) => list.concat(‹@{item}›), ‹›);
      m { let a = 1, b = 1
        a
        ++b
        ;[a, b] }`, [1, 2]);
  });

  it('nest in holes', () => check(quoted`syntax m = (ctx) => ‹[@{[1, 2].map((n) => ‹@{n} * 2,›)}]›; m`, [2, 4]));

  it('say so when a context ran out', () => refuses(quoted`syntax m = (ctx) => ‹[@{ctx.next().value}]›; m`, /run out of tokens/));

  it("a delimiter's inner has its brackets", () => {
    check(quoted`syntax m = (ctx) => { const { inner } = ctx.next().value; return ‹[@{inner.size}, @{inner}]›; }; m [7]`, [3, [7]]);
  });
});

for (const specifier of ['@sweet-js/helpers', 'sweet.js/helpers', 'sweet-rs/helpers']) {
  describe(specifier, () => {
    const options = { filename: __filename };
    const header = `import * as H from "${specifier}" for syntax;`;

    it('tells items apart and unwraps them', () => {
      const tests = 'Identifier Keyword Punctuator NumericLiteral StringLiteral Template RegExp Parens Brackets Braces'.split(' ');
      const source = quoted`${header} syntax m = (ctx) => ‹@{[...ctx.contextify(ctx.next().value)].map((item) => ${JSON.stringify(tests)}.filter((name) => H["is" + name](item)).join())}›;`;
      check(`${source} m (a if + 1 "s" \`t\` ${'= /r/'} () [] {})`, tests.toSpliced(6, 0, 'Punctuator'), options);
      check(quoted`${header} syntax m = (ctx) => ‹@{[...ctx].map((item) => H.unwrap(item).value).map((value) => value.size ?? value)}›; (m a 1 "s" (b))`, ['a', 1, 's', 3], options);
    });

    it('makes items', () => {
      check(quoted`${header} syntax m = (ctx) => {
        const at = ctx.name();
        const sum = H.fromParens(at, [H.fromIdentifier(at, "a"), H.fromPunctuator(at, "+"), H.fromNumericLiteral(at, 1)]);
        return ‹[@{sum}, @{H.fromKeyword(at, "typeof")} @{H.fromBraces(at, ‹›)}, @{H.fromBrackets(at, [H.fromStringLiteral(at, "s")])}]›;
      }; ((a) => m)(1)`, [2, 'object', ['s']], options);
    });
  });
}

describe('the published helpers', () => {
  it('need not be installed', (test) => {
    check(quoted`import { isIdentifier } from "@sweet-js/helpers" for syntax; syntax m = (ctx) => ‹@{isIdentifier(ctx.next().value)}›; m a`, true, {
      filename: path.join(makeProject(test, {}), 'main.js'),
    });
  });

  it('bring their parser combinators', () => {
    check(quoted`import { many, numeric, parensInner } from "@sweet-js/helpers/combinators" for syntax;
      syntax m = (ctx) => ‹@{parensInner(many(numeric)).run(ctx).right[0].length}›; m (1 2 3)`, 3, { filename: __filename });
  });
});

it('a postfix operator takes the whole chain that an earlier one started', () => {
  const UNWRAP = 'operator unwrap postfix 15 = (e) => #`${e}.value`;\n';
  const values = 'const box = (value) => ({ value }), f = box((n) => box(n + 1)), list = box([box(3)]), o = box({ a: box(4) }), n = box(5);\n';
  check(`${UNWRAP}${values}[f unwrap (1) unwrap, list unwrap [0] unwrap * 2, o unwrap .a unwrap, o unwrap?.a unwrap]`, [2, 6, 4, 4]);
  check(`${UNWRAP}${values}macro twice { rule { $e:expr } => { [$e, $e] } }\n(twice f unwrap (1) unwrap)`, [2, 2]);
  check(`${UNWRAP}operator boxed postfix 2 = (e) => #\`box(\${e})\`;\n${values}(n unwrap++ + 1 boxed)`, { value: 6 });
});
