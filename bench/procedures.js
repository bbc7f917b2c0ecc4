// What procedural macros cost to compile, beside oxc-transform on their expansion.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { transformSync } = require('oxc-transform');
const { compile } = require('../js/index.js');
const { AS_A_PLUGIN } = require('./compilers.js');
const { filesOf } = require('./inputs.js');
const { median, medianRatio, rounds, table, timed } = require('./measure.js');

const moduleOf = (macro) => require.resolve(macro === 'email' ? './email.sjs' : 'sweet-rs/macros');

const USES = {
  match: (n) => `export const cost${n} = (order: Order) => match (order) {
    { via: "post", weight } => weight * ${n},
    { via: "van", route: [from, to] } if (to > from) => to - from,
    [only, ...others] => only + others.length,
    _ => 0,
  };`,
  assert: (n) => `export function fill${n}(row: number[], at: number) {
    assert(at >= ${n} && row.length > at);
  }`,
  email: (n) => `export const contact${n} = email("desk${n}@example.com");`,
};

const EMPTY = [{ filename: path.join(__dirname, 'uses.ts'), text: '' }];

const WORKLOADS = [
  ['500 uses of match', EMPTY, 'match', 500],
  ['500 uses of assert', EMPTY, 'assert', 500],
  ['245 small files with a match each', filesOf('rxjs/src/internal'), 'match', 1],
  ['the same with a macro of their own', filesOf('rxjs/src/internal'), 'email', 1],
];

async function row([name, files, macro, count]) {
  const uses = Array.from({ length: count }, (_, n) => USES[macro](n)).join('\n');
  const imported = `import { ${macro} } from ${JSON.stringify(moduleOf(macro))};`;
  const expand = () =>
    files.map(({ filename, text }) =>
      compile(`${text}\n${imported}\n${uses}`, {
        filename,
        ...AS_A_PLUGIN,
      }),
    );
  const expanded = expand();
  const [ours, oxc] = await rounds([
    timed(expand, (results) => assert.deepEqual(results, expanded)),
    timed(
      () =>
        expanded.map(({ code }, at) =>
          transformSync(files[at].filename, code, { sourcemap: true }),
        ),
      (results) =>
        assert.deepEqual(
          results.flatMap(({ errors }) => errors),
          [],
        ),
    ),
  ]);
  const each = (1000 * median(ours)) / (count * files.length);
  return [name, median(ours), each, median(oxc), medianRatio(ours, oxc)];
}

async function main() {
  const rows = [];
  for (const workload of WORKLOADS) rows.push(await row(workload));
  table('procedures: as a plugin compiles them', ['', 'ms', 'µs each', 'oxc ms', 'x oxc'], rows);
}

main();
