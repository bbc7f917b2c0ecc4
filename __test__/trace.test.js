const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compile, trace } = require('sweet-rs');

const TWICE = 'macro twice { rule { ($e:expr) } => { [$e, $e] } }\n';
const squeeze = (code) => code.replace(/\s/g, '');
const stages = (source) => {
  const { steps } = trace(source);
  const counts = Array.from({ length: steps.length + 1 }, (_, count) => count);
  return counts.map((maxExpands) => squeeze(compile(source, { maxExpands }).code));
};

test('a use inside an :expr argument is a step of its own', () => {
  const { steps } = trace(`${TWICE}f(twice(twice(twice(1))));`);
  assert.deepEqual(
    steps.map(({ use, parent }) => [use.column, parent]),
    [[15, null], [9, null], [3, null]],
  );
});

test('maxExpands stops at each step that trace lists', () => {
  assert.deepEqual(stages(`${TWICE}f(twice(twice(twice(1))));`), [
    'f(twice(twice(twice(1))));',
    'f(twice(twice([1,1])));',
    'f(twice([[1,1],[1,1]]));',
    'f([[[1,1],[1,1]],[[1,1],[1,1]]]);',
  ]);
});

test('it also stops between operators, infix uses and arguments without delimiters', () => {
  const source = `operator (|>) 1 left { $a, $b } => #{ $b($a) }
    macro px { rule infix { $n:num | } => { pixels($n) } }
    macro neg { rule { $e:expr } => { -$e } }
    f(neg neg 1 px |> g);`;
  assert.deepEqual(stages(source), [
    'f(negneg1px|>g);',
    'f(negnegpixels(1)|>g);',
    'f(negneg(g((pixels(1)))));',
    'f(neg-(g((pixels(1)))));',
    'f(--g(pixels(1)));',
  ]);
});

test('a step says which use it came from', () => {
  const source = `macro sum { rule { ($a) } => { $a } rule { ($a, $rest (,) ...) } => { $a + sum($rest (,) ...) } }
    f(sum(1, 2, 3), sum(4, 5));`;
  assert.deepEqual(trace(source).steps.map(({ parent }) => parent), [null, 0, 1, null, 3]);
});

test('a use in an argument comes from the step that wrote it, not the one that takes it', () => {
  const source = `macro one { rule {} => { 1 } }
    macro inner { rule { ($e:expr) } => { $e } }
    macro outer { rule {} => { inner(one) } }
    f(outer);`;
  assert.deepEqual(
    trace(source).steps.map(({ macro, parent }) => [macro, parent]),
    [['outer', null], ['one', 0], ['inner', 0]],
  );
});

test('a use keeps its parent through localExpand', () => {
  const source = `macro one { rule {} => { 1 } }
    macro fn { rule {} => { () => { one } } }
    macro early { case { _ ($e:expr) } => { return localExpand(#{ $e }) } }
    early(fn)`;
  assert.deepEqual(trace(source).steps.map(({ parent }) => parent), [null, 0, null]);
});

test('what the code of a macro has made is laid out as a person would', () => {
  const source = `macro made { case { _ } => { return readSyntax("if (a . b [0]) { f (a , b) ; return\\n c ; }", null); } }
    made; made;`;
  const { code } = compile(source, { maxExpands: 1 });
  assert.match(code, /if \(a\.b\[0\]\) \{\n +f\(a, b\);\n +return\n +c;\n\}/);
});
