// How the tests reach the subject: by the user's own name where that is safe, or else by a constant.
'use strict';

const {
  Type,
  asWritten,
  is,
  isDotted,
  isName,
  isPath,
  spellingOf,
  unwrapped,
} = require('../shared/tokens.js');
const { Place } = require('./places.js');

/** @import { Syntax, Tokens } from '../../macro-api.js' */
/** @import { Expressions } from './expressions.js' */
/** @import { Arm, Pattern, Use } from './types.js' */

const EFFECTS = /^(?:\+\+|--|new|await|yield|(?:[^=!<>]+|<<|>>>?)?=)$/;

/**
 * Whether code may assign to a variable. Any group may be a call, or hold the use of a macro.
 * @param {Syntax} syntax
 */
const mayAssign = ({ token: { type, value, inner, parts } }) =>
  Boolean(inner ?? parts) || (type !== Type.String && EFFECTS.test(value));

/** @param {Syntax[]} code */
const isTypeOfPath = ([first, ...rest]) =>
  is(first, 'typeof') && rest.length > 0 && isPath(unwrapped(rest));

/**
 * @param {Pattern} pattern
 * @returns {boolean}
 */
function runsCode(pattern) {
  switch (pattern.kind) {
    case 'any':
      return false;
    case 'named':
      return runsCode(pattern.pattern);
    case 'equal':
      return !pattern.operand.isLiteral && pattern.operand.code.some(mayAssign);
    case 'either':
      return pattern.choices.some(runsCode);
    case 'array':
      return pattern.items.some(runsCode);
    case 'object':
      return (
        pattern.class?.code.some(mayAssign) || pattern.fields.some((each) => runsCode(each.pattern))
      );
  }
}

/**
 * Whether it asks nothing of an array of that length but what is in it.
 * @param {Pattern} pattern
 * @param {number} length
 * @returns {boolean}
 */
function takesColumns(pattern, length) {
  if (pattern.kind === 'named') return takesColumns(pattern.pattern, length);
  if (pattern.kind === 'either') return pattern.choices.every((each) => takesColumns(each, length));
  if (pattern.kind !== 'array') return pattern.kind === 'any';
  return pattern.isOpen ? pattern.items.length <= length : pattern.items.length === length;
}

class Subject {
  place = new Place();
  #api;
  #code;
  #audience;
  #items;
  #written;
  /** @type {{ place: Place, value: Syntax[], isDirect: boolean }[]} */
  #parts;

  /**
   * @param {Use} use
   * @param {Expressions} expressions
   * @param {(value: Syntax[]) => Syntax[]} [pass]
   */
  constructor({ api, code, audience, subject, items, arms }, expressions, pass) {
    this.#api = api;
    this.#code = code;
    this.#audience = audience;
    this.#items = items;
    this.#written = subject;
    let values = [subject];
    if (items && arms.every(({ pattern }) => takesColumns(pattern, items.length))) {
      this.place.columns = items.map(() => new Place());
      values = items;
    } else if (items) {
      const array = code`[${expressions.list(items)}]`;
      const isTuple = audience.isChecking && audience.hasTypes;
      values = [isTuple ? code`${array} satisfies [] | unknown[]` : array];
    }
    if (pass) values = values.map(pass);
    const areSteady = !audience.isChecking && this.#areSteady(values, arms);
    // A name for the result of `typeof` has a narrow type only if a constant is tested.
    const bindsNothing = arms.every(({ names }) => names.length === 0);
    this.#parts = values.map((value, at) => {
      const place = this.place.columns?.[at] ?? this.place;
      const path = unwrapped(value);
      // A checker narrows what is tested, so it is shown any path, and any `typeof` of one.
      const isTypeOf = audience.isChecking && bindsNothing && isTypeOfPath(path);
      const isDirect =
        (areSteady || isTypeOf || (audience.isChecking && isPath(path))) &&
        !arms.some(({ names }) => names.some((name) => is(name, path[0].token.value)));
      if (isTypeOf) place.code = code`(${path})`;
      else place.code = isDirect ? path : [expressions.freshName('subject')];
      return { place, value, isDirect };
    });
  }

  /**
   * Whether they are variables that keep their values until an arm is chosen. In TypeScript, testing
   * one would narrow it, and an arm that counts on its declared type would not pass.
   * @param {Syntax[][]} values
   * @param {Arm[]} arms
   */
  #areSteady(values, arms) {
    return (
      !this.#audience.hasTypes &&
      values.map(unwrapped).every((path) => path.length === 1 && isName(path[0]) && isPath(path)) &&
      !arms.some(
        ({ pattern, guard }) => runsCode(pattern) || (guard && unwrapped([guard]).some(mayAssign)),
      )
    );
  }

  /** As it was written. */
  get text() {
    /** @param {Syntax[]} expression */
    const shown = (expression) => {
      const path = unwrapped(expression);
      const isPlain = isDotted(path) && asWritten(path[0]);
      return isPlain ? spellingOf(path) : this.#api.sourceText(expression);
    };
    return this.#items ? `[${this.#items.map(shown).join(', ')}]` : shown(this.#written);
  }

  /**
   * To be asked for after the tests have been written.
   * @returns {Tokens}
   */
  declarations() {
    const code = this.#code;
    const { hasTypes, isChecking } = this.#audience;
    return this.#parts.map(({ place, value, isDirect }) => {
      const { code: name = [], compared } = place;
      if (!place.isRead) return code`void (${value});`;
      if (isDirect) return [];
      const isEmptyArray = this.#items?.length === 0;
      if (!hasTypes || isChecking || (place.isTakenApart && compared.length === 0 && !isEmptyArray))
        return code`const ${name} = ${value};`;
      // A literal's type must widen, or no other could be compared with it. `let` narrows a boolean
      // or an enum again at once, and waits for an empty array to be filled.
      const mayNarrow = compared.some(
        ({ id, isLiteral }) => !isLiteral || /^(true|false)$/.test(id),
      );
      return mayNarrow || isEmptyArray
        ? code`const { ${name} } = { ${name}: ${value} };`
        : code`let ${name} = ${value};`;
    });
  }
}

module.exports = { Subject };
