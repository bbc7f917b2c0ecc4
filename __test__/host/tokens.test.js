// What tokens hold beside their values.
'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { attachComments } = require('../../js/estree/comments.js');
const { nodeToTokens } = require('../../js/estree/to-tokens/index.js');
const { decode } = require('../../js/syntax/decode.js');
const { encode } = require('../../js/syntax/encode.js');
const { Kind } = require('../../js/syntax/objects.js');
const { caseMacro, check } = require('./support.js');

describe('as in sweet.js 0.7', () => {
  it('only a delimiter has `inner`, and only a commented token `leadingComments`', () => {
    const body = `const all = [...#{ $x ... }, makeIdent("a", null), makeDelim("()", [], null)].flatMap((each) => [each, each.clone()]);
      const having = (key) => all.map(({ token }) => Number(key in token && token.hasOwnProperty(key))).join("");
      return #{ \${ [having("inner"), having("leadingComments")] } };`;
    check(`${caseMacro('($x ...)', body)}m(a [1] /* b */ \`c\`)`, ['0011000011', '0000110000']);
  });

  it('comments have ranges of their lengths, in order before their token', () => {
    const body = `const [{ token }] = #{ $x };
      const [[a, b], [c, d]] = token.leadingComments.map(({ range }) => range);
      return #{ \${ [b - a, d - c, b <= c && d <= token.range[0]] } };`;
    check(`${caseMacro('($x)', body)}m(/* four */ // two\n a)`, [10, 6, true]);
  });
});

describe('the comments before a closer', () => {
  const wire = (kind, content, ...comments) => [kind, content, 0, 0, 1, 2, 0, ...(comments.length > 0 ? [comments] : [])];

  it('are no children of a group, and go back with any copy of it', () => {
    const group = wire(Kind.Braces, [wire(Kind.Name, 'a'), wire(Kind.Closer, '', '// one', '/* two */')]);
    const [syntax] = decode([group]);
    assert.deepEqual(syntax.token.inner.map(String), ['a']);
    assert.deepEqual(encode([syntax.clone()]), [group]);
  });

  it('go through a node', () => {
    const ast = { type: 'BlockStatement', body: [], origin: { context: 0, start: 1, end: 2, tokens: [1, 2] } };
    attachComments(ast, [{ token: 2, text: '// empty' }]);
    assert.deepEqual(nodeToTokens(ast, wire(Kind.Name, '')), [wire(Kind.Braces, [wire(Kind.Closer, '', '// empty')])]);
  });
});
