'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { afterEach, describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { check, makeProject, refuses, valueOf } = require('./support.js');

const original = sweet.currentReadtable();
const install = (entries) => sweet.setReadtable(sweet.currentReadtable().extend(entries));

/** `@word` is the string "word". */
function symbol(_character, reader) {
  const start = reader.index;
  reader.readPunctuator();
  const name = reader.suppressReadError(reader.readIdentifier);
  return name && reader.makeStringLiteral(name.value, { start });
}

describe('readtables', () => {
  afterEach(() => sweet.setReadtable(original));

  it('an entry reads its text, also after wide characters and under compileAsync', async () => {
    install({ '@': symbol });
    check('["é𠮷", @a, @if]', ['é𠮷', 'a', 'if']);
    assert.equal(valueOf((await sweet.compileAsync('@b')).code), 'b');
  });

  it('an entry that gives nothing leaves the text to the reader', () => {
    install({ '%': symbol });
    check('[%a, 7 % 4]', ['a', 3]);
  });

  it('only punctuation triggers, and extend leaves the old table as it was', () => {
    install({ a: assert.fail, '(': assert.fail, '"': assert.fail, '@': symbol });
    check('var a = ("x"); a + @y', 'xy');
    assert.equal(original['@'], undefined);
  });

  it('an entry can read raw text and count its lines', () => {
    install({
      '~'(_character, reader) {
        const end = reader.source.indexOf('~', reader.index + 1);
        const text = reader.source.slice(reader.index + 1, end);
        reader.index = end + 1;
        return reader.makeDelimiter('[]', [reader.makeStringLiteral(text), reader.makePunctuator(','), reader.makeNumericLiteral(reader.lineNumber)]);
      },
    });
    check("var a = ~it's (~;\n[a, ~\\~]", [["it's (", 1], ['\\', 2]]);
  });

  it('the reader reads each kind of token', () => {
    install({
      '@'(_character, reader) {
        reader.readPunctuator();
        const tokens = [reader.readNumericLiteral, reader.readStringLiteral, reader.readRegExp, reader.readDelimiter, reader.readToken].map((read) => {
          reader.skipComment();
          return read();
        });
        return reader.makeDelimiter('[]', tokens.flatMap((token) => [token, reader.makePunctuator(',')]));
      },
    });
    check('@ 1 /* note */ "s" /r/g (1 + 1) // note\n true', [1, 's', /r/g, 2, true]);
  });

  it('readToken runs other entries, and queues what is left', () => {
    install({
      '^': (_character, reader) => (reader.readPunctuator(), [reader.makeNumericLiteral(1), reader.makeNumericLiteral(2)]),
      '@'(_character, reader) {
        reader.readPunctuator();
        return reader.makeStringLiteral([reader.readToken().value, reader.peekQueued().value, reader.getQueued().value, reader.peekQueued()].join());
      },
    });
    check('@^', '1,2,2,');
  });

  it('an entry can expand what it has read', () => {
    const modules = [sweet.loadModule('macro pair { rule { $x } => { [$x, $x] } } export pair;')];
    install({ '@': (_character, reader) => (reader.readPunctuator(), sweet.expandSyntax([reader.makeIdentifier('pair'), reader.readToken()], modules)) });
    check('((a) => @a)(4)', [4, 4]);
    install({ '@': (_character, reader) => (reader.readPunctuator(), sweet.expandSyntax(['pair', 'a.length-b'].map((name) => reader.makeIdentifier(name)), modules)) });
    check('((a, b) => @)("abc", 1)', [2, 2]);
  });

  it('errors are located', () => {
    install({
      '@': (_character, reader) => (reader.readPunctuator(), reader.throwSyntaxError('at', 'not here', reader.readToken())),
      '^': (_character, reader) => reader.makeNumericLiteral(1),
      '~': (_character, reader) => (reader.readPunctuator(), reader.readIdentifier()),
    });
    const { line, column } = refuses('"é";\n"é" + @ word', /at: not here/);
    assert.deepEqual([line, column], [2, 9]);
    refuses('^', /did not read past/);
    refuses('~1', /expected a name/);
  });

  it('an entry that never ends is stopped', () => {
    install({ '@'() { for (;;); } });
    refuses('@', /macroTimeout/, { macroTimeout: 100 });
  });

  it('setReadtable takes the path of a module, and refuses anything else', (test) => {
    const folder = makeProject(test, { 'table.js': `module.exports = require("sweet-rs").currentReadtable().extend({ "@": ${symbol} });`, 'other.js': '' });
    sweet.setReadtable(path.join(folder, 'table.js'));
    check('@a', 'a');
    assert.throws(() => sweet.setReadtable(path.join(folder, 'other.js')), /not a readtable/);
    assert.throws(() => original.extend({ '<=': symbol }), /single characters/);
  });
});
