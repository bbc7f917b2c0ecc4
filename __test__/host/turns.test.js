// Jobs that are compiled at the same time share a watchdog, and nothing else.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compileAsync } = require('../..');

const using = (body, uses = 'm') => `macro m { case { _ } => { ${body} } }\nvalue = ${uses};`;
const giving = (number) => using(`return #{ ${number} };`, 'm + m');

async function outcomesOf(jobs) {
  const settled = await Promise.allSettled(jobs.map((job) => compileAsync(...[job].flat())));
  return settled.map(({ value, reason }) => value?.code.trim() ?? reason.diagnostics[0].message);
}

test('each of many jobs gets its own replies', async () => {
  const numbers = Array.from({ length: 300 }, (_, index) => index);
  assert.deepEqual(
    await outcomesOf(numbers.map(giving)),
    numbers.map((number) => `value = ${number} + ${number};`),
  );
});

test('an endless macro fails only its own job', async () => {
  const { exit } = process;
  const sources = [giving(1), using('for (;;);'), giving(2), using('for (;;);'), giving(3)];
  const stopped = 'm: it ran for more than 1000 ms; the option macroTimeout sets that limit';
  assert.deepEqual(await outcomesOf(sources.map((source) => [source, { macroTimeout: 1000 }])), [
    'value = 1 + 1;',
    stopped,
    'value = 2 + 2;',
    stopped,
    'value = 3 + 3;',
  ]);
  assert.equal(process.exit, exit);
});

test('a job keeps its own time limit beside one with a shorter', async () => {
  const slow = using('for (const end = Date.now() + 1200; Date.now() < end; ); return #{ 0 };');
  const [, outcome] = await outcomesOf([
    [giving(1), { macroTimeout: 1000 }],
    [slow, { macroTimeout: 60_000 }],
  ]);
  assert.equal(outcome, 'value = 0;');
});

test('a macro that tries to end the process fails only its own job', async () => {
  const [before, exiting, after] = await outcomesOf([
    giving(1),
    using('process.exit(1);'),
    giving(2),
  ]);
  assert.deepEqual([before, after], ['value = 1 + 1;', 'value = 2 + 2;']);
  assert.match(exiting, /it called process\.exit/);
});
