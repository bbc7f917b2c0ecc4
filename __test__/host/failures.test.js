'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const sweet = require('sweet-rs');
const { caseMacro, check, makeProject, refuses, valueOf } = require('./support.js');

const WORKING = `${caseMacro('', 'return #{ 1 };')} m`;

/** The error names the macro and its use, and the next compile works. */
function survives(body, pattern, options) {
  const source = `macro broken { case { _ } => { ${body} } }\n\nbroken;`;
  for (const wanted of [pattern, /broken/, /main\.js:3/]) refuses(source, wanted, options);
  check(WORKING, 1);
}

describe('a macro that throws', () => {
  it('an error', () => survives('throw new RangeError("out of " + "range");', /RangeError: out of range/));
  it('a string', () => survives('throw "just " + "text";', /just text/));
  it('null', () => survives('throw null;', /it threw null/));
  it('something that throws again', () => survives('throw { get message() { throw 1; } };', /cannot be shown/));
  it('half a character', () => survives('throw "half " + "of \\ud800";', /half of/));
  it('a stack overflow', () => survives('return (function again() { return 1 + again(); })();', /call stack/));

  it('is reported at the use, with a note of the line that threw', () => {
    const { line, notes } = refuses(`${caseMacro('', '\nconst a = null;\na.field;\n')} m`, /field/);
    assert.deepEqual([line, notes[0].line], [5, 3]);
  });

  it('is told that run-time variables do not exist yet', () => {
    refuses(`const limit = 1; ${caseMacro('', 'return limit;')} m`, /`limit`.*compile time/s);
  });

  it('can point at syntax, and inside a token', () => {
    const { line, column } = refuses(`${caseMacro('($x)', 'throwSyntaxError("m", "no good", #{ $x });')}m(it)`, /m: no good/);
    assert.deepEqual([line, column], [2, 3]);
    const inside = refuses(`${caseMacro('($x)', 'throwSyntaxError("m", "here", #{ $x }, { offset: 3, length: 2 });')}m("éébad")`, /here/);
    assert.deepEqual([inside.column, inside.endColumn], [6, 8]);
  });

  it('breaks only its statement in tolerant mode', () => {
    const { code, diagnostics } = sweet.compile(`${caseMacro('', 'throw new Error("no");')} function unused() { m; }\n 5`, { tolerant: true });
    assert.equal(diagnostics.length, 1);
    assert.equal(valueOf(code), 5);
  });
});

describe('a macro that returns', () => {
  const junk = {
    undefined: /must return syntax, not undefined/,
    42: /not 42/,
    '"a + b"': /not "a \+ b"/,
    '{}': /not an object/,
    '[null]': /a list that holds null/,
    '[{ token: 1 }]': /a list that holds an object/,
    '[{ token: { type: 99 } }]': /99 is not a type of token/,
    '[{ token: { type: 3 } }]': /has no value/,
    '[makeDelim("()", [5], null)]': /expected a syntax object, but got 5/,
    '[makePunc("(", null)]': /never closed/,
    'Promise.reject(1)': /not a promise/,
    '((group) => (group.token.inner.push(group), [group]))(#{ () }[0])': /call stack/,
  };
  for (const [text, pattern] of Object.entries(junk)) it(text, () => survives(`return ${text};`, pattern));
});

describe('a macro that never ends', () => {
  const options = { macroTimeout: 100 };

  it('is stopped', () => survives('for (;;);', /100 ms.*macroTimeout/, options));
  it('cannot catch the stop', () => survives('for (;;) try { for (;;); } catch {} finally { continue; }', /macroTimeout/, options));
  it('is stopped while it queries the core', () => survives('for (;;) getExpr(#{ 1 + 2 });', /macroTimeout/, options));

  it('is stopped inside another macro', () => {
    refuses(`macro spin { case { _ } => { for (;;); } } ${caseMacro('', 'try { localExpand(#{ spin }); } catch {} return [];')} m`, /macroTimeout/, options);
  });

  it('is stopped under compileAsync', async () => {
    await assert.rejects(sweet.compileAsync(`${caseMacro('', 'for (;;);')} m`, options), /macroTimeout/);
    assert.equal(valueOf((await sweet.compileAsync(WORKING)).code), 1);
  });

  it('leaves no half-loaded module behind', (test) => {
    const folder = makeProject(test, { 'slow.js': 'while (globalThis.spinning); exports.value = 3;' });
    const source = `${caseMacro('', 'return [makeValue(require("./slow.js").value, null)];')} m`;
    const filename = path.join(folder, 'main.js');
    globalThis.spinning = true;
    refuses(source, /macroTimeout/, { ...options, filename });
    delete globalThis.spinning;
    check(source, 3, { filename });
  });

  it('by expanding itself is refused, even if it catches the overflow', () => {
    refuses(`${caseMacro('', 'return localExpand(#{ m });')} m`, /deep|call stack/);
    check(WORKING, 1);
  });

  it("the core's own work does not count", () => {
    const work = 'function f(a) { return a + 1; }'.repeat(50_000);
    const { code } = sweet.compile(`${caseMacro('', 'return #{ marker };')} m; ${work} m; ${work}`, { macroTimeout: 300 });
    assert.equal(code.match(/marker/g).length, 2);
  });

  it('the limit is for each call, not for the compile', () => {
    const pause = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20); return #{ 1 };';
    check(`${caseMacro('', pause)} ${'m + '.repeat(60)} 0`, 60, { macroTimeout: 1000 });
  });
});

it('a standard macro without its import names the import', () => {
  refuses('const a = match (1) { _ => 2 };', /`match` needs `import \{ match \} from "sweet-rs\/macros"`/);
  refuses('f(1 |> g);', /`\|>` needs `import \{ \(\|>\) \} from "sweet-rs\/macros"`/);
  refuses('import { match } from "sweet-rs/macros";\nconst a = mtach (1) { _ => 2 };', /did you mean the macro `match`\?/);
  assert.equal(refuses('let match; match (1) { }', /./).message, 'expected `;`, found `{`');
});
