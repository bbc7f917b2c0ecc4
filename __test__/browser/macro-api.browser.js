// Warnings, and the parts of the macro API that reach beyond a use.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setUpVisitor } = require('./visitor.js');

const newTab = setUpVisitor();

const WARNS = 'macro old { case { _ ($e:expr) } => { warn("too old", #{ $e }); return #{ $e }; } }\n';
const using = (body) => `macro m { case { _ } => { ${body} } }\nconsole.log(m);`;

async function openTab() {
  const tab = await newTab();
  await tab.open();
  return tab;
}

test('a warning is underlined, listed and counted as one, and the program runs', async () => {
  const tab = await openTab();
  await tab.run(`${WARNS}console.log(old(42));`);
  await tab.sees('#console .log', '42');
  assert.deepEqual(await tab.texts('#source .cm-lintRange-warning'), ['42']);
  assert.deepEqual(await tab.texts('#problems .warning'), ['warning: too old']);
  assert.deepEqual(await tab.texts('#status[data-tone=warning]'), ['1 expansion, 1 warning']);
  assert.deepEqual(await tab.texts('.cm-lintRange-error, #problems .error, .stale'), []);
});

test('errors and warnings are counted apart', async () => {
  const tab = await openTab();
  await tab.write(`${WARNS}old(1);\nlet a = ;`);
  assert.deepEqual(await tab.texts('#status[data-tone=error]'), ['1 error, 1 warning']);
});

for (const [title, lines] of [
  ['The patterns of match', ['hello', 'moved to /new, and 1 more', 'failed: offline']],
  ['do and attempt', ['{ ok: true, value: 42 }', "{ ok: false, error: 'not a number: two' }", "{ ok: false, error: 'division by zero' }"]],
  ['Type guards with is', ['Hello, Ada', 'not a user']],
  ['Warnings', ['{ port: 8080, line: 11 } { port: 80, line: 11 }', 'fine']],
]) {
  test(`the example "${title}" runs, and has a step to show`, async () => {
    const tab = await openTab();
    await tab.pick(title);
    await tab.press('Run');
    await tab.sees('#console .log', lines.at(-1));
    assert.deepEqual(await tab.texts('#console .log'), lines);
    await tab.press('Next step');
    await tab.page.locator('#output .lit-change').first().waitFor();
  });
}

for (const [name, body, logged] of [
  ['lift', 'return #{ ${ lift(#{ 6 * 7 }) } };', '42'],
  ['declarationOf', 'return #{ ${ declarationOf(#{ later }).node.type } };', 'FunctionDeclaration'],
  ['isChecking', 'return #{ ${ isChecking() } };', 'false'],
  ['useLocation', 'return #{ ${ Object.values(useLocation()).join(":") } };', '/main.js:2:13'],
  ['readEnv', 'return #{ ${ readEnv("HOME") ?? "unset" } };', 'unset'],
  ['addMetadata', 'addMetadata("seen", 1); return #{ "added" };', 'added'],
  ['emitAsset', 'return #{ ${ emitAsset("a.css", "p {}") } };', './main.js.a.css'],
  ['the entry of the API', 'return [require("sweet-rs/macro-api").makeValue(7, null)];', '7'],
]) {
  test(`${name} works`, async () => {
    const tab = await openTab();
    await tab.run(`${using(body)}\nfunction later() {}`);
    await tab.sees('#console .log', logged);
    assert.deepEqual(await tab.texts('#console .log'), [logged]);
  });
}

test('what a browser cannot do while compiling is an error at the use', async () => {
  const tab = await openTab();
  for (const [source, message] of [
    [using('await null; return #{ 1 };'), /awaits.*not in a browser/],
    ['import { comptime } from "sweet-rs/macros";\ncomptime(await 1);', /awaits.*not in a browser/],
    [using('require("node:fs");'), /the playground has no module "node:fs"/],
    [using('require.resolve("./a.js");'), /the playground has no module ".\/a.js"/],
    [using('readFile("a.txt");'), /the playground has no file "a.txt"/],
  ]) {
    await tab.write(source);
    assert.match((await tab.texts('#problems .error'))[0], message);
    assert.notDeepEqual(await tab.texts('#source .cm-lintRange-error'), []);
  }
});

test('a program that imports an asset compiles, and says why it cannot run', async () => {
  const tab = await openTab();
  await tab.run(using('return #{ ${ addImport(emitAsset("a.css", "p {}")) } };'));
  await tab.sees('#output', '"./main.js.a.css"');
  await tab.sees('#console .error', 'The playground has no module "./main.js.a.css"');
});

test('the entries for compile time can be imported for syntax', async () => {
  const tab = await openTab();
  await tab.run(`import { makeValue as literal } from "sweet-rs/macro-api" for syntax;
import { isIdentifier } from "sweet-rs/helpers" for syntax;
${using('return [literal(typeof isIdentifier, null)];')}`);
  await tab.sees('#console .log', 'function');
});
