'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { ROOT, makeProject } = require('./host/support.js');

const MACROS = `/**
 * Squares a number.
 *
 * Its argument is evaluated twice.
 */
macro square { rule { ($e:expr) } => { $e * $e } }
macroclass entry { rule { $key:ident = $value:expr } }
macro table { rule { of { $e:entry (,) ... } } => { ({ $($e$key: $e$value) (,) ... }) } rule { empty } => { ({}) } }
macro outer { rule {} => { tmp } }
operator (|>) 1 left { $a, $b } => #{ $b($a) }
`;

const analyze = (source, options) => sweet.analyze(MACROS + source, { filename: 'main.ts', ...options });
const textOf = (source, { start, end }) => (MACROS + source).slice(start, end);
const spanOf = (text, piece) => ({ start: text.lastIndexOf(piece), end: text.lastIndexOf(piece) + piece.length });
const codeOf = (source, options) => analyze(source, options).code.trim();

/** The ranges cover the code, and each copy is one. */
function assertSound(source, { code, ranges }) {
  let end = 0;
  for (const range of ranges) {
    assert.equal(range.code.start, end);
    end = range.code.end;
    if (range.kind === 'verbatim')
      assert.equal(code.slice(range.code.start, end), source.slice(range.source.start, range.source.end));
  }
  assert.equal(end, code.length);
}

describe('ranges', () => {
  const source = 'const é = "😀", y = square(a + 1) + 2;';
  const analysis = analyze(source);
  const toSource = (piece) => {
    const { start, end } = spanOf(analysis.code, piece);
    const span = analysis.toSource(start, end);
    return [span.kind, textOf(source, span)];
  };

  it('cover the code', () => assertSound(MACROS + source, analysis));

  it('lead from the code to the source', () => {
    assert.deepEqual(toSource('y ='), ['verbatim', 'y =']);
    assert.deepEqual(toSource('a + 1'), ['verbatim', 'a + 1']);
    assert.deepEqual(toSource('*'), ['template', 'square(a + 1)']);
    assert.deepEqual(toSource('(a + 1) * (a + 1) + 2')[1], 'square(a + 1) + 2');
  });

  it('lead from the source to each copy', () => {
    const { start, end } = spanOf(MACROS + source, 'a + 1');
    const copies = analysis.toCode(start, end);
    assert.deepEqual(copies.map((span) => analysis.code.slice(span.start, span.end)), ['a + 1', 'a + 1']);
    assert.notEqual(copies[0].start, copies[1].start);
    assert.equal(analysis.toCode(end).length, 2);
    const name = spanOf(MACROS + source, 'square');
    assert.deepEqual(analysis.toCode(name.start, name.end), []);
    const whole = spanOf(MACROS + source, 'y = square(a + 1) + 2');
    assert.deepEqual(analysis.toCode(whole.start, whole.end), [spanOf(analysis.code, 'y = (a + 1) * (a + 1) + 2')]);
  });

  it('point into the template', () => {
    const { ranges, code } = analyze('f(outer);');
    const { template } = ranges.find((range) => code.startsWith('tmp', range.code.start));
    assert.deepEqual(template, { file: 'main.ts', ...spanOf(MACROS, 'tmp') });
  });

  it('call a renamed variable an alias', () => {
    const renaming = '(tmp) => [tmp, outer]';
    const { ranges, code, names } = analyze(renaming);
    const aliases = ranges.filter(({ kind }) => kind === 'alias');
    assert.deepEqual(
      aliases.map((range) => [code.slice(range.code.start, range.code.end), textOf(renaming, range.source)]),
      [['tmp$1', 'tmp'], ['tmp$1', 'tmp']],
    );
    assert.deepEqual(names, { tmp$1: 'tmp' });
  });
});

