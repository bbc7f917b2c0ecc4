// The console says what happened, and the compiler comes back from a failure.
'use strict';

const assert = require('node:assert/strict');
const { beforeEach, test } = require('node:test');
const { setUpVisitor } = require('./visitor.js');

const newTab = setUpVisitor();
let tab;

beforeEach(async () => {
  tab = await newTab();
  await tab.open();
});

async function linesOf(source) {
  await tab.run(source);
  await tab.sees('#run-state', 'finished');
  return tab.texts('#console > div');
}

test('an uncaught error is shown after the console is full', async () => {
  const lines = await linesOf('for (let i = 0; i < 1500; i++) console.log(i);\nthrow new Error("late");');
  assert.deepEqual(lines.slice(999), ['999', 'Only the first 1000 lines are shown.', 'main.js:2Uncaught Error: late']);
});

test('a loop that pauses but logs for ever is stopped, and that is said last', async () => {
  await tab.run('for (;;) { for (let i = 0; i < 100; i++) console.log(i); await new Promise((go) => setTimeout(go)); }');
  await tab.sees('#run-state', 'stopped');
  assert.match((await tab.texts('#console > div')).at(-1), /was stopped after logging/);
});

test('a program has not ended while a timer waits', async () => {
  await tab.run('setTimeout(() => console.log("never"), 1e6);\nsetTimeout(() => console.log("soon"), 200);');
  await tab.sees('#console', 'soon');
  assert.deepEqual(await tab.texts('#console > div, #run-state'), ['running', 'soon']);

  const ticks = 'let n = 0;\nconst id = setInterval((word) => ++n === 3 && (clearInterval(id), console.log(word, n)), 20, "ticks");';
  assert.deepEqual(await linesOf(ticks), ['ticks 3']);
  assert.deepEqual(await linesOf('clearTimeout(setTimeout(() => {}, 1e6));'), ['The program ran to its end without logging.']);
});

test('nor while an AbortSignal.timeout waits', async () => {
  await tab.run('AbortSignal.timeout(1e6).onabort = () => console.log("never");\nsetTimeout(() => console.log("soon"), 200);');
  await tab.sees('#console', 'soon');
  await tab.page.waitForTimeout(300);
  assert.deepEqual(await tab.texts('#console > div, #run-state'), ['running', 'soon']);
  assert.deepEqual(await linesOf('AbortSignal.any([AbortSignal.timeout(500)]).onabort = () => console.log("aborted");'), ['aborted']);
});

test('a program that the browser may yet call back is never said to have ended', async () => {
  await tab.page.evaluate(() => {
    const state = document.getElementById('run-state');
    window.states = new Set();
    new MutationObserver(() => window.states.add(state.textContent)).observe(state, { childList: true });
  });
  for (const [index, wait] of [
    'const { port1, port2 } = new MessageChannel(); port1.onmessage = wake; port2.postMessage(1)',
    'new Response("a").text().then(wake)',
    'new Blob(["a"]).text().then(wake)',
    'scheduler.postTask(wake, { delay: 100 })',
    'globalThis.WebAssembly.compile(new Uint8Array(1)).catch(wake)',
    'import("data:text/javascript,").catch(wake)',
  ].entries()) {
    await tab.run(`const wake = () => console.log("woken ${index}");\n${wait};`);
    await tab.sees('#console', `woken ${index}`);
    await tab.sees('#run-state', 'may have ended');
  }
  assert.deepEqual(await tab.page.evaluate(() => [...window.states].filter(Boolean)), ['running', 'may have ended']);

  await tab.run('new MessageChannel().port1.onmessage = () => {};');
  await tab.sees('#run-state', 'may have ended');
  assert.deepEqual(await tab.texts('#console > div'), []);

  await tab.run('scheduler.postTask(() => { setTimeout(() => {}, 1e6); console.log("again"); }, { delay: 200 });');
  await tab.sees('#console', 'again');
  assert.deepEqual(await tab.texts('#run-state'), ['running']);
});

test('a program that uses only what cannot call back has ended', async () => {
  await linesOf(`
    console.log(new URL("about:blank"), new Map([[1, [new Date(0), /a/]]]), new TextEncoder().encode("a"), <b />);
    console.log(crypto.getRandomValues(new Uint8Array(1)), structuredClone({}), performance.now(), typeof close);
    setTimeout("console.log('from text')");`);
  assert.deepEqual(await tab.texts('#console > div:last-child, #run-state'), ['finished', 'from text']);
});

