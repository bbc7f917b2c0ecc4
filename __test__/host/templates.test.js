// A template gives the same tokens in a rule, which the core fills, as in a case, which the host does.
const assert = require('node:assert/strict');
const { describe, it, test } = require('node:test');
const { compile } = require('sweet-rs');

const PATTERN = '($:optional($n:num) $:optional($id:ident); $one $flat:num ... ; $([$key $deep ...]) ...)';
const INPUTS = ['(; a ; )', '(1; a 2 3; [k 4 5] [l 6 7])', '(x; a 2; [k])', '(1 x; a 2 3; [k 4 5] [l])'];
const PIECES = [
  '$one',
  '$plain',
  '$:or($n | 0)',
  '$:or($:or($n | $id) | 0)',
  '$:or([$n, $:or($id | 1)] | $:or($id | 2))',
  '$:or($plain | 3)',
  '$:or($n | $id)',
  '[$flat (,) ...]',
  '[$([$one, $flat]) (,) ...]',
  '[$([$key, $deep (,) ...]) (,) ...]',
  '[$([$key, $flat (,) ...]) (,) ...]',
  '[$([$([$deep, $flat]) (,) ...]) (,) ...]',
  '[$([$([$key, $deep]) (,) ...]) (,) ...]',
  '[$([$key, $flat]) (,) ...]',
  '[$($:or($n | $key)) (,) ...]',
];

function outcome(definition, input) {
  try {
    return compile(`macro m { ${definition} }\nf(m ${input});`).code.replace(/\s/g, '');
  } catch (error) {
    if (!error.diagnostics) throw error;
    return 'refused';
  }
}

test('rules and cases fill templates alike', () => {
  let filled = 0;
  for (const piece of PIECES) {
    for (const input of INPUTS) {
      const byRule = outcome(`rule { ${PATTERN} } => { ${piece} }`, input);
      const byCase = outcome(`case { _ ${PATTERN} } => { return #{ ${piece} }; }`, input);
      assert.equal(byCase, byRule, `${piece} with ${input}`);
      filled += byRule === 'refused' ? 0 : 1;
    }
  }
  assert(filled > PIECES.length * 3, `only ${filled} were filled`);
});

test('a fallback inside a fallback takes what is bound', () => {
  const rule = `rule { ${PATTERN} } => { $:or($:or($n | $id) | 0) }`;
  assert.deepEqual(
    INPUTS.map((input) => outcome(rule, input)),
    ['f(0);', 'f(1);', 'f(x);', 'f(1);'],
  );
});

describe('the children of an element fill a hole in another', () => {
  const WRAP = 'macro m { case { _ ($e:jsx) } => { const { children } = toAst(#{ $e }); return #{ <p a={${ children.filter((each) => each.openingElement)[0] ?? 0 }}>({${ children }})</p> }; } }\n';
  for (const [children, attribute] of [['a &lt; {b} <i>c</i> { /* d */ }{...e}', '<i>c</i>'], ['<a/><b/>', '<a/>'], ['', '0']]) {
    for (const keepLayout of [false, true]) {
      it(`<>${children}</>${keepLayout ? ', in the kept layout' : ''}`, () => {
        const { code } = compile(`${WRAP}m(<>${children}</>)`, { filename: 'main.jsx', keepLayout });
        assert.equal(code.replace(/ \/>/g, '/>').trim().replace(/;$/, ''), `<p a={${attribute}}>(${children})</p>`);
      });
    }
  }
});
