// The tests and the names of alternatives.
'use strict';

const { identityOf } = require('./patterns.js');
const { Place, equal, isSame } = require('./places.js');

/** @import { Binding, Demands, Row, Test } from './types.js' */

/**
 * @param {Binding} binding
 * @param {Binding} other
 */
const findsSame = (binding, other) =>
  binding.kind === 'value' &&
  other.kind === 'value' &&
  binding.place === other.place &&
  identityOf(binding.name) === identityOf(other.name);

/**
 * The ways for it to hold, none of which collects.
 * @param {Demands} demands
 * @returns {Demands[]}
 */
function waysOf({ tests, bindings }) {
  const at = tests.findIndex(({ kind }) => kind === 'collect');
  const test = tests[at];
  if (test?.kind !== 'collect') return [{ tests, bindings }];
  const own = bindings.filter((each) => !('place' in each && each.place.parent === test.place));
  return test.choices.flatMap((choice) =>
    waysOf({
      tests: tests.toSpliced(at, 1, ...choice.tests),
      bindings: [...own, ...choice.bindings],
    }),
  );
}

/**
 * Tests for any one of the choices, with what all of them ask for made once.
 * @param {Test[][]} choices
 * @returns {Test[]}
 */
function factored(choices) {
  const [first] = choices;
  /** @param {number} index */
  const isCommon = (index) =>
    choices.every((tests) => {
      const [test, wanted] = [tests.at(index), first.at(index)];
      return test && wanted && isSame(test, wanted);
    });
  const shortest = Math.min(...choices.map(({ length }) => length));
  let [head, tail] = [0, 0];
  while (head < shortest && isCommon(head)) head++;
  while (head + tail < shortest && isCommon(-1 - tail)) tail++;
  const own = choices.map((tests) => tests.slice(head, tests.length - tail));
  /** @param {Test[]} middle */
  const around = (...middle) => first.toSpliced(head, own[0].length, ...middle);
  if (head + tail === shortest) return around();

  const compared = own[0][0].place;
  const operands = own.map(([test, other]) =>
    !other && test.kind === 'equal' && test.place === compared ? test.operands : undefined,
  );
  if (operands.every((each) => each !== undefined)) return around(equal(compared, operands.flat()));
  // Its place is its own, so that it is the same as no other test.
  return around({ kind: 'either', place: new Place(), id: 'either', choices: own });
}

/**
 * @param {Demands[]} choices
 * @param {Demands} into
 */
function demandEither(choices, into) {
  const { bindings } = choices[0];
  const agree = choices.every((choice) =>
    choice.bindings.every((binding) => bindings.some((other) => findsSame(binding, other))),
  );
  if (agree) {
    const tests = choices.map((choice) => choice.tests);
    into.tests.push(...factored(tests));
    into.bindings.push(...bindings);
    return;
  }
  const holder = new Place();
  /** @type {Map<string, Place>} */
  const slots = new Map();
  for (const { name } of bindings) {
    let slot = holder.child(name.token.value);
    // Macros can give two names one spelling.
    if ([...slots.values()].includes(slot)) slot = holder.child(slots.size);
    slots.set(identityOf(name), slot);
    into.bindings.push({ kind: 'value', name, place: slot });
  }
  into.tests.push({
    kind: 'collect',
    place: holder,
    id: 'collect',
    choices: choices.flatMap(waysOf),
    slots,
  });
}

/**
 * A checker narrows by tests, and not by what they have collected. So it gets a row that makes the
 * tests first, and collects in its arm.
 * @param {Row} row
 * @returns {Row}
 */
function collectingLate(row) {
  const collects = row.tests.filter((test) => test.kind === 'collect');
  const tests = row.tests.flatMap((test) =>
    test.kind === 'collect' ? factored(test.choices.map((choice) => choice.tests)) : test,
  );
  return { ...row, tests, collects };
}

module.exports = { collectingLate, demandEither };
