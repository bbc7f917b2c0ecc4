// `is<Type>(value)` at run time, beside Zod and a compiled Ajv.
'use strict';

const assert = require('node:assert');
const path = require('node:path');
const vm = require('node:vm');
const Ajv = require('ajv');
const { z } = require('zod');
const sweet = require('../js/index.js');
const { RUNS, medianRatio, median, rounds, table, timed } = require('./measure.js');

const PASSES = 20;
const SOURCE = `import { is } from "sweet-rs/macros";
interface Line { sku: string; count: number }
interface Order { id: number; state: "open" | "paid"; note?: string; lines: Line[] }
const check = (value: unknown) => is<Order>(value);`;

const zodOrder = z.object({
  id: z.number(),
  state: z.enum(['open', 'paid']),
  note: z.string().optional(),
  lines: z.array(z.object({ sku: z.string(), count: z.number() })),
});

const object = (properties, required) => ({ type: 'object', properties, required });
const line = object({ sku: { type: 'string' }, count: { type: 'number' } }, ['sku', 'count']);
const ajvOrder = new Ajv().compile(
  object(
    {
      id: { type: 'number' },
      state: { enum: ['open', 'paid'] },
      note: { type: 'string' },
      lines: { type: 'array', items: line },
    },
    ['id', 'state', 'lines'],
  ),
);

const orders = (count) =>
  Array.from({ length: 1024 }, (_, id) => ({
    id,
    state: id % 3 ? 'open' : 'paid',
    lines: Array.from({ length: 1 + (id % 4) }, (_, n) => ({ sku: `s${n}`, count })),
  }));

/** Gives nanoseconds for each value. Each contender has its own loop, to be inlined in. */
function contender(definition, library, list, wanted) {
  const loop = `\nreturn () => {
    let fit = 0;
    for (let pass = 0; pass < ${PASSES}; pass++) for (let i = 0; i < list.length; i++) if (check(list[i])) fit++;
    return fit / ${PASSES};
  };`;
  const count = vm.compileFunction(definition + loop, ['list', 'library'])(list, library);
  const measure = timed(count, (result) => assert.equal(result, wanted));
  return async () => ((await measure()) * 1e6) / (PASSES * list.length);
}

async function main() {
  const options = { filename: path.join(__dirname, 'check.ts'), stripTypes: true };
  const expanded = sweet.compile(SOURCE, options).code.replace(/^export.*/m, '');
  const rows = [];
  for (const [name, list, wanted] of [
    ['orders that fit', orders(1), 1024],
    ['orders that do not', orders('1'), 0],
  ]) {
    const [ours, ...others] = await rounds(
      [
        contender(expanded, null, list, wanted),
        contender('const check = library;', ajvOrder, list, wanted),
        contender('const check = (v) => library.safeParse(v).success;', zodOrder, list, wanted),
      ],
      3 * RUNS,
    );
    rows.push([name, median(ours), ...others.map((each) => medianRatio(each, ours))]);
  }
  table('is: times its time', ['', 'is ns', 'Ajv', 'Zod'], rows);
}

main();
