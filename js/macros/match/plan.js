// Arranges the tests of all the arms as a tree, in which each arm stands once.
//
// The first test of the first row is made for every row that has it. A row may pass earlier ones to
// join in only if no value fits both. What finds no arm in a branch goes on to the steps after it.
'use strict';

const { isSame, mayBeUndefined, simple } = require('./places.js');

/** @import { Audience, Case, Row, Step, Test, TestOf } from './types.js' */

/** Engines keep track of four shapes of object at a test. Beyond that, `in` costs as much as a read. */
const FEW_SHAPES = 4;
/** Up to here, engines compare one case after another anyway. */
const FEW_CASES = 5;

/** @param {Test} test */
const isLiterals = (test) => test.kind === 'equal' && test.operands.every((each) => each.isLiteral);

/**
 * Whether no value passes both.
 * @param {Test} test
 * @param {Test} other
 * @returns {boolean}
 */
function excludes(test, other) {
  if (test.place !== other.place) return false;
  if (test.kind !== 'equal') return other.kind === 'equal' && excludes(other, test);
  if (other.kind === 'nan') return true;
  if (!isLiterals(test)) return false;
  if (other.kind === 'atLeast') return test.operands.every(({ id }) => Number(id) < other.length);
  if (other.kind !== 'equal') return other.kind === 'object' || other.kind === 'array';
  const ids = test.operands.map(({ id }) => id);
  return other.operands.every(({ id, isLiteral }) => isLiteral && !ids.includes(id));
}

/**
 * Whether the steps always end in an arm.
 * @param {Step[]} steps
 */
function isTotal(steps) {
  const last = steps.at(-1);
  return last?.kind === 'arm' && !last.row.guard;
}

/**
 * Parts the rows into those that a test can be made for, without it, and those that come later.
 * @template {Test} Wanted
 * @param {Row[]} rows
 * @param {(test: Test) => test is Wanted} isWanted
 */
function gather(rows, isWanted) {
  /** @type {{ test: Wanted, row: Row }[]} */
  const taken = [];
  /** @type {Row[]} */
  const passed = [];
  let at = 0;
  for (; at < rows.length; at++) {
    const { result, guard, tests, bindings, collects, mentions } = rows[at];
    const test = tests.find(isWanted);
    if (test) {
      if (!passed.every((row) => row.tests.some((other) => excludes(test, other)))) break;
      const left = tests.filter((each) => each !== test);
      taken.push({ test, row: { tests: left, bindings, guard, result, collects, mentions } });
    } else if (tests.some((other) => excludes(taken[0].test, other))) {
      passed.push(rows[at]);
    } else {
      break;
    }
  }
  return { taken, later: passed.concat(rows.slice(at)) };
}

class Planner {
  #audience;
  #subject;

  /**
   * @param {Audience} audience
   * @param {Test['place']} subject
   */
  constructor(audience, subject) {
    this.#audience = audience;
    this.#subject = subject;
  }

  /**
   * @param {Row[]} rows
   * @returns {Step[]}
   */
  plan(rows) {
    /** @type {Step[]} */
    const steps = [];
    while (rows.length > 0 && !isTotal(steps)) {
      const [first] = rows[0].tests;
      if (!first) {
        steps.push({ kind: 'arm', row: rows[0] });
        rows = rows.slice(1);
      } else {
        rows = first.kind === 'equal' ? this.#compare(rows, steps) : this.#share(rows, steps);
      }
    }
    return steps.length > 1 ? this.#readOnce(steps) : steps;
  }

  /**
   * @param {Row[]} rows
   * @param {Step[]} steps
   * @returns {Row[]} Those that are left.
   */
  #share(rows, steps) {
    let [test] = rows[0].tests;
    const { taken, later } = gather(
      rows,
      /** @returns {each is Test} */ (each) => isSame(each, test),
    );
    const inner = taken.map(({ row }) => row);
    const { hasTypes, isChecking } = this.#audience;
    if (test.kind === 'present' && hasTypes && !isChecking && spareFrom(inner, test))
      test = simple(test.place, 'proof');
    steps.push({ kind: 'if', test, steps: this.plan(inner) });
    return later;
  }

  /**
   * @param {Row[]} rows
   * @param {Step[]} steps
   * @returns {Row[]} Those that are left.
   */
  #compare(rows, steps) {
    const { place } = rows[0].tests[0];
    const { taken, later } = gather(rows, (each) => isComparisonOf(place, each));
    /** @type {{ test: TestOf<'equal'>, rows: Row[] }[]} */
    const groups = [];
    for (const { test, row } of taken) {
      const rival = groups.findLast((group) => !excludes(group.test, test));
      if (rival?.test.id === test.id) rival.rows.push(row);
      else groups.push({ test, rows: [row] });
    }
    const cases = groups.map((group) => ({ test: group.test, steps: this.plan(group.rows) }));
    if (cases.length > 1 && cases.every(isLastChance) && !this.#prefersIfs(place, cases))
      steps.push({ kind: 'switch', place, cases });
    else for (const each of cases) steps.push({ kind: 'if', ...each });
    return later;
  }

  /**
   * After `const mode: Mode = "dev"`, plain tsc refuses `case "prod"`. It lets an `if` compare what
   * earlier ones have left no value for, though not compare with one value twice.
   * @param {Test['place']} place
   * @param {Case[]} cases
   */
  #prefersIfs(place, cases) {
    const { hasTypes, isChecking } = this.#audience;
    if (!hasTypes || isChecking || place !== this.#subject || cases.length > FEW_CASES)
      return false;
    const ids = cases.flatMap(({ test }) => test.operands.map(({ id }) => id));
    return new Set(ids).size === ids.length;
  }

  /**
   * A field that several steps compare is read before the first. TypeScript follows such a constant
   * back only to a field of the subject itself.
   * @param {Step[]} steps
   * @returns {Step[]}
   */
  #readOnce(steps) {
    const { needsProof, isChecking } = this.#audience;
    if (isChecking) return steps;
    const places = steps.map((step) => {
      if (step.kind === 'switch') return step.place;
      return step.kind === 'if' && step.test.kind === 'equal' ? step.test.place : undefined;
    });
    /** @type {Step[]} */
    const all = [];
    places.forEach((place, at) => {
      const isField =
        place?.parent && place.key !== 'length' && !(needsProof && place.parent.parent);
      if (isField && places.indexOf(place) === at && places.includes(place, at + 1))
        all.push({ kind: 'read', place });
      all.push(steps[at]);
    });
    return all;
  }
}

/**
 * @param {Test['place']} place
 * @param {Test} test
 * @returns {test is TestOf<'equal'>}
 */
const isComparisonOf = (place, test) => test.kind === 'equal' && test.place === place;

/**
 * A `switch` tries one case. That will do if a value which finds no arm there fits no later case.
 * @param {Case} each
 * @param {number} at
 * @param {Case[]} cases
 */
const isLastChance = ({ test, steps }, at, cases) =>
  isTotal(steps) || cases.every((other, index) => index <= at || excludes(test, other.test));

/**
 * If the key is a tag with many values, leaves the test for it to the rows that still need it after
 * their comparison.
 * @param {Row[]} rows
 * @param {Test} present
 */
function spareFrom(rows, present) {
  if (rows.length <= FEW_SHAPES) return false;
  const comparisons = rows.map(({ tests }) =>
    tests.find((each) => isComparisonOf(present.place, each)),
  );
  if (comparisons.includes(undefined)) return false;
  rows.forEach((row, at) => {
    if (comparisons[at]?.operands.some(mayBeUndefined)) row.tests.push(present);
  });
  return true;
}

module.exports = { Planner, isTotal };
