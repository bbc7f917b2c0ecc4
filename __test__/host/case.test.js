'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { caseMacro, check, refuses } = require('./support.js');

/** A macro that gives what a JavaScript expression says of its argument's tokens, `all`. */
const probe = (expression) => caseMacro('($t ...)', `const all = #{ $t ... }; return [makeValue(${expression}, null)];`);

describe('syntax objects', () => {
  it('have the types and values of sweet.js 0.7', () => {
    check(`${probe('all.map(({ token }) => [token.type, token.value])')} m(true a let yield null 0x10 + "\\x41\\n" [])`, [
      [1, 'true'], [3, 'a'], [4, 'let'], [3, 'yield'], [5, 'null'], [6, 16], [7, '+'], [8, 'A\n'], [11, '[]'],
    ]);
    check(`${probe('all.map(unwrapSyntax)')} m(/a+/g, 5n, \`a\\tb\`)`, [/a+/g, ',', 5n, ',', { cooked: 'a\tb', raw: 'a\\tb' }]);
    check(`${probe('parser.Token.Delimiter === all[0].expose().token.type && all[0].token.inner.length')} m((a b))`, 2);
  });

  it('show ** and ?. as two tokens, which come back as one', () => {
    check(`${probe('all.map(unwrapSyntax)')} m(a ** b?.c)`, ['a', '*', '*', 'b', '?', '.', 'c']);
    check(`${caseMacro('$group', 'return #{ $group }[0].token.inner;')} m(2 ** 3 + [1]?.length)`, 9);
    check(`${caseMacro('($op)', 'return [makeValue(unwrapSyntax(#{ $op }), null)];')} m(**)`, '**');
  });

  it('know their line and their comments', () => {
    check(`${probe('all.map(({ token }) => [token.sm_lineNumber, token.leadingComments])')} m(a\n/* one */ // two\nb)`, [
      [2, undefined], [4, [{ type: 'Block', value: ' one ' }, { type: 'Line', value: ' two' }]],
    ]);
  });

  it('keep their spelling until they are changed', () => {
    const code = check(`${caseMacro('($a $b)', 'const b = #{ $b }; b[0].token.value++; return #{ [$a, ${b}] };')} m(0xff 0xff)`, [255, 256]);
    assert.match(code, /0xff,\s*256/);
  });

  it('keep their hygiene when they are renamed', () => {
    check(`${caseMacro('$x', 'const x = #{ $x }; x[0].token.value += "2"; return #{ (a2 => ${x})(0) };')} var a2 = 7; m a`, 7);
  });

  it('are fresh at each evaluation of a template', () => {
    check(`${caseMacro('$x', '#{ $x }[0].token.inner.pop(); #{ [1] }[0].token.inner.pop(); return #{ [$x, [1]] };')} [m [5], m [6]]`, [[[5], [1]], [[6], [1]]]);
  });

  it('pass a matched statement on without a block around it', () => check(`${caseMacro('$s:stmt', 'return #{ $s };')} m let a = 4; a`, 4));

  it('can be forged and cloned', () => {
    check(`${caseMacro('$x', `
      const [x] = #{ $x };
      const name = { token: { type: 3, value: "b", lineNumber: x.token.lineNumber, lineStart: x.token.lineStart, range: x.token.range }, context: x.context };
      const clone = Object.assign(Object.create(x.__proto__), x, { token: { ...x.token } });
      return [{ token: { type: 11, value: "[]", inner: [name, makePunc(",", null), clone] } }];`)}
      ((a, b) => m a)(1, 2)`, [2, 1]);
  });

  it('carry template literals and private names', () => {
    check(`${caseMacro('$x', 'return #{ `<${$x}>` };')} var a = 1; m \`\${a}!\``, '<1!>');
    check(`${caseMacro('$x', 'return [...#{ this. }, makePunc("#", #{ $x }), makeIdent("secret", #{ $x })];')}
      new (class { #secret = 4; get() { return m x; } })().get()`, 4);
  });
});

