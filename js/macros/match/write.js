// Writes one use as a `do`.
//
//   tests.js ─▶ plan.js ─▶ statements.js and expressions.js
'use strict';

const { Expressions } = require('./expressions.js');
const { fitsAnything } = require('./patterns.js');
const { Planner } = require('./plan.js');
const { Statements } = require('./statements.js');
const { Subject } = require('./subject.js');
const { Tests } = require('./tests.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Place } from './places.js' */
/** @import { Arm, Audience, Row, Use } from './types.js' */

/**
 * @param {Arm[]} arms
 * @param {Place} place
 * @param {Audience} audience
 * @returns {Row[]}
 */
function rowsOf(arms, place, { needsProof }) {
  const maker = new Tests(needsProof);
  for (const { pattern } of arms) maker.survey(pattern, place);
  return arms.map(({ pattern, guard, result }, at) => {
    const { tests, bindings } = maker.demand(pattern, place);
    if (!guard || bindings.length > 0) return { tests, bindings, guard, result };
    tests.push({ kind: 'guard', place, id: `guard ${at}`, code: guard });
    return { tests, bindings, guard: undefined, result };
  });
}

/**
 * @param {Use} use
 * @param {(value: Syntax[]) => Syntax[]} [pass] Gives what stands for a part of the subject.
 */
function writeUse(use, pass) {
  const { api, code, audience, checker, arms } = use;
  const checking = audience.isChecking ? require('./checking.js') : undefined;
  const expressions = new Expressions(use);
  const subject = new Subject(use, expressions, pass);

  let rows = rowsOf(arms, subject.place, audience);
  if (checker) rows = rows.map(require('./choices.js').collectingLate);
  if (checking)
    rows.forEach((row, at) => (row.mentions = checking.mentionsOf(code, arms[at].pattern)));
  const isOpen = !arms.some(({ pattern, guard }) => !guard && fitsAnything(pattern));
  if (isOpen || rows.every(({ tests, guard }) => tests.length > 0 || guard)) {
    const message = api.makeValue(`No pattern fits the value of ${subject.text}`, null);
    const result = checking
      ? checking.failureOf(code, checker, message, arms)
      : code`throw Object.assign(new TypeError(${message}), { cause: ${expressions.read(subject.place)} })`;
    rows.push({ tests: [], bindings: [], guard: undefined, result });
  }
  const steps = new Planner(audience, subject.place).plan(rows);
  const checks =
    checking && checker
      ? new checking.Checks(use, checker, expressions).of(subject.place, isOpen)
      : [];
  const opening = () => [subject.declarations(), checks];
  return code`(do { ${new Statements(code, expressions, audience).of(steps, opening)} })`;
}

module.exports = { writeUse };
