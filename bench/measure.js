// Timing and tables.
'use strict';

const { execFileSync } = require('node:child_process');

const RUNS = Number(process.env.RUNS ?? 7);

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Each contender gives a figure in each round. They take turns, so that a slow spell hits all
 * alike. The first round only warms up.
 */
async function rounds(contenders, runs = RUNS) {
  const figures = contenders.map(() => []);
  for (let round = 0; round <= runs; round++) {
    for (const turn of contenders.keys()) {
      const index = (round + turn) % contenders.length;
      figures[index].push(await contenders[index]());
    }
  }
  return figures.map((all) => all.slice(1));
}

const medians = async (contenders, runs) => (await rounds(contenders, runs)).map(median);

/** Neighbours in time share the machine's mood, so this is steadier than a ratio of medians. */
const medianRatio = (ours, theirs) => median(ours.map((figure, round) => figure / theirs[round]));

/** A contender that times `work`, and then has `check` look at its result. */
const timed = (work, check) => async () => {
  const start = performance.now();
  const result = await work();
  const elapsed = performance.now() - start;
  check(result);
  return elapsed;
};

// Variables such as NODE_EXTRA_CA_CERTS slow the start of every process, and so would flatter a
// ratio.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')),
);
const node = (...args) =>
  execFileSync(process.execPath, args, {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  }).trim();

function table(title, columns, rows) {
  const cell = (value) =>
    typeof value === 'number' ? value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2) : value;
  const lines = [columns, ...rows].map((row) => row.map(cell));
  const widths = columns.map((_, index) => Math.max(...lines.map((line) => line[index].length)));
  console.log(`\n${title}`);
  for (const line of lines)
    console.log(
      line
        .map((text, index) =>
          index ? text.padStart(widths[index] + 3) : `  ${text.padEnd(widths[0])}`,
        )
        .join(''),
    );
}

module.exports = { RUNS, env, median, medianRatio, medians, node, rounds, table, timed };
