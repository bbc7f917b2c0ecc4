'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const { fileURLToPath } = require('node:url');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const sweet = require('..');
const { makeProject } = require('./host/support.js');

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

describe('a source map', () => {
  const OUTER = 'macro outer { rule {} => { tmp } }\n';
  const mapOf = (source, options) => JSON.parse(compile(source, options).sourceMap);
  const lookUp = ({ code, sourceMap }, piece) => originalPositionFor(new TraceMap(sourceMap), placeOf(code, piece));

  for (const keepLayout of [false, true]) {
    const layout = keepLayout ? 'kept' : 'printed';

    it(`names a renamed variable (${layout})`, () => {
      const { name, line, column } = lookUp(compile(`${OUTER}(tmp) => [outer, tmp];`, { keepLayout }), 'tmp$1]');
      assert.deepEqual([name, line, column], ['tmp', 2, 17]);
    });

    it(`leads from another package's template to the user's code (${layout})`, (t) => {
      const folder = makeProject(t, {
        'package.json': '{}',
        'own.sjs': '\nexport macro own { rule {} => { ofOwn() } }',
        'node_modules/kit/index.sjs': 'export macro when { rule { ($c:expr) $e:expr } => { (() => { if ($c) { return wrap($e); } fail(); })() } }',
      });
      const source = 'import { own } from "./own.sjs";\nimport { when } from "kit/index.sjs";\nx = when (\n  test\n)\n  result;\nown;';
      const result = compile(source, { filename: path.join(folder, 'main.js'), keepLayout });
      const places = ['if (', 'return', 'wrap', 'fail', 'ofOwn'].map((piece) => lookUp(result, piece));
      assert.deepEqual(
        places.map(({ source, line }) => `${path.basename(source)}:${line}`),
        ['main.js:4', 'main.js:6', 'main.js:6', 'main.js:3', 'own.sjs:2'],
      );
      assert.equal(JSON.parse(result.sourceMap).sources.length, 2);
    });

    it(`chains the map that the file names, and drops that comment (${layout})`, (t) => {
      const earlier = JSON.stringify({ version: 3, sources: ['../a.coffee'], names: [], mappings: ';AAIA' });
      const folder = makeProject(t, { 'maps/a b.map': earlier });
      const urls = { 'maps/a%20b.map': 'maps/../a.coffee', [`data:application/json;base64,${btoa(earlier)}`]: '../a.coffee', 'absent.map': 'main.js' };
      for (const [url, expected] of Object.entries(urls)) {
        const result = compile(`${OUTER}f();\n//# sourceMappingURL=${url}\n`, { filename: path.join(folder, 'main.js'), keepLayout });
        assert.equal(result.code.trim(), 'f();');
        assert.deepEqual(JSON.parse(result.sourceMap).sources, [`${folder}/${expected}`]);
        assert.equal(lookUp(result, 'f').line, url === 'absent.map' ? 2 : 5);
        assert.equal(result.dependencies.length, url.startsWith('maps') ? 1 : 0);
      }
    });
  }

  it('has URLs for sources', () => {
    const [url] = mapOf('a;', { filename: '/c#1/50%/a?.js' }).sources;
    assert.equal(fileURLToPath(new URL(url, 'file:///')), '/c#1/50%/a?.js');
  });

  it('has no source for what is in no file', () => {
    const modules = [sweet.loadModule('export macro m { case { _ } => { return #{ /* note */ made() }; } }')];
    const result = compile('f(\n  m);', { modules });
    assert.deepEqual(JSON.parse(result.sourceMap).sources, ['main.js']);
    assert.equal(lookUp(result, 'made').line, 2);
  });

  it('passes on the names, ignored sources and gaps of an input map', () => {
    const inputSourceMap = {
      version: 3,
      sources: ['app.js', 'vendor.js'],
      names: ['long'],
      // `a` is a name of app.js, `b` is unmapped, and `c` is from vendor.js.
      mappings: 'AAAAA,I,ICAA',
      ignoreList: [1],
      debugId: 7,
      x_facebook_sources: 'odd',
    };
    const result = compile('a + b + c;', { inputSourceMap });
    assert.deepEqual(
      ['a', 'b', 'c'].map((piece) => lookUp(result, piece)).map(({ source, name }) => [source, name]),
      [['app.js', 'long'], [null, null], ['vendor.js', null]],
    );
    assert.deepEqual(JSON.parse(result.sourceMap).ignoreList, [1]);
  });

  it('leads from the name in a closing tag to itself', () => {
    const source = 'f(<section>\n  text\n</section>);';
    for (const keepLayout of [false, true]) assertLeadsBack(compile(source, { keepLayout }), source, ['section>)']);
  });
});
