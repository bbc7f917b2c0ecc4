// `match` at run time, beside the `switch` that one would write and beside ts-pattern.
'use strict';

const assert = require('node:assert');
const path = require('node:path');
const vm = require('node:vm');
const tsPattern = require('ts-pattern');
const sweet = require('../js/index.js');
const { RUNS, medianRatio, median, rounds, table, timed } = require('./measure.js');

const LENGTH = 1024;
const COPIES = 4;
const times = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join('\n');
/** In an order that a branch predictor cannot learn at once. */
const values = (count, make) =>
  Array.from({ length: LENGTH }, (_, i) => make((i * 7 + (i >> 3) * (i >> 5)) % count, i));

/** The engine's one copy of the text, as a literal is. Any other is slow to compare. */
const interned = (text) => Object.keys({ [text]: 0 })[0];

const WORKLOADS = {
  '8 shapes of object': {
    values: values(8, (n, i) => ({ kind: interned(`k${n}`), [`n${n}`]: i })),
    match: `match (s) { ${times(8, (n) => `{ kind: "k${n}", n${n} } => n${n} * ${n},`)} }`,
    byHand: `switch (s.kind) { ${times(8, (n) => `case "k${n}": return s.n${n} * ${n};`)} }`,
    library: `match(s)${times(8, (n) => `.with({ kind: "k${n}" }, (s) => s.n${n} * ${n})`)}`,
  },
  '16 numbers': {
    values: values(16, (n) => n),
    match: `match (s) { ${times(16, (n) => `${n} => ${n * n},`)} }`,
    byHand: `switch (s) { ${times(16, (n) => `case ${n}: return ${n * n};`)} }`,
    library: `match(s)${times(16, (n) => `.with(${n}, () => ${n * n})`)}`,
  },
  'pairs of 3 states and 3 events': {
    values: values(9, (n) => ({
      state: interned(`s${n % 3}`),
      event: interned(`e${Math.floor(n / 3)}`),
    })),
    match: `match ([s.state, s.event]) { ${times(9, (n) => `["s${n % 3}", "e${Math.floor(n / 3)}"] => ${n},`)} }`,
    byHand: `switch (s.state) { ${times(3, (state) => `case "s${state}": switch (s.event) { ${times(3, (event) => `case "e${event}": return ${event * 3 + state};`)} }`)} }`,
    library: `match([s.state, s.event])${times(9, (n) => `.with(["s${n % 3}", "e${Math.floor(n / 3)}"], () => ${n})`)}`,
  },
};

function expanded(use, extension) {
  const source = `import { match } from "sweet-rs/macros";\nconst pick = (s) => ${use};`;
  const filename = path.join(__dirname, `pick.${extension}`);
  return sweet.compile(source, { filename, stripTypes: true }).code.replace(/^export.*/m, '');
}

/**
 * Gives nanoseconds for each value. Each contender has its own loop, to be inlined in. Where its
 * code lands decides whether a jump table is predicted, a factor of four for any `switch`, so the
 * best of several copies counts.
 */
function contender(definition, list, passes, wanted) {
  const loop = `return () => {
    let sum = 0;
    for (let pass = 0; pass < ${passes}; pass++) for (let i = 0; i < ${LENGTH}; i++) sum += pick(list[i]);
    return sum / ${passes};
  };`;
  const copies = Array.from({ length: COPIES }, (_, copy) => {
    const make = vm.compileFunction(`${definition}${loop} // ${copy}`, ['list', 'match']);
    const sum = make(list, tsPattern.match);
    wanted.push(sum());
    return timed(sum, (result) => assert.equal(result, wanted[0]));
  });
  return async () => {
    let best = Infinity;
    for (const measure of copies) best = Math.min(best, await measure());
    return (best * 1e6) / (passes * LENGTH);
  };
}

async function main() {
  const rows = [];
  for (const [name, { values: list, match, byHand, library }] of Object.entries(WORKLOADS)) {
    const sums = [];
    const [hand, ...others] = await rounds(
      [
        contender(`const pick = (s) => { ${byHand} };`, list, 100, sums),
        contender(expanded(match, 'js'), list, 100, sums),
        contender(expanded(match, 'ts'), list, 100, sums),
        contender(expanded(`+${match}`, 'ts'), list, 100, sums),
        contender(`const pick = (s) => ${library}.exhaustive();`, list, 2, sums),
      ],
      5 * RUNS,
    );
    rows.push([name, median(hand), ...others.map((each) => medianRatio(each, hand))]);
  }
  table(
    'match: times the time of a switch',
    ['', 'switch ns', 'match', 'in TypeScript', 'there, as an operand', 'ts-pattern'],
    rows,
  );
}

main();