describe('uses and definitions', () => {
  const source = 'f(table of { a = square(2), b = 3 }, x |> g |> h);';
  const { uses, definitions, useAt } = analyze(source);

  it('have their extents', () => {
    assert.deepEqual(
      uses.map((use) => [textOf(source, use.name), textOf(source, use), use.definition.kind]),
      [
        ['table', 'table of { a = square(2), b = 3 }', 'macro'],
        ['square', 'square(2)', 'macro'],
        ['|>', 'x |> g |> h', 'operator'],
        ['|>', 'x |> g', 'operator'],
      ],
    );
    assert.equal(textOf(source, definitions[2]), MACROS.split('\n')[7]);
    assert.equal(useAt((MACROS + source).indexOf('2)')), uses[1]);
    assert.equal(useAt(MACROS.length), undefined);
  });

  it('say what each variable took, and its class', () => {
    assert.deepEqual(
      uses[0].captures.slice(0, 3).map((capture) => [capture.variable, capture.class, textOf(source, capture)]),
      [['$e', 'entry', 'a = square(2)'], ['$e$key', 'ident', 'a'], ['$e$value', 'expr', 'square(2)']],
    );
    assert.deepEqual([uses[0].rule, uses[1].result], [0, '2 * 2']);
  });

  it('have the doc comment and the rules', () => {
    assert.equal(definitions[0].documentation, 'Squares a number.\n\nIts argument is evaluated twice.');
    assert.deepEqual(definitions[2].rules.map(({ pattern }) => pattern), ['of { $e:entry (,) ... }', 'empty']);
  });

  it('lead into other files', () => {
    const filename = path.join(ROOT, 'main.js');
    const [{ definition }] = sweet.analyze('import { match } from "sweet-rs/macros"; match (a) { _ => 1 }', { filename }).uses;
    const text = fs.readFileSync(definition.file, 'utf8');
    assert.equal(text.slice(definition.name.start, definition.name.end), 'match');
  });
});

describe('damage stays inside its use', () => {
  const BROKEN = `macro fails { case { _ ($x) } => { throw new Error("no"); } }
    macro forever { rule { ($x) } => { 1 + forever($x) } }
    macro hangs { case { _ ($x) } => { for (;;); } }
    macro garbles { rule { ($x) } => { $x + * } }
    macro wraps { rule { ($x) } => { [square] } }\n`;

  for (const [use, message] of [
    ['square()', /expected expression/],
    ['square(a b)', /expected `\)`/],
    ['fails(z)', /no/],
    ['forever(z)', /still expanding|too deeply/],
    ['hangs(z)', /more than 200 ms/],
    ['garbles(z)', /expected an expression/],
  ]) {
    it(`when ${use} fails`, () => {
      const source = `${BROKEN}export const a = square(1), b = ${use}, c = square(2);`;
      const { code, diagnostics, syntaxErrors, ranges, uses } = analyze(source, { macroTimeout: 200 });
      assert.equal(code.trim(), 'export const a = 1 * 1, b = __failed_use, c = 2 * 2;');
      assert.deepEqual([diagnostics.length, syntaxErrors], [1, []]);
      assert.match(diagnostics[0].message, message);
      const { start, end } = spanOf(MACROS + source, use);
      assert(start <= diagnostics[0].start && diagnostics[0].end <= end);
      assert.deepEqual(ranges.find(({ kind }) => kind === 'placeholder').source, { start, end });
      assert.deepEqual(uses.map(({ result }) => result), ['1 * 1', null, '2 * 2']);
    });
  }

  it('in every slot', () => {
    assert.equal(codeOf('let a: square = 1;'), 'let a: __failed_use = 1;');
    assert.equal(codeOf('square x y\nf()'), '__failed_use\nf()');
    assert.equal(codeOf('class A { square x\n b() {} }'), 'class A { __failed_use;\n b() {} }');
    assert.equal(codeOf('x = { a, table(1), b }'), 'x = { a, __failed_use, b }');
    assert.equal(codeOf('export table(1);\nf()'), 'export {};\nf()');
  });

  it('and broken text is copied, with its uses expanded', () => {
    const { code, diagnostics, syntaxErrors } = analyze('f(square(2), a.);\nlet = = square(3);\nif (b) { g(');
    assert.equal(code.trim(), 'f((2) * (2), a.);\nlet = = (3) * (3);\nif (b) { g(');
    assert.deepEqual(diagnostics, []);
    assert(syntaxErrors.length >= 3);
  });

  it('and a module with an error still offers its other macros', (t) => {
    const folder = makeProject(t, { 'lib.sjs': 'export macro one { rule {} => { 1 } }\nlet = = ;\nexport macro bad { rule { $x:nope } => {} }' });
    const options = { filename: path.join(folder, 'main.js') };
    const source = 'import { one, bad } from "./lib.sjs";\nf(one, bad 2);';
    const { code, diagnostics } = sweet.analyze(source, options);
    assert.equal(code.trim(), 'f(1, __failed_use);');
    assert.deepEqual(diagnostics.map(({ start, end }) => source.slice(start, end)), ['bad 2']);
    assert.throws(() => sweet.compile('import { one } from "./lib.sjs"; one', options), /lib\.sjs/);
  });

  it('and an import that fails stays', () => {
    assert.equal(codeOf('import { a } from "./absent.sjs";\nf(square(a));'), 'import { a } from "./absent.sjs";\nf(a * a);');
  });

  it('wherever a file is cut', () => {
    const examples = path.join(ROOT, 'examples');
    const files = fs.readdirSync(examples, { recursive: true }).filter((file) => /\.(s?js|tsx?|jsx)$/.test(file) && !file.includes('node_modules'));
    const texts = [...files.map((file) => path.join(examples, file)), path.join(__dirname, 'macros/fixtures/typed.ts')];
    const ends = (tree) => [tree.start, ...(tree.children ?? []).flatMap(ends), tree.end];
    let cuts = 0;
    for (const filename of texts) {
      const whole = fs.readFileSync(filename, 'utf8');
      if (sweet.analyze(whole, { filename }).uses.length === 0) continue;
      for (const end of new Set(sweet.read(whole, { filename }).tokens.flatMap(ends))) {
        const source = whole.slice(0, end);
        const analysis = sweet.analyze(source, { filename });
        assertSound(source, analysis);
        assertNothingLost(source, filename, analysis);
        cuts++;
      }
    }
    assert(cuts > 500, `only ${cuts} cuts were tried`);
  });
});