/** Has the next sandboxes run `code` before anything else in their worker. */
function startWorkersWith(code) {
  return changeFrames(`Blob = class extends Blob { constructor(parts) { super([${JSON.stringify(code)}, ...parts]); } };`);
}

function changeFrames(script) {
  return tab.page.evaluate((added) => {
    Object.defineProperty(HTMLIFrameElement.prototype, 'srcdoc', {
      set(html) {
        this.setAttribute('srcdoc', `${html}<script>${added}</script>`);
      },
    });
  }, script);
}

test('nor is one that uses crypto.subtle, in a browser whose sandbox has it', async () => {
  await startWorkersWith('Object.defineProperty(Crypto.prototype, "subtle", { configurable: true, get: () => "there" });');
  assert.deepEqual(await linesOf('console.log(crypto.getRandomValues(new Uint8Array(2)).length);'), ['2']);
  await tab.run('console.log(crypto.subtle);');
  await tab.sees('#run-state', 'may have ended');
  assert.deepEqual(await tab.texts('#console > div'), ['there']);
});

test('a sandbox that fails to start says why, without waiting', async () => {
  for (const [breakIt, reason] of [
    [() => startWorkersWith('let twice, twice;'), /SyntaxError.*twice/],
    [() => startWorkersWith('delete self.AbortSignal;'), /AbortSignal is not defined/],
    [() => changeFrames('Worker = function () { throw new Error("no workers here"); };'), /no workers here/],
  ]) {
    await breakIt();
    await tab.run('1;');
    await tab.sees('#console', reason);
    assert.deepEqual(await tab.texts('#run-state'), ['stopped']);
    await tab.sees('#console', 'The browser did not start the program.');
  }
});

test('a sandbox that is slow to start is not taken for an endless loop', async () => {
  await tab.page.clock.install();
  await tab.reload();
  await tab.page.evaluate(() => {
    window.heldStart = new Promise((hold) => {
      Object.defineProperty(HTMLIFrameElement.prototype, 'onload', {
        set(start) {
          this.addEventListener('load', () => hold(start));
        },
      });
    });
  });
  await tab.run('console.log("late");');
  await tab.sees('#run-state', 'running');
  await tab.page.clock.runFor(20_000);
  await tab.page.evaluate(async () => (await window.heldStart)());
  await tab.sees('#run-state', 'finished');
  assert.deepEqual(await tab.texts('#console > div'), ['late']);
});

test('a sandbox that never starts is given up after a minute', async () => {
  await tab.page.clock.install();
  await tab.reload();
  await tab.page.evaluate(() => Object.defineProperty(HTMLIFrameElement.prototype, 'onload', { set() {} }));
  await tab.run('1;');
  await tab.sees('#run-state', 'running');
  await tab.page.clock.runFor(61_000);
  assert.deepEqual(await tab.texts('#console > div, #run-state'), ['stopped', 'The browser did not start the program.']);
});

test('groups, counts, timers and placeholders are shown', async () => {
  const lines = await linesOf(`
    console.group("outer"); console.count(); console.count(); console.groupEnd();
    console.log("%s is %d%% %o%c", "it", "42", [1], "color: red", "more");
    console.log("%s and %s", 1); console.log("100%%"); console.log("%j %j", { a: 1 }, [1n]);
    console.assert(false, "%i", 2.5); console.trace("here");
    console.time("t"); console.timeEnd("t");`);
  assert.match(lines.pop(), /^t: [\d.]+ms$/);
  assert.deepEqual(lines, ['outer', '  default: 1', '  default: 2', 'it is 42% [ 1 ] more', '1 and %s', '100%%', '{"a":1} [ 1n ]', 'Assertion failed: 2', 'Trace: here']);
});

