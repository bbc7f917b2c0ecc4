'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');

const IDENTIFIER = 3;

/** The values of what `m` makes of those names. */
function expand(definition, ...names) {
  const modules = [sweet.loadModule(`macro m { ${definition} } export m;`)];
  const tokens = ['m', ...names].map((value) => ({ type: IDENTIFIER, value }));
  const valuesOf = (list) => list.flatMap((token) => (token.inner ? valuesOf(token.inner) : token.value));
  return valuesOf(sweet.expandSyntax(tokens, modules)).filter((value) => value !== ',');
}

describe('names in expandSyntax', () => {
  it('a compound is one identifier', () => {
    assert.deepEqual(expand('rule { $a:ident $b:ident } => { [$b, $a] }', 'a.b.c', 'd-e'), ['d-e', 'a.b.c']);
  });

  it('a real name stays as it is, whether it is given or in a template', () => {
    const rule = 'rule { $a $b } => { [$a, $b, x‿·y] }';
    assert.deepEqual(expand(rule, 'a‿·b', 'a‿⁀b'), ['a‿·b', 'a‿⁀b', 'x‿·y']);
    assert.deepEqual(expand(rule, 'a‿·b', 'a.b'), ['a‿·b', 'a.b', 'x‿·y']);
  });

  it('a macro can make a name or a string of a compound', () => {
    const body = `const name = unwrapSyntax(#{ $a });
      letstx $name = [makeIdent(name.toUpperCase() + '2', #{ $a })], $text = [makeValue(name, #{ $a })];
      return #{ [$name, $text] };`;
    assert.deepEqual(expand(`case { _ $a } => { ${body} }`, 'a.b-c'), ['A.B-C2', 'a.b-c']);
  });
});