/** Each token outside uses, definitions and imports is in the code once, and maps to itself. */
function assertNothingLost(source, filename, { uses, definitions, toCode, toSource }) {
  const own = definitions.filter(({ file }) => file === filename);
  const items = [...source.matchAll(/^(import|export) [^;]*from\b.*|^"lang sweet.js";?|^(export )?(macro|syntax|operator) .*/gm)];
  const gone = [...uses, ...own, ...items.map(({ 0: text, index }) => ({ start: index, end: index + text.length }))];
  const leaves = (tree) =>
    tree.children
      ? [{ start: tree.start, end: tree.start + tree.open.length }, ...tree.children.flatMap(leaves)]
      : tree.text === ';'
        ? []
        : [tree];
  for (const { start, end } of sweet.read(source, { filename }).tokens.flatMap(leaves)) {
    if (start === end || gone.some((span) => span.start <= start && start < span.end)) continue;
    const copies = toCode(start, end);
    const back = copies.map((copy) => toSource(copy.start, copy.end)).map((span) => [span.start, span.end]);
    assert.deepEqual(back, [[start, end]], `\`${source.slice(start, end)}\` at ${start} of ${filename}, cut after:\n${source.slice(-200)}`);
  }
}

it('unsaved text of a module reaches its users, and no later compile', (t) => {
  const folder = makeProject(t, { 'lib.sjs': 'export macro m { rule {} => { "saved" } }' });
  const [filename, source] = [path.join(folder, 'main.js'), 'import { m } from "./lib.sjs";m'];
  const unsaved = 'export macro m { rule {} => { "unsaved" } }';
  assert.equal(sweet.analyze(source, { filename, files: { [path.join(folder, 'lib.sjs')]: unsaved } }).code, '"unsaved"');
  assert.equal(sweet.analyze(source, { filename }).code, '"saved"');
  const files = new Map([[path.join(folder, 'new.sjs'), unsaved]]);
  assert.equal(sweet.analyze(source.replace('lib', 'new'), { filename, files }).code, '"unsaved"');
  assert.throws(() => sweet.analyze(source, { files: { a: 1 } }), TypeError);
});

it('a pattern says what it expects at a place', () => {
  const expected = (marked) => {
    const offset = MACROS.length + marked.indexOf('|');
    return analyze(marked.replace('|', '')).expectedAt(offset).map(({ kind, text }) => `${kind} ${text}`);
  };
  assert.deepEqual(expected('f(table |)'), ['token of', 'token empty']);
  assert.deepEqual(expected('f(table em|)'), ['token of', 'token empty']);
  assert.deepEqual(expected('f(table of |)'), ['token {']);
  assert.deepEqual(expected('f(table of { a = 1, | })'), ['class entry', 'class ident']);
  assert.deepEqual(expected('f(table of { a | })'), ['token =']);
  assert.deepEqual(expected('f(square(|))'), ['class expr']);
  assert.deepEqual(expected('f(|)'), []);
});

it('reports a bracket that is never closed, where the code no longer has it', () => {
  const { code, diagnostics, syntaxErrors } = analyze('x = square(a\nfoo()');
  assert.doesNotMatch(code, /square\(/);
  assert.deepEqual([diagnostics.map((each) => each.message), syntaxErrors], [['this `(` is never closed'], []]);
});