test('a value whose contents are not its properties does not look empty', async () => {
  const shown = {
    'new Error("outer", { cause: 1 })': 'main.js:1Error: outer { cause: 1 }',
    '[Object.assign(new Error("no"), { name: "Refusal", code: 7 })]': '[ Refusal: no { code: 7 } ]',
    '[, undefined]': '[ <empty>, undefined ]',
    'new Uint8Array([1, 2])': 'Uint8Array [ 1, 2 ]',
    'new ArrayBuffer(3)': 'ArrayBuffer { byteLength: 3 }',
    'new Number(4)': '[Number: 4]',
    'new URL("about:blank")': "URL { 'about:blank' }",
    'Promise.resolve(1)': 'Promise { <unknown> }',
    'new Map([[1, 2]]).keys()': '[Map Iterator]',
    '{ [Symbol("s")]: 1, set only(value) {} }': '{ only: [Setter], Symbol(s): 1 }',
    'class Point {}': '[class Point]',
  };
  const source = Object.keys(shown).map((value) => `console.log(${value});`);
  assert.deepEqual(await linesOf(source.join('\n')), Object.values(shown));
});

test('what a macro logs is shown once, until the next compile', async () => {
  await tab.write('macro m { case { _ $n } => { console.log("saw %d", unwrapSyntax(#{ $n })); return #{ 1 }; } }\nconsole.log(m 7);');
  await tab.press('Next step');
  await tab.press('Run');
  await tab.sees('#run-state', 'finished');
  assert.deepEqual(await tab.texts('#console > div'), ['while compilingsaw 7', '1']);

  await tab.type('macro spin { case { _ } => { for (;;) console.warn("stuck"); } }\nspin');
  await tab.sees('#console .notice', 'Only the first');
  assert.equal((await tab.texts('#console > div'))[0], 'while compilingstuck');
});

