// All that is written only while `isChecking()`. It still runs, as the code of a macro may.
'use strict';

const { is, unwrapped } = require('../shared/tokens.js');
const { Checks } = require('./checks.js');
const { namesIn } = require('./patterns.js');

/** @import { Syntax, Tokens } from '../../macro-api.js' */
/** @import { Quote } from '../shared/quote.js' */
/** @import { Api, Arm, Pattern } from './types.js' */

/**
 * The file's one `Checker`, of checker.d.ts. The file may have no way to name this package, so the
 * path is absolute.
 * @param {Api} api
 * @param {Quote} code
 */
const liftChecker = ({ lift, makeValue }, code) =>
  lift(code`checker(${makeValue(`${__dirname}/checker.js`, null)})`, 'checker');

/**
 * Whether it may leave or assign. If all arms do, the code after them counts on there being no
 * other way through.
 * @param {Arm} arm
 */
const mayDirectFlow = ({ result }) =>
  ['do', 'throw', 'return'].some((word) => is(result[0], word)) ||
  unwrapped(result).some((each) => is(each, '='));

/**
 * What follows the last arm. It has no cause, since `shape.kind` cannot be read where no shape is left.
 * @param {Quote} code
 * @param {Syntax | undefined} checker
 * @param {Syntax} message
 * @param {Arm[]} arms
 */
function failureOf(code, checker, message, arms) {
  const failure = () => code`throw Object.assign(new TypeError(${message}), { cause: null })`;
  if (arms.every(mayDirectFlow)) return failure();
  // A checker that saw the `throw` would take a missing case out of the subject's type from here on.
  return checker
    ? code`${checker}.fail(${message})`
    : code`({ fail: () => { ${failure()}; } }).fail()`;
}

/**
 * What an editor needs to rename a name in a pattern: idle statements that mention the names of
 * later alternatives, which nothing declares, and show a name that stands alone in braces to be a key too.
 * @param {Quote} code
 * @param {Pattern} pattern
 * @returns {Tokens[]}
 */
function mentionsOf(code, pattern, isChoice = false) {
  switch (pattern.kind) {
    case 'any':
    case 'equal':
      return [];
    case 'named':
      return mentionsOf(code, pattern.pattern, isChoice);
    case 'array':
      return pattern.items.flatMap((item) => mentionsOf(code, item, isChoice));
    case 'either':
      return pattern.choices.flatMap((choice, at) => [
        ...(at > 0 ? namesIn(choice).map((name) => code`void ${name};`) : []),
        ...mentionsOf(code, choice, true),
      ]);
    case 'object':
      return pattern.fields.flatMap(({ key, pattern: inner, isOptional }) => {
        const mayBeAbsent = isChoice || isOptional;
        const standsAlone = inner.kind === 'named' && inner.name === key;
        if (standsAlone) return mayBeAbsent ? [code`void { ${key}: 0 };`] : [];
        return mentionsOf(code, inner, mayBeAbsent);
      });
  }
}

module.exports = { Checks, failureOf, liftChecker, mentionsOf };
