// Expands one use of `match`, in one call and for most uses with no query.
//
//   patterns.js ─▶ tests.js ─▶ plan.js ─▶ statements.js and expressions.js
//
// mistakes.js finds what is wrong without types, and checks.js asks a type checker for the rest.
'use strict';

const { isTypeScript } = require('../shared/dialect.js');
const { quoter } = require('../shared/quote.js');
const { is, unwrapped } = require('../shared/tokens.js');
const { Checks } = require('./checks.js');
const { Expressions } = require('./expressions.js');
const { mentionsOf } = require('./mentions.js');
const { reportMistakes } = require('./mistakes.js');
const { PatternReader, fitsAnything } = require('./patterns.js');
const { Planner } = require('./plan.js');
const { Statements } = require('./statements.js');
const { Subject } = require('./subject.js');
const { Tests } = require('./tests.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Place } from './places.js' */
/** @import { Api, Arm, Audience, Row } from './types.js' */

/**
 * @param {Api} api
 * @param {Syntax[]} groups Three for each arm: its pattern, its guard and its result.
 */
function readArms(api, groups) {
  const reader = new PatternReader(api);
  /** @type {Arm[]} */
  const arms = [];
  for (let at = 0; at < groups.length; at += 3) {
    const [written, [guard], result] = groups.slice(at, at + 3).map(({ token }) => token.inner);
    const { pattern, names } = reader.read(written, result.length > 0);
    const [start] = written;
    // The comments before an arm go with its result, since its tests may be those of others too.
    const comments = start.token.leadingComments?.splice(0);
    if (comments) (result[0].token.leadingComments ??= []).unshift(...comments);
    arms.push({ pattern, names, start, guard, result });
  }
  return arms;
}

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
 * Whether it may leave or assign. If all arms do, the code after them counts on there being no
 * other way through.
 * @param {Arm} arm
 */
const mayDirectFlow = ({ result }) =>
  is(result[0], 'do') || is(result[0], 'throw') || unwrapped(result).some((each) => is(each, '='));

/**
 * @param {Api} api
 * @param {Syntax[]} use A token of the macro's own, the word `match`, the subject and the arms.
 */
function expandMatch(api, [here, keyword, written, ...groups]) {
  const arms = readArms(api, groups);
  reportMistakes(api, keyword, arms);

  const isChecking = api.isChecking();
  const hasTypes = isTypeScript(api.useFile());
  const audience = { isChecking, hasTypes, needsProof: hasTypes || isChecking };
  const code = quoter(api, here);
  const expressions = new Expressions(api, code, audience);
  const subject = new Subject({ api, code, audience, expressions }, written, arms);

  const rows = rowsOf(arms, subject.place, audience);
  if (isChecking) rows.forEach((row, at) => (row.mentions = mentionsOf(code, arms[at].pattern)));
  const isOpen = !arms.some(({ pattern, guard }) => !guard && fitsAnything(pattern));
  if (isOpen || rows.every(({ tests, guard }) => tests.length > 0 || guard)) {
    const message = api.makeValue(`No pattern fits the value of ${subject.text}`, null);
    // To a checker, `shape.kind` cannot be read where no shape is left.
    const cause = isChecking ? code`null` : expressions.read(subject.place);
    const failure = code`throw Object.assign(new TypeError(${message}), { cause: ${cause} })`;
    // A checker that saw the `throw` would take a missing case out of the subject's type from here on.
    const hidesThrow = isChecking && !arms.every(mayDirectFlow);
    const result = hidesThrow ? code`({ fail: () => { ${failure}; } }).fail()` : failure;
    rows.push({ tests: [], bindings: [], guard: undefined, result });
  }
  const steps = new Planner(audience).plan(rows);
  const checks =
    isChecking && hasTypes
      ? new Checks(api, code, expressions, here).of(keyword, subject.place, arms, isOpen)
      : [];
  const opening = () => [subject.declarations(), checks];
  return code`(do { ${new Statements(code, expressions, audience).of(steps, opening)} })`;
}

module.exports = { expandMatch };
