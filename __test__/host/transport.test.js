// A macro's first call and its later ones travel in different forms, and large ones in yet another.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { words } = require('../../js/protocol/packed.js');
const { caseMacro, check, makeProject, refuses, valueOf } = require('./support.js');

const ECHO = caseMacro('($x ...)', 'return #{ [$x ...] };');
const COUNT = caseMacro('', 'return [makeValue(++globalThis.calls, null)];');

/** Makes a source long enough to stay on the pool. */
const PADDING = `/*${' '.repeat(1 << 18)}*/`;

describe('every call of a macro sees and gives the same', () => {
  const inputs = {
    'spellings that are alike': '"abcd", "axcd", "abcd", ""',
    'text beyond ASCII': '"é😀", { ñ𠮷: 1 }',
    'nested groups': '[[], [1, { a: `x${2}y` }]], /a/g, 10n',
    comments: '/* one */ 1,\n// twö\n2',
    'more tokens than a packed message holds': Array.from({ length: words.length / 16 }, (_, n) => n).join(', '),
    'a long text that one holds': JSON.stringify('é'.repeat(words.length - 1000)),
    'a longer text than one holds': JSON.stringify('x'.repeat(words.length + 1)),
  };
  for (const [name, input] of Object.entries(inputs)) {
    it(name, () => {
      const { code } = sweet.compile(`${ECHO}${`use(m (${input}));\n`.repeat(3)}`);
      assert.equal(code, sweet.compile(`use([${input}]);`).code.repeat(3));
    });
  }

  for (const [name, input] of Object.entries(inputs).slice(0, 4)) {
    it(`${name}, asked about in either form`, async () => {
      const asking = caseMacro('$x', 'return [makeValue([sourceText(#{ $x }), toAst(#{ $x }).elements.length, localExpand(#{ $x }).length], null)];');
      const source = `${asking}use(m [${input}]);`;
      assert.equal(sweet.compile(source).code, (await sweet.compileAsync(source + PADDING)).code.replace(PADDING, '').trimEnd() + '\n');
    });
  }

  const lifting = caseMacro('$x', 'return #{ [${ lift(readSyntax(sourceText(#{ $x }), null)) }, ${ lift(getExpr(#{ $x }).result, "é") }, ${ localExpand(#{ $x }) }] };');
  for (const [name, input] of Object.entries(inputs)) {
    it(`${name}, read and lifted in either form`, async () => {
      const source = `${lifting}use(m [${input}], m [m 1]);`;
      assert.equal(sweet.compile(source).code, (await sweet.compileAsync(source + PADDING)).code.replace(PADDING, '').trimEnd() + '\n');
    });
  }

  it('at each length around the most that a packed message holds', () => {
    const text = caseMacro('$n', 'return [makeValue("x".repeat(unwrapSyntax(#{ $n })), null)];');
    const lengths = Array.from({ length: 40 }, (_, n) => words.length - 29 + n);
    check(`${text}[${lengths.map((length) => `m ${length}`)}].map((each) => each.length)`, lengths);
  });

  it('rounds, missing variables and lines', () => {
    const describing = caseMacro('($([$x ...]) ...) $:optional(: $y)', `
      const { $x, $y } = match.patternEnv;
      return [makeValue([$x.match.map((row) => row.match.map(({ match }) => match[0].token.lineNumber)), $y === null], null)];`);
    check(`${describing}[m ([a b] []),\nm ([a\nb] []) : c,\nm ()]`, [[[[4, 4], []], true], [[[5, 6], []], false], [[], true]]);
  });

  it('conditions', () => {
    const parity = 'macro even { rule { $n:num } where (unwrapSyntax(#{ $n }) % 2 === 0) => { true } rule { $n } => { false } }';
    check(`${parity} [even 1, even 2, even 3, even 4]`, [false, true, false, true]);
  });

  it('when the core works for longer than a macro may', () => {
    const heavy = 'macro many { rule { () } => { 0 } rule { ($x $rest ...) } => { (many ($rest ...), many ($rest ...)) } }';
    const { code } = sweet.compile(`${ECHO}${heavy} m (1); m (2); (many (${'a '.repeat(17)})); [m (3), m (4)]`, { macroTimeout: 30 });
    assert.deepEqual(valueOf(code.slice(code.lastIndexOf(';', code.length - 3) + 1)), [[3], [4]]);
  });

  it('errors at the token to blame', () => {
    const picky = caseMacro('$x', 'if (unwrapSyntax(#{ $x }) === 3) throwSyntaxError("m", "not three", #{ $x }); return #{ $x };');
    const { line, column } = refuses(`${picky}m 1;\nm 2;\nm 3;`, /not three/);
    assert.deepEqual([line, column], [4, 3]);
  });
});

for (const [size, padding] of [['a small source', ''], ['a large source', PADDING]]) {
  describe(`compileAsync of ${size}`, () => {
    it('runs each call and asks each question once', async (test) => {
      const folder = makeProject(test, { 'count.sjs': `export ${COUNT}` });
      const asked = [];
      const resolve = async (specifier) => asked.push(specifier) && path.join(folder, 'count.sjs');
      globalThis.calls = 0;
      test.after(() => delete globalThis.calls);
      const { code } = await sweet.compileAsync(`import { m } from "count"; ${padding} [m, m, m]`, { filename: path.join(folder, 'main.js'), resolve });
      assert.deepEqual([valueOf(code), asked], [[1, 2, 3], ['count']]);
    });

    it('takes turns with other jobs between slow calls', async (test) => {
      globalThis.turns = [];
      test.after(() => delete globalThis.turns);
      const slow = caseMacro('$job $n', 'for (const end = Date.now() + 20; Date.now() < end;); turns.push(unwrapSyntax(#{ $job })); return #{ $n };');
      const numbers = (job) => Array.from({ length: 12 }, (_, n) => 100 * job + n);
      const results = await Promise.all([1, 2].map((job) => sweet.compileAsync(`${slow}${padding}[${numbers(job).map((n) => `m ${job} ${n}`)}]`)));
      assert.deepEqual(results.map(({ code }) => valueOf(code)), [1, 2].map(numbers));
      assert.doesNotMatch(globalThis.turns.join(''), /^(1+2+|2+1+)$/);
    });

    it('stops a later call that never returns', async () => {
      const stuck = caseMacro('$n', 'while (unwrapSyntax(#{ $n }) === 3); return #{ $n };');
      await assert.rejects(sweet.compileAsync(`${stuck}${padding}\nm 1;\nm 2;\nm 3;`, { macroTimeout: 200 }), (error) => {
        assert.match(error.message, /macroTimeout/);
        assert.equal(error.diagnostics[0].line, 5);
        return true;
      });
    });
  });
}
