'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const sweet = require('..');

const compile = (source, options) => sweet.compile(source, { filename: 'main.js', sourceMap: true, ...options });

function placeOf(text, piece) {
  assert.ok(text.includes(piece), `${piece} is not in ${text}`);
  const lines = text.slice(0, text.indexOf(piece)).split(/\r?\n/);
  return { line: lines.length, column: lines.at(-1).length };
}

function assertLeadsBack({ code, sourceMap }, source, pieces) {
  const map = new TraceMap(sourceMap);
  for (const piece of pieces) {
    const { line, column } = originalPositionFor(map, placeOf(code, piece));
    assert.deepEqual({ piece, line, column }, { piece, ...placeOf(source, piece) });
  }
}

describe('a source map leads back', () => {
  const cases = {
    'from plain code, its comments and the ends of its statements': [
      'function   first ( second ) {\n\n      /* note */ return   third( [ 4 ] )  ;\n}',
      ['first', 'second', '/* note', 'return', 'third', '4', ';', '}'],
    ],
    'from a template to the macro, and from its arguments to the use': [
      'macro wrap {\n  rule { ($x:expr) } => { inTemplate($x) }\n}\n\n   wrap (atUse + 7);',
      ['inTemplate', 'atUse', '7'],
    ],
    'in UTF-16 columns': ['f( "😀é" ,   after );', ['after']],
    'over CRLF': ['first;\r\n\r\n   second;', ['first', 'second']],
    'after a literal with line breaks': ['f( `a\nb${ inside }\nc` ,   after );', ['inside', 'after']],
  };
  for (const [name, [source, pieces]] of Object.entries(cases)) {
    it(name, () => assertLeadsBack(compile(source), source, pieces));
  }

  it('through the map of an earlier tool', () => {
    const source = '\n\n   first (   second );';
    const earlier = compile(source);
    assertLeadsBack(compile(earlier.code, { inputSourceMap: earlier.sourceMap }), source, ['first', 'second']);
  });
});

it('a source map holds a long source and an odd name exactly', () => {
  const source = `/* ${'"\\\t\u0001é😀\u2028\n'.repeat(3000)} */ a;`;
  const { sources, sourcesContent } = JSON.parse(compile(source, { filename: 'a "b"\\é.js' }).sourceMap);
  assert.deepEqual([sources, sourcesContent], [['a "b"\\é.js'], [source]]);
});
