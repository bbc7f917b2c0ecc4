// Expands one use of `match`, in one call and for most uses with no query.
//
//   patterns.js ─▶ tests.js ─▶ plan.js ─▶ statements.js and expressions.js
//
// mistakes.js finds what is wrong without types, and checking.js asks a type checker for the rest.
// What few uses need is loaded by the first that does.
'use strict';

const { isTypeScript } = require('../shared/dialect.js');
const { quoter } = require('../shared/quote.js');
const { Expressions } = require('./expressions.js');
const { reportMistakes } = require('./mistakes.js');
const { PatternReader, fitsAnything } = require('./patterns.js');
const { Planner } = require('./plan.js');
const { Statements } = require('./statements.js');
const { Subject } = require('./subject.js');
const { Tests } = require('./tests.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Place } from './places.js' */
/** @import { Api, Arm, Audience, Row, Variables } from './types.js' */

/**
 * @param {Api} api
 * @param {Syntax} here
 * @param {Variables} variables
 * @returns {Arm[]}
 */
function readArms(api, here, { $pattern, $guard, $body, $thrown, $result }) {
  const reader = new PatternReader(api);
  return $pattern.match.map(({ match: written }, at) => {
    const [body, thrown] = [$body.match[at], $thrown.match[at]];
    let result = $result.match[at]?.match ?? [];
    if (body) result = [api.makeKeyword('do', here), ...body.match];
    else if (thrown) result = [api.makeKeyword('throw', here), ...thrown.match];
    const { pattern, names } = reader.read(written, result.length > 0);
    const [start] = written;
    // The comments before an arm go with its result, since its tests may be those of others too.
    const comments = start.token.leadingComments?.splice(0);
    if (comments) (result[0].token.leadingComments ??= []).unshift(...comments);
    return { pattern, names, start, guard: $guard.match[at]?.match[0], result };
  });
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
 * @param {Api} api
 * @param {Syntax} here A token of the macro's own.
 * @param {Variables} variables
 */
function expandMatch(api, here, variables) {
  const [keyword] = variables.$keyword.match;
  const arms = readArms(api, here, variables);
  reportMistakes(api, keyword, arms);

  const isChecking = api.isChecking();
  const hasTypes = isTypeScript(api.useFile());
  const audience = { isChecking, hasTypes, needsProof: hasTypes || isChecking };
  const code = quoter(api, here);
  const checking = isChecking ? require('./checking.js') : undefined;
  const checker = hasTypes ? checking?.liftChecker(api, code) : undefined;
  const expressions = new Expressions(api, code, audience, checker);
  const tools = { api, code, audience, expressions };
  const subject = new Subject(tools, variables, arms);

  const rows = rowsOf(arms, subject.place, audience);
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
  const steps = new Planner(audience).plan(rows);
  const checks =
    checking && checker
      ? new checking.Checks(tools, checker, here).of(keyword, subject.place, arms, isOpen)
      : [];
  const opening = () => [subject.declarations(), checks];
  const statements = new Statements(code, expressions, audience).of(steps, opening);
  const body = code`(do { ${statements} })`;
  if (!subject.parameters) return body;
  const { names, values } = subject.parameters;
  return code`((${expressions.list(names)}) => ${body})(${expressions.list(values)})`;
}

module.exports = { expandMatch };