describe('making syntax', () => {
  const values = ['-1.5', '-0', 'NaN', 'Infinity', '-Infinity', '-3n', 'null', 'undefined', 'false', '/a\\/b/u', '"\\ud800\\u2028\\"\'`\\\\"', '[1, [], { a: -1 }]'];
  for (const text of values) {
    it(`makeValue(${text})`, () => check(`${caseMacro('', `return [makeValue(${text}, #{ here })];`)} [m]`, [new Function(`return ${text}`)()]));
  }

  it('a negative number is one operand', () => check(`${caseMacro('', 'return [makeValue(-2, null)];')} m ** 2`, 4));

  it('__proto__ is an ordinary key', () => {
    check(`${caseMacro('', 'return [makeValue(JSON.parse(\'{"__proto__": 1}\'), null)];')} Object.keys(m)`, ['__proto__']);
  });

  it('a value without a literal is refused', () => {
    refuses(`${caseMacro('', 'return [makeValue(new Map(), null)];')} m`, /an instance of Map has no literal/);
    refuses(`${caseMacro('', 'const a = []; a.push(a); return [makeValue(a, null)];')} m`, /contains itself/);
  });

  it('keywords, punctuators, delimiters and regular expressions', () => {
    check(`${caseMacro('', `const here = #{ here };
      return [makeDelim("[]", [makeKeyword("typeof", here), makeValue(1, here), makePunc(",", here), makeRegex("a/b", "i", here)], here)];`)} m`, ['number', /a\/b/i]);
  });

  it('the context decides what a name means', () => {
    const definition = (context) => `var it = "definition"; macro m { case { $name } => { return [makeIdent("it", ${context})]; } }`;
    check(`${definition('#{ $name }')} (it => m)("use")`, 'use');
    check(`${definition('#{ here }')} (it => m)("use")`, 'definition');
    check(`${definition('null')} (it => m)("use")`, 'definition');
  });

  it('text cannot become code', () => {
    refuses(`${caseMacro('', 'return [makeIdent("a; evil()", null)];')} m`, /a; evil\(\)/);
    refuses(`${caseMacro('', 'return [makeIdent("a.b()", null)];')} m`, /a\.b\(\)/);
    refuses(`${caseMacro('', 'return [makePunc("+ evil", null)];')} m`, /\+ evil/);
    refuses(`${caseMacro('', 'return [makeRegex("a", "; evil()", null)];')} m`, /evil/);
    check(`${caseMacro('', 'return [makeValue(1, null).addLineComment(" note\\nthrow 2")];')} m`, 1);
  });

  it('a name may be a path', () => check(`${caseMacro('', 'return [makeIdent("Math.PI", null)];')} m`, Math.PI));

  it('addLineComment puts a comment in the output', () => {
    assert.match(check(`${caseMacro('', 'return [makeValue(1, null).addLineComment(" checked")];')} m`, 1), /\/\/ checked\n/);
  });

  it('readSyntax reads text in a context', () => {
    check(`macro m { case { $name } => { return readSyntax("[a, \`\${a}\`]", #{ $name }); } } (a => m)(3)`, [3, '3']);
  });
});

describe('templates', () => {
  it('letstx binds, and withSyntax binds for its block only', () => {
    check(`${caseMacro('$x', `
      letstx $a = #{ 1 + 1 }, $b ... = [2, 3].map((n) => #{ \${n} * 2 });
      const inner = withSyntax($x = #{ 9 }) #{ $x };
      return #{ [$a, $b (,) ..., \${inner}, $x] };`)} m 5`, [2, 4, 6, 9, 5]);
  });

  it('letstx takes a pattern', () => {
    check(`${caseMacro('$x', 'letstx [$a (,) ...] = #{ $x }; return #{ $a (+) ... };')} m [1, 2, 3]`, 6);
    refuses(`${caseMacro('$x', 'letstx [$a] = #{ $x }; return #{ $a };')} m 1`, /does not match/);
  });

  it('are filled from match.patternEnv', () => {
    check(`${caseMacro('', 'match.patternEnv.$y = { level: 0, match: #{ 8 } }; return #{ $y };')} m`, 8);
  });

  it('repeat at several depths', () => {
    check(`${caseMacro('($k $($a [$b ...]) ...)', 'return #{ [$([$($k * $a * $b) (,) ...]) (,) ...] };')} m(10 1 [1 2] 2 [] 3 [4])`, [[10, 20], [], [120]]);
  });

  it('leave a spread, and a name that nothing binds', () => {
    check(`${caseMacro('$x', 'return #{ (($free) => [$free, ...$x])(0) };')} m [1]`, [0, 1]);
  });

  it('choose the first alternative that is bound', () => {
    check(`${caseMacro('($:optional($x))', 'return #{ $:or($x | "none") };')} [m(1), m()]`, [1, 'none']);
  });

  it('say so when a variable is not bound in this use', () => {
    refuses(`${caseMacro('($:optional($x))', 'return #{ $x };')} m()`, /`\$x` is not bound in this use/);
    check(`${caseMacro('($:optional([$x ...]))', 'return #{ [$x (,) ...] };')} m()`, []);
    check(`${caseMacro('($([$:optional($x)]) ...)', 'return #{ [$($:or($x | 0)) (,) ...] };')} m([1] [])`, [1, 0]);
  });

  it('leave the patterns of a macro that they define', () => {
    check(`${caseMacro('$name', 'return #{ macro $name { rule { ($($a $b) (,) ...) } => { [$($a + $b) (,) ...] } } };')} m sums\n sums(1 2, 3 4)`, [3, 7]);
  });

  it('report wrong depths and lengths at the variable', () => {
    assert.equal(refuses(`${caseMacro('($x ...)', 'return #{\n$x };')} m(1)`, /`\$x` repeats/).line, 2);
    refuses(`${caseMacro('$x', 'return #{ $x ... };')} m 1`, /nothing to repeat/);
    refuses(`${caseMacro('($a ...) ($b ...)', 'return #{ $($a $b) ... };')} m(1)(2 3)`, /1 and 2 times/);
  });

  it('holes take syntax, lists and values', () => {
    check(`${caseMacro('$x', 'return #{ [${#{ $x + 1 }}, ${[#{ 1, }, [#{ 2 }]]}, ${"a;b"}, ${[1, 2]}, ${{ k: null }} ${[]}] };')} m 4`, [5, 1, 2, 'a;b', [1, 2], { k: null }]);
  });

  it('holes take nodes, which keep their hygiene', () => {
    check(`${caseMacro('($e:expr)', 'const call = toAst(#{ $e }); return #{ (a => [${call.arguments.toReversed()}])(0) };')} var a = 1; m(f(a, a + 1))`, [2, 1]);
  });
});

describe('line breaks', () => {
  it('a variable starts where it stands in the template', () => {
    check(`${caseMacro('{ $x ... }', 'return #{ (function () { return $x ... })() };')} m {\n 1 +\n 2 }`, 3);
  });

  it("the user's breaks still end statements", () => {
    check(`${caseMacro('{ $x ... }', 'return #{ (function () { $x ... })() };')} m { var a = 1\n a\n ++\n a\n return a }`, 2);
    check(`${caseMacro('$body', 'return #{ (function () ${makeDelim("{}", #{ $body }[0].token.inner, null)})() };')} m { return\n 1 }`, undefined);
  });

  it('joined lists get no break after return, or before an arrow', () => {
    check(`${caseMacro('{ $x ... }', 'return #{ (function () { ${[makeKeyword("return", #{ here }), ...#{\n $x ... }]} })() };')} m {\n 5 }`, 5);
    check(`${caseMacro('', 'return [...#{ a }, ...#{\n => 6 }];')} (m)()`, 6);
  });

  it('joined statements need no semicolons', () => {
    check(`${caseMacro('', 'return [...#{ var a = 1 }, ...#{ a += 1 }, ...#{ a }];')} m`, 2);
  });
});

describe('calling the expander', () => {
  const seven = 'macro seven { rule {} => { 7 } }';

  it('localExpand expands, also through other case macros', () => {
    check(`${seven} macro eight { case { _ } => { return localExpand(#{ seven }).concat(#{ + 1 }); } }
      ${probe('localExpand(all).map(unwrapSyntax)')} m(eight)`, [7, '+', 1]);
  });

  it('a failure in localExpand is reported, or can be caught', () => {
    const strict = 'macro strict { rule { () } => { 1 } }';
    refuses(`${strict} ${probe('localExpand(all).length')} m(strict 1)`, /strict/);
    check(`${strict} ${caseMacro('($t ...)', 'try { return localExpand(#{ $t ... }); } catch { return #{ "caught" }; }')} m(strict 1)`, 'caught');
  });

  it('getExpr, getIdent and getLit split off what they find', () => {
    const found = (getter) => probe(`(({ success, result, rest }) => [success, result.map(unwrapSyntax), rest.map(unwrapSyntax)])(${getter}(all))`);
    check(`${seven} ${found('getExpr')} [m(seven + a, b), m(+), m()]`, [[true, [7, '+', 'a'], [',', 'b']], [false, [], ['+']], [false, [], []]]);
    check(`${found('getIdent')} [m(a 1), m(1)]`, [[true, ['a'], [1]], [false, [], [1]]]);
    check(`${found('getLit')} [m(1 a), m(a)]`, [[true, [1], ['a']], [false, [], ['a']]]);
  });

  it('matchPatterns tries patterns in order', () => {
    check(`${probe('Object.keys(matchPatterns(all, [#{ $name:ident }, #{ $number:lit }]).patternEnv)')} m(1 2)`, ['$number']);
    check(`${probe('matchPatterns(all, false, #{ $x:lit }).success')} [m(1), m(1 2)]`, [true, false]);
    check(`${probe('matchPatterns(all, true, true, #{ $a:ident $b:lit }).result.map(unwrapSyntax)')} m(1 a q)`, [1, 'a']);
  });

  it('sourceText gives the text as it was written', () => {
    check(`${caseMacro('($e:expr)', 'return [makeValue(sourceText(#{ $e }), null)];')} m(a  +\t0x1)`, 'a  +\t0x1');
  });

  it('syntaxValue gives one value for the whole compile', () => {
    const source = `syntax seen = []; ${caseMacro('$name', 'return [makeValue(syntaxValue(#{ $name }).push(0), null)];')} [m seen, m seen]`;
    check(source, [1, 2]);
    check(source, [1, 2]);
    refuses(`${caseMacro('$name', 'return syntaxValue(#{ $name });')} m Math`, /`Math` is not bound by `syntax`/);
  });
});

describe('kinds of procedural macro', () => {
  it('rules and cases mix', () => {
    check('macro m { rule { (1) } => { "rule" } case { _ ($x) } => { return #{ "case" }; } } [m(1), m(2)]', ['rule', 'case']);
  });

  it('an infix case sees both sides', () => {
    check('macro to { case infix { $a:lit | _ $b:lit } => { return [makeValue(unwrapSyntax(#{ $b }) - unwrapSyntax(#{ $a }), null)]; } } 2 to 9', 7);
  });

  it('a primitive macro takes and gives tokens', () => {
    check('macro second { function (stx) { return { result: [stx[2]], rest: stx.slice(3) }; } } [second 1 2, 3]', [2, 3]);
    refuses('macro m { function (stx) { return stx; } } m', /\{ result, rest \}/);
  });

  it('throwSyntaxCaseError fails only the rule that invoked the macro', () => {
    check(`macro small { case { _ $n:lit } => { if (unwrapSyntax(#{ $n }) > 9) throwSyntaxCaseError("too big"); return #{ $n }; } }
      macro m { rule { $n:invoke(small) } => { $n } rule { $n } => { "big" } } [m 1, m 10]`, [1, 'big']);
  });

  it('a macroclass computes attributes', () => {
    check(`macroclass named { pattern { rule { $x:ident } with $text = [makeValue(unwrapSyntax(#{ $x }), null)]; } }
      macro m { rule { $n:named } => { $n$text } } m word`, 'word');
  });

  it('a body is modern, sloppy JavaScript that may use and define macros', () => {
    check(`macro twice { rule { $x } => { $x * 2 } } ${caseMacro('', `
      macro three { case { _ } => { return #{ 3 }; } }
      const { match = 0o1, require } = { require: twice (three) };
      return [makeValue(later?.(match + require), null)];
      function later(n) { with ({ n }) return n; }`)} m`, 7);
  });

  it('a body has underscore and __fresh', () => {
    check(`${caseMacro('', 'return [makeValue([_.extend({}, { a: 1 }), _([1, 2]).last(), __fresh() !== __fresh()], null)];')} m`, [{ a: 1 }, 2, true]);
  });

  it('a body can log', (test) => {
    const log = test.mock.method(console, 'log', () => {});
    check(`${caseMacro('$x', 'console.log(unwrapSyntax(#{ $x })); debugger; return #{ 1 };')} m seen`, 1);
    assert.deepEqual(log.mock.calls.map((call) => call.arguments), [['seen']]);
  });
});
