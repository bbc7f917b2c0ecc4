// The compiler behind `grammar`: read each rule, check the whole, then write classes and parsers.
'use strict';

const { checkGrammar } = require('./check.js');
const { Classes } = require('./classes.js');
const { GrammarError } = require('./expression.js');
const { Names } = require('./names.js');
const { Parsers } = require('./parsers.js');
const { PRELUDE_NAMES, prelude } = require('./prelude.js');
const { readRule } = require('./read.js');

/**
 * The body of a function that returns the class of each rule. Throws a `GrammarError`.
 * @param {Map<string, string>} literals The regular expression of each rule, as written.
 * @param {boolean} typed Whether to write TypeScript.
 */
function compileGrammar(literals, typed) {
  const rules = new Map([...literals].map(([rule, literal]) => [rule, readRule(rule, literal)]));
  checkGrammar(rules);

  /** @param {string} code */
  const ts = (code) => (typed ? code : '');
  const names = new Names(PRELUDE_NAMES);
  const classes = new Classes(rules, names, ts);
  const parsers = new Parsers(rules, names, classes, ts);
  // Written out, `__proto__: x` would set the prototype.
  const entries = [...rules].map(
    ([rule, body]) => `${rule === '__proto__' ? '["__proto__"]' : rule}: ${classes.classOf(body)}`,
  );
  const code = `${classes.write((rule) => parsers.functionFor(rule, true))}\n${parsers.write()}`;
  return `${prelude(code, ts)}\n${code}\nreturn { ${entries.join(', ')} };`;
}

module.exports = { GrammarError, compileGrammar };
