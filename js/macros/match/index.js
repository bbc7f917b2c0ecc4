// Expands one use of `match`, in one call and for most uses with no query.
//
// patterns.js reads the arms and write.js writes their code. mistakes.js finds what is wrong without
// types, and checking.js asks a type checker for the rest. What few uses need is loaded by the first
// that does.
'use strict';

const { isTypeScript } = require('../shared/dialect.js');
const { quoter } = require('../shared/quote.js');
const { childrenOf, is } = require('../shared/tokens.js');
const { reportMistakes } = require('./mistakes.js');
const { PatternReader } = require('./patterns.js');
const { writeUse } = require('./write.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Api, Arm, Variables } from './types.js' */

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
 * @param {Syntax} syntax
 * @returns {boolean}
 */
const maySuspend = (syntax) =>
  childrenOf(syntax)?.some(maySuspend) ?? (is(syntax, 'await') || is(syntax, 'yield'));

/**
 * @param {Api} api
 * @param {Syntax} here A token of the macro's own.
 * @param {Variables} variables
 */
function expandMatch(api, here, variables) {
  const { $keyword, $subject, $column } = variables;
  const [keyword] = $keyword.match;
  const arms = readArms(api, here, variables);
  reportMistakes(api, keyword, arms);

  const isChecking = api.isChecking();
  const hasTypes = isTypeScript(api.useFile());
  const audience = { isChecking, hasTypes, needsProof: hasTypes || isChecking };
  const code = quoter(api, here);
  const checker =
    hasTypes && isChecking ? require('./checking.js').liftChecker(api, code) : undefined;
  const items = $subject ? undefined : $column?.match.map(({ match }) => match);
  const subject = $subject?.match ?? [];
  const use = { api, code, here, audience, checker, keyword, subject, items, arms };
  if (!hasTypes) return writeUse(use);

  const armsMaySuspend = arms.some(
    ({ guard, result }) => result.some(maySuspend) || (guard && maySuspend(guard)),
  );
  const subjectSuspends = (items?.flat() ?? subject).some(maySuspend);
  if (armsMaySuspend || subjectSuspends)
    return require('./enclose.js').writeSuspending(use, subjectSuspends);
  return isChecking ? code`checked ${writeUse(use)}` : writeUse(use);
}

module.exports = { expandMatch };
