// Warnings, places, the environment, assets and metadata, through the API.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { caseMacro, check, makeProject, refuses, valueOf } = require('./support.js');

const compile = (source, options) => sweet.compile(source, { filename: 'main.js', ...options });
const placed = ({ diagnostics }) => diagnostics.map((each) => `${each.severity} ${each.line}:${each.column} ${each.message}`);

/** Has all three effects, each with the word that it is given. */
const NOTE = `macro note { case { _ ($word:str) } => {
  const word = unwrapSyntax(#{ $word });
  warn(word); addMetadata("words", word); emitAsset(word + ".txt", word);
  return #{ $word };
} }\n`;

function noted(source) {
  const { diagnostics, metadata, assets } = compile(NOTE + source);
  const words = metadata.words ?? [];
  assert.deepEqual(diagnostics.map(({ message }) => message), words);
  assert.deepEqual(assets.map(({ text }) => text).sort(), [...new Set(words)].sort());
  return words;
}

function withEnv(test, name) {
  test.after(() => delete process.env[name]);
  return (value) => (value === undefined ? delete process.env[name] : (process.env[name] = value));
}

describe('warn', () => {
  it('points at syntax, a part of it, a node or the use', () => {
    const body = 'warn("a", #{ $s }); warn("b", #{ $s }, { offset: 2 }); warn("c", toAst(#{ $e }).right); warn("d"); return #{ 1 };';
    const result = compile(`${caseMacro('($s, $e:expr)', body)}  m("text", x + y)`);
    assert.deepEqual(placed(result).sort(), ['warning 2:17 c', 'warning 2:3 d', 'warning 2:5 a', 'warning 2:7 b']);
    assert.equal(valueOf(result.code), 1);
  });

  it('an error points at a whole node too, or a part of a literal', () => {
    const at = (culprit) => refuses(`${caseMacro('($e:expr)', `throwSyntaxError("m", "no", toAst(#{ $e }).${culprit});`)}m(f(a + b, "text"))`, /m: no/);
    assert.deepEqual([at('arguments[0]'), at('arguments[1], { offset: 2 }')].map(({ column, endColumn }) => [column, endColumn]), [[5, 10], [14, 15]]);
  });

  it('warns once for each use that leads to a template, and analyze shows each there', () => {
    const source = `macro old { case { $name } => { warn("old", #{ $name }); return #{ 1 }; } }\nmacro m { rule {} => { old } }\nm;\nm;`;
    assert.deepEqual(compile(source).diagnostics.map(({ notes }) => notes.at(-1).line), [3, 4]);
    assert.deepEqual(sweet.analyze(source).diagnostics.map(({ start }) => start), [source.length - 5, source.length - 2]);
  });

  it('refuses what is no message or no syntax', () => {
    refuses(`${caseMacro('', 'warn(1)')}m`, /warn takes a string, not 1/);
    refuses(`${caseMacro('', 'warn("a", "b")')}m`, /warn takes syntax, not "b"/);
  });
});

describe('an effect counts once, if its use does', () => {
  for (const [name, source, words] of [
    ['in the order of the file', 'f(() => note("a")); note("b"); note("a");', ['a', 'b', 'a']],
    ['an argument that is copied', 'macro two { rule { ($e ...) } => { [$e ..., [$e ...]] } } two(note("a"))', ['a']],
    ['an argument that toAst has seen', `${caseMacro('($e ...)', 'toAst(#{ $e ... }); return #{ $e ... };')}m([note("a")])`, ['a']],
    ['a rule that fails after it', 'macro m { rule { ($e:expr, 1) } => { 1 } rule { ($t ...) } => { 2 } } m(note("a"), 2)', []],
    ['a later rule that takes the same expression', 'macro m { rule { ($e:expr, 1) } => { 1 } rule { ($e:expr, 2) } => { $e } } m(note("a"), 2)', ['a']],
    ['a later rule that passes the tokens on', 'macro m { rule { ($e:expr, 1) } => { 1 } rule { ($t ...) } => { f($t ...) } } m(note("a"), 2)', ['a']],
    ['a round that is given back', 'macro m { rule { ($($e:expr ;) ... $a $b) } => { [$e (,) ...] } } m(note("a"); note("b"))', ['a']],
    ['a class that declines', 'macro c { case { _ $x } => { warn("no"); throwSyntaxCaseError(); } } macro m { rule { $x:c } => { 1 } rule { $x } => { 2 } } m 0', []],
    ['a parameter that is first read as an expression', 'const f = (a = note("a")) => a;', ['a']],
    ['the code of a macro that is first tried in vain', 'macro c { case { _ } => { note("a"); return #{ 1 }; } } macro m { rule { ($e:expr, 1) } => { 1 } rule { ($t ...) } => { 2 } } m(c, 2); c', ['a']],
  ]) {
    it(name, () => assert.deepEqual(noted(source), words));
  }

  it('two places in a template are two uses', () => {
    assert.deepEqual(compile(`${NOTE}macro m { rule {} => { [note("a"), note("a")] } } m`).metadata.words, ['a', 'a']);
  });

  const IN_VAIN = 'macro m { rule { ($e:expr, 1) } => { 1 } rule { ($t ...) } => { 2 } } m(c, 2); c';

  it('a syntax value, which is not evaluated again', () => {
    assert.deepEqual(compile(`syntax c = (addMetadata("k", 1), () => #\`1\`);\n${IN_VAIN}`).metadata, { k: [1] });
  });

  it('the top of a module imported for syntax', (test) => {
    const filename = path.join(makeProject(test, { 'one.js': 'addMetadata("k", 1); export const one = 1;' }), 'main.js');
    const source = `import { one } from "./one.js" for syntax;\nmacro c { case { _ } => { return [makeValue(one)]; } }\n${IN_VAIN}`;
    assert.deepEqual(compile(source, { filename }).metadata, { k: [1] });
  });

  it('an asset whose specifier the macro remembers', () => {
    const source = `syntax c = ((kept) => () => #\`\${makeValue(kept ??= emitAsset("a.txt", "a"))}\`)();\n${IN_VAIN}`;
    assert.deepEqual(compile(source).assets.map(({ text }) => text), ['a']);
  });
});

describe('places', () => {
  const HERE = 'macro here { case { _ ($x) } => { return #{ ${ [useLocation(), locationOf(#{ $x })] } }; } }\n';
  const file = path.resolve('main.js');

  it('are those of the outermost use and of the syntax, in UTF-16 units', () => {
    check(`${HERE}macro m { rule { ($x) } => { here($x) } }\n"😀"; m(\n  a)`, [{ file, line: 3, column: 7 }, { file, line: 4, column: 3 }]);
  });

  it('have no file in a source without a name, and can be changed by an option', () => {
    const relocate = (place) => ({ ...place, line: 0 });
    check(`${HERE}here(a)`, [{ file: null, line: 0, column: 1 }, { file: null, line: 0, column: 6 }], { filename: undefined, relocate });
  });
});

describe('isChecking and readEnv', () => {
  const DEFINER = (value) => `macro define { case { _ $name } => { return #{ macro $name { rule {} => { \${ ${value} } } } }; } }\ndefine m\nexport { m };`;

  it('only an analysis checks', () => {
    const source = `${caseMacro('', 'return #{ ${ isChecking() } };')}m`;
    check(source, false);
    assert.deepEqual([valueOf(sweet.analyze(source).code), sweet.analyze(source).isForChecker], [true, true]);
    assert.equal(sweet.analyze(`${caseMacro('', 'return #{ 1 };')}m`).isForChecker, false);
  });

  it('a result names the variables that it depends on', (test) => {
    withEnv(test, 'SWEET_SET')('yes');
    const result = compile(`${caseMacro('', 'return #{ ${ ["SWEET_SET", "SWEET_UNSET", "toString"].map((name) => readEnv(name) ?? 0) } };')}m`);
    assert.deepEqual(valueOf(result.code), ['yes', 0, 0]);
    assert.deepEqual(result.env, { SWEET_SET: 'yes', SWEET_UNSET: null, toString: null });
  });

  it('a macro module is expanded again when a variable changes', async (test) => {
    const set = withEnv(test, 'SWEET_MODE');
    const folder = makeProject(test, { 'm.sjs': DEFINER('readEnv("SWEET_MODE") ?? "none"'), 'all.sjs': 'export { m } from "./m.sjs";' });
    const options = { filename: path.join(folder, 'main.js') };
    for (const value of ['a', 'a', 'b', undefined, undefined]) {
      set(value);
      for (const run of [sweet.compileAsync, sweet.compile]) {
        const { code, env } = await run('import { m } from "./all.sjs"; f(m)', options);
        assert.match(code, new RegExp(`f\\("${value ?? 'none'}"\\)`));
        assert.deepEqual(env, { SWEET_MODE: value ?? null });
      }
    }
  });

  it('a module that was expanded for an analysis serves no compile', (test) => {
    const options = { filename: path.join(makeProject(test, { 'm.sjs': DEFINER('isChecking()') }), 'main.js') };
    const source = 'import { m } from "./m.sjs"; f(m)';
    for (const run of ['analyze', 'analyze', 'compile', 'analyze']) {
      const { code, isForChecker = false } = sweet[run](source, options);
      assert.match(code, run === 'analyze' ? /f\(true\)/ : /f\(false\)/);
      assert.equal(isForChecker, run === 'analyze');
    }
  });
});

describe('assets and metadata', () => {
  const EMIT = caseMacro('($name, $text)', 'return #{ ${ emitAsset(unwrapSyntax(#{ $name }), unwrapSyntax(#{ $text })) } };');

  it('an asset is named after its source, and another text gets a number', () => {
    const { code, assets } = compile(`${EMIT}[m("a.css", "x"), m("a.css", "y"), m("a.css", "x"), m("A.css", "z")]`, { filename: 'src/app.js' });
    assert.deepEqual(valueOf(code), ['./app.js.a.css', './app.js.2.a.css', './app.js.a.css', './app.js.3.A.css']);
    assert.deepEqual(assets[1], { name: 'app.js.2.a.css', specifier: './app.js.2.a.css', text: 'y' });
    assert.equal(assets.length, 3);
  });

  it('a name is that of a file', () => {
    for (const name of ['../a.css', '/a.css', 'a/b.css', 'a\\b.css', 'c:a.css', '..', '', 'map', 'a.css?raw', 'a.css!b', `${'a'.repeat(200)}.css`])
      refuses(`${EMIT}m(${JSON.stringify(name)}, "")`, /emitAsset takes a short file name/);
  });

  it('a script is JavaScript', () => refuses(`${EMIT}m("a.ts", "")`, /nothing would compile a\.ts/));

  it('metadata is a copy, under any key', () => {
    const body = 'const a = { n: 1, no: undefined }; addMetadata("__proto__", a); a.n++; addMetadata("__proto__", a); addMetadata("b", null); addMetadata("b", null); return [];';
    const source = `${caseMacro('', body)}m`;
    for (const { metadata } of [compile(source), sweet.analyze(source)])
      assert.deepEqual(Object.entries(metadata), [['__proto__', [{ n: 1 }, { n: 2 }]], ['b', [null, null]]]);
  });

  it('metadata is what JSON can hold', () => {
    for (const value of ['undefined', '[() => 1]', '{ a: 1n }', 'new Map()', 'new Date(0)', 'NaN', '#{ a }'])
      refuses(`${caseMacro('', `addMetadata("k", ${value})`)}m`, /addMetadata takes what JSON can hold/);
  });
});
