// `parse`, beside oxc-parser.
'use strict';

const assert = require('node:assert/strict');
const { parseSync } = require('oxc-parser');
const { parse } = require('../js/index.js');
const { filesOf } = require('./inputs.js');
const { median, medianRatio, rounds, table, timed } = require('./measure.js');

async function row(input) {
  const [{ filename, text }] = filesOf(input);
  const outline = ({ body }) => body.map(({ type, start }) => [type, start]);
  const contenders = [() => parse(text, { filename }), () => parseSync(filename, text).program];
  const expected = outline(contenders[1]());
  const [ours, oxc] = await rounds(
    contenders.map((work) => timed(work, (tree) => assert.deepEqual(outline(tree), expected))),
  );
  return [input, median(ours), median(oxc), medianRatio(ours, oxc)];
}

async function main() {
  const rows = [await row('lodash/lodash.js'), await row('zod/src/v3/types.ts')];
  table('estree', ['', 'ms', 'oxc ms', 'x oxc'], rows);
}

main();
