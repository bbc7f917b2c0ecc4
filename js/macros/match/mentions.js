// What a checker must be shown of a pattern, beyond its tests, for an editor to rename a name in it.
'use strict';

const { namesIn } = require('./patterns.js');

/** @import { Tokens } from '../../macro-api.js' */
/** @import { Quote } from '../shared/quote.js' */
/** @import { Pattern } from './types.js' */

/**
 * Idle statements that mention the names of later alternatives, which nothing declares, and show
 * a name that stands alone in braces to be a key too.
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

module.exports = { mentionsOf };