test('syntax that a macro logs has the names of its classes', async () => {
  await tab.write('macro m { case { _ $n } => { console.log(#{ $n }[0]); return #{ 1 }; } }\nm 7;');
  await tab.sees('#console', /Syntax\w* {\s+token: Token {/);
});

test('an uncaught error has its line in the source', async () => {
  const prelude = 'import { assert } from "sweet-rs/macros";\nmacro boom { rule {} => { null.x } }\n\n';
  await tab.page.getByLabel('TypeScript').check();
  for (const [source, place] of [
    ['type A = {\n a: 1 };\nconst f = (a: A): A => JSON.parse("{");\nf({ a: 1 });', 'main.ts:6'],
    ['setTimeout(() => {\n\n  missing();\n});', 'main.ts:6'],
    ['await 1;\n\nPromise.reject(new Error("no"));', 'main.ts:6'],
    ['1;\nthrow "text";', 'main.ts:5'],
    ['1;\nassert(1 > 2);\n2;', 'main.ts:5'],
    ['1;\n/(?<a>.)(?<a>.)/;', 'main.ts:5'],
    ['let twice;\nlet twice;', 'main.ts:5'],
    ['boom;', 'main.ts:2'],
  ]) {
    await linesOf(prelude + source);
    assert.deepEqual(await tab.texts('#console .error button'), [place], source);
  }
  await tab.press('main.ts:2');
  await tab.sees('#source .cm-focused .cm-activeLine', 'macro boom');
});

test('an uncaught value that is no Error has its line', async () => {
  for (const [source, ...expected] of [
    ['1;\nPromise.reject(3);', 'main.js:2Uncaught 3'],
    ['Promise.reject(3);\nPromise.reject(3);', 'main.js:1Uncaught 3', 'main.js:2Uncaught 3'],
    ['1;\nPromise.reject()\n  .then(() => {});', 'main.js:2Uncaught undefined'],
    ['await 1;\nthrow"text"', 'main.js:2Uncaught text'],
    ['async function f() {\n  throw 1, { code: 7 };\n}\nf();', 'main.js:2Uncaught { code: 7 }'],
    ['Promise.resolve().then(() => {\n  throw null;\n});', 'main.js:2Uncaught null'],
    ['new Promise((_, reject) => {\n  setTimeout(() => {\n    reject(4);\n  });\n});', 'main.js:3Uncaught 4'],
    ['const { reject } = Promise.withResolvers();\nreject(5);', 'main.js:2Uncaught 5'],
    ['try { throw 6; } catch {}\nsetTimeout(() => { throw 6; });', 'main.js:2Uncaught 6'],
    ['try {\n  await Promise.reject(7);\n} catch (error) {\n  throw error;\n}', 'main.js:2main.js:4Uncaught 7'],
    ['macro boom { rule {} => { null.x } }\nmacro all { rule { $e:expr } => { [$e, 0] } }\nthrow all\nboom;', "main.js:1Uncaught TypeError: Cannot read properties of null (reading 'x')"],
  ]) {
    await tab.run(source);
    await tab.sees('#console', expected.at(-1));
    assert.deepEqual(await tab.texts('#console > div'), expected, source);
  }
});

test('it has its line whatever its class is called, and whatever else the program holds', async () => {
  for (const [source, expected] of [
    ['class ParseError {}\nawait 1;\nthrow new ParseError();', 'main.js:3Uncaught ParseError {}'],
    ['let a = {}, b, c;\n({ b = 1 } = a); [a.b, ...c] = [1];\nawait 1;\nthrow 8;', 'main.js:4Uncaught 8'],
    ['using none = null;\nawait 1;\nthrow (9), (10);', 'main.js:3Uncaught 10'],
    ['async function f(n) {\n  if (n) throw "one";\n  throw "two";\n}\nf(0).catch(() => f(1)).catch(() => f(0));', 'main.js:3Uncaught two'],
  ]) {
    await tab.run(source);
    await tab.sees('#console', expected);
    assert.deepEqual(await tab.texts('#console > div'), [expected], source);
  }
});

test("a program's own Promise gets the executor that it was given", async () => {
  const lines = await linesOf(`
    class Promise { constructor(executor) { executor.call("self", 1, 2, 3); console.log(executor === own); } }
    function own(...parts) { console.log(String(this), parts); }
    new Promise(own);`);
  assert.deepEqual(lines, ['self [ 1, 2, 3 ]', 'true']);
});

test('a loop that throws does not pay for a stack each time', async () => {
  const lines = await linesOf(`
    let stacks = 0;
    Error.prepareStackTrace = () => ++stacks;
    for (let i = 0; i < 100; i++) try { throw i; } catch {}
    console.log(stacks);`);
  assert.deepEqual(lines, ['1']);
});

test('finding those lines changes nothing that a program does', async () => {
  const lines = await linesOf(`
    const iterator = { throw(value) { return "throw " + value; } };
    const promise = new Promise(...[(resolve) => resolve()]);
    console.log(iterator.throw(1), promise.constructor === Promise, Promise.resolve(promise) === promise);
    try { throw () => {} } catch ({ name }) { console.log([name]); }
    try { new Promise(1); } catch ({ name }) { console.log(name); }`);
  assert.deepEqual(lines, ['throw 1 true true', "[ '' ]", 'TypeError']);
});

test('a logged error has its line too', async () => {
  const lines = await linesOf('try {\n  throw new Error("caught");\n} catch (error) {\n  console.error("failed:", error);\n}');
  assert.deepEqual(lines, ['main.js:2failed: Error: caught']);
});

test('the output, its steps and its run all have the same compile-time values', async () => {
  const [logged] = await linesOf('import { comptime } from "sweet-rs/macros";\nconsole.log(comptime(Math.random()));\nmacro m { rule {} => { 1 } }\n{ { { m } } }');
  assert.ok((await tab.textOf('output')).includes(`(${logged})`));
  await tab.press('Previous step');
  await tab.press('Previous step');
  await tab.sees('#output', /\bm\b/);
  assert.ok((await tab.textOf('output')).includes(logged));
});

test('an edit does not wait for an endless macro, even after Run', async () => {
  // The page's clock moves only when told to, so the time limit cannot be what ends the macro.
  await tab.page.clock.install();
  await tab.reload();
  await tab.page.clock.pauseAt(Date.now() + 60_000);
  await tab.type('macro spin { case { _ } => { console.log("spinning"); for (;;) {} } }\nspin');
  await tab.page.clock.runFor(500);
  await tab.sees('#console', 'spinning');
  await tab.press('Run');
  await tab.type('alive;');
  await tab.page.clock.runFor(1000);
  await tab.sees('#output', 'alive;');
});

for (const [part, files] of [['core', '**/*.wasm'], ['worker', '**/worker-*.js']]) {
  test(`a failed download of the compiler's ${part} is tried again`, async () => {
    for (const retry of [() => tab.press('Try again'), () => tab.type('edited;'), () => tab.press('Run')]) {
      await tab.page.context().route(files, (route) => route.abort());
      await tab.reload();
      await tab.sees('#problems', 'could not be loaded');
      await tab.page.context().unroute(files);
      await retry();
      await tab.sees('#status', 'expansion');
    }
  });
}
