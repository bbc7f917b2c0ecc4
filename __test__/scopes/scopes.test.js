// Random scopes with clashing names mean after compiling what they meant as written.
// `SCOPES_SEEDS=1000-9000` tries other seeds.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { compare } = require('./compare.js');

for (const [mode, count] of Object.entries({ sloppy: 80, strict: 30, typed: 50 })) {
  test(`names keep their meaning in ${mode} code`, () => {
    const [first, last] = process.env.SCOPES_SEEDS?.split('-').map(Number) ?? [1, count];
    let total = 0;
    for (let seed = first; seed <= last; seed++) {
      const { observed, difference } = compare(seed, mode);
      if (difference) assert.fail(difference);
      total += observed;
    }
    assert.ok(total > 20 * (last - first), 'the programs observe their variables');
  });
}
