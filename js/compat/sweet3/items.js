// Tokens as `syntax` macros see them: immutable views of syntax objects, in the shape of sweet.js
// 3.
//
// sweet.js 3 wraps each token in a term, and macros reach it as `item.value`. Here one object is
// both.
'use strict';

const { List } = require('immutable');
const { fillingOf, syntaxOf } = require('../../host/templates/holes.js');
const { fill } = require('../../host/templates/template.js');
const { SyntaxFault, describe } = require('../../protocol/errors.js');
const {
  make,
  makeDelim,
  makeIdent,
  makeKeyword,
  makePunc,
  makeValue,
} = require('../../syntax/make.js');
const { Type } = require('../../syntax/objects.js');

/** @import { TemplateItem } from '../../protocol/index.js' */
/** @import { Syntax } from '../../syntax/objects.js' */

/** The numbers up to `RegExp` are fixed: @sweet-js/helpers spells them out. */
const TypeCode = Object.freeze({
  Identifier: 0,
  Keyword: 1,
  Punctuator: 2,
  NumericLiteral: 3,
  StringLiteral: 4,
  TemplateElement: 5,
  Template: 6,
  RegExp: 7,
  Other: 8,
});

/** @type {Record<number, number>} */
const TYPE_CODES = {
  [Type.Identifier]: TypeCode.Identifier,
  [Type.Keyword]: TypeCode.Keyword,
  [Type.BooleanLiteral]: TypeCode.Keyword,
  [Type.NullLiteral]: TypeCode.Keyword,
  [Type.Punctuator]: TypeCode.Punctuator,
  [Type.NumericLiteral]: TypeCode.NumericLiteral,
  [Type.StringLiteral]: TypeCode.StringLiteral,
  [Type.TemplateText]: TypeCode.TemplateElement,
  [Type.Template]: TypeCode.Template,
  [Type.RegularExpression]: TypeCode.RegExp,
};

/** @type {Record<string, string>} */
const DELIMITER_KINDS = {
  '()': 'parens',
  '[]': 'brackets',
  '{}': 'braces',
  '#``': 'syntaxTemplate',
};

/** @param {string} brackets */
const delimiterMaker =
  (brackets) => (/** @type {unknown} */ inner, /** @type {Syntax} */ context) =>
    makeDelim(brackets, syntaxOf(inner, 'a delimiter holds'), context);

/**
 * @param {string} type
 * @param {(value: any, context: Syntax) => Syntax} maker
 */
const only = (type, maker) => (/** @type {unknown} */ value, /** @type {Syntax} */ context) => {
  if (typeof value !== type) throw new TypeError(`expected a ${type}, but got ${describe(value)}`);
  return maker(value, context);
};

/** @type {Record<string, (value: any, context: Syntax) => Syntax>} */
const MAKERS = {
  null: (_, context) => makeValue(null, context),
  number: only('number', makeValue),
  string: only('string', makeValue),
  identifier: makeIdent,
  keyword: makeKeyword,
  punctuator: makePunc,
  regularExpression: (value, context) => make(Type.RegularExpression, value, context),
  parens: delimiterMaker('()'),
  brackets: delimiterMaker('[]'),
  braces: delimiterMaker('{}'),
};

class Item {
  #syntax;

  /** @param {Syntax} syntax */
  constructor(syntax) {
    this.#syntax = syntax;
    const { type, value } = syntax.token;
    const isDelimiter = type === Type.Delimiter || type === Type.SyntaxTemplate;
    this.type = isDelimiter ? 'RawDelimiter' : 'RawSyntax';
    this.kind = isDelimiter ? DELIMITER_KINDS[value] : undefined;
  }

  toSyntax() {
    return this.#syntax;
  }

  get value() {
    return this;
  }

  /** A delimiter's items, with its two brackets. */
  get inner() {
    if (!this.kind) return undefined;
    const { value, inner, parts } = this.#syntax.token;
    const [open, close] = [value.slice(0, -1), value.at(-1)].map((text) =>
      makePunc(text, this.#syntax),
    );
    return listOf([open, ...(inner ?? parts ?? []), close]);
  }

  get token() {
    const { type, value, raw, parts, lineNumber } = this.#syntax.token;
    const isOperatorWord = type === Type.Identifier && (value === 'yield' || value === 'await');
    const text =
      type === Type.Template
        ? `\`${value.raw}\``
        : (raw ?? (type === Type.StringLiteral ? JSON.stringify(value) : String(value)));
    return {
      typeCode: isOperatorWord ? TypeCode.Keyword : (TYPE_CODES[type] ?? TypeCode.Other),
      value: type === Type.RegularExpression || type === Type.Template ? text : value,
      str: type === Type.StringLiteral ? value : undefined,
      items: type === Type.Template ? listOf(parts ?? []) : undefined,
      slice: { text, startLocation: { line: lineNumber } },
    };
  }

  val() {
    if (this.kind) return null;
    const { type, value } = this.#syntax.token;
    return type === Type.Template ? value.raw : this.token.value;
  }

  lineNumber() {
    return this.#syntax.token.lineNumber;
  }

  toString() {
    return this.token.slice.text;
  }

  /**
   * A new item with this one's hygiene.
   * @param {string} kind
   * @param {unknown} [value]
   */
  from(kind, value) {
    if (!Object.hasOwn(MAKERS, kind))
      throw new TypeError(
        `${describe(kind)} is not a kind of syntax; the kinds are ${Object.keys(MAKERS).join(', ')}`,
      );
    return new Item(MAKERS[kind](value, this.#syntax));
  }

  /**
   * @param {string} kind
   * @param {unknown} [value] What `val()` must be, or a RegExp that it must match.
   */
  match(kind, value) {
    if (!Object.hasOwn(TESTS, kind))
      throw new TypeError(
        `${describe(kind)} is not a kind of syntax; the kinds are ${Object.keys(TESTS).join(', ')}`,
      );
    return (
      TESTS[kind](this) &&
      (value == null || (value instanceof RegExp ? value.test(this.val()) : this.val() === value))
    );
  }
}

/** @param {number} code */
const hasCode = (code) => (/** @type {Item} */ item) => item.token.typeCode === code;

/** @type {Record<string, (item: Item) => boolean>} */
const TESTS = {
  identifier: hasCode(TypeCode.Identifier),
  keyword: hasCode(TypeCode.Keyword),
  punctuator: hasCode(TypeCode.Punctuator),
  number: hasCode(TypeCode.NumericLiteral),
  string: hasCode(TypeCode.StringLiteral),
  template: hasCode(TypeCode.Template),
  templateElement: hasCode(TypeCode.TemplateElement),
  regularExpression: hasCode(TypeCode.RegExp),
  boolean: (item) => item.match('keyword', /^(true|false)$/),
  null: (item) => item.match('keyword', 'null'),
  assign: (item) => item.match('punctuator', /^([-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=$/),
  delimiter: (item) => item.kind !== undefined,
  parens: (item) => item.kind === 'parens',
  brackets: (item) => item.kind === 'brackets',
  braces: (item) => item.kind === 'braces',
  syntaxTemplate: (item) => item.kind === 'syntaxTemplate',
};

/** @type {Record<string, string>} */
const TEST_NAMES = {
  number: 'NumericLiteral',
  string: 'StringLiteral',
  boolean: 'BooleanLiteral',
  null: 'NullLiteral',
};

// `fromIdentifier(name)` is `from('identifier', name)`, `isKeyword(word)` is
// `match('keyword', word)`, and so on.
const methods = /** @type {any} */ (Item.prototype);
/** @param {string} kind */
const capitalized = (kind) => kind[0].toUpperCase() + kind.slice(1);
for (const kind of Object.keys(MAKERS)) {
  methods[`from${capitalized(kind)}`] = function (/** @type {unknown} */ value) {
    return this.from(kind, value);
  };
}
for (const kind of Object.keys(TESTS)) {
  methods[`is${TEST_NAMES[kind] ?? capitalized(kind)}`] = function (/** @type {unknown} */ value) {
    return this.match(kind, value);
  };
}

/**
 * @param {Syntax[]} list
 * @returns {List<any>}
 */
function listOf(list) {
  return List(list.map((syntax) => new Item(syntax)));
}

const NO_VARIABLES = { lookup: () => undefined };

/**
 * The value of a syntax template.
 * @param {TemplateItem[]} template
 * @param {unknown[]} holes
 */
function quote(template, holes) {
  // Far more often the end of a context than a wish for the literal.
  const missing = holes.findIndex((value) => value == null);
  if (missing >= 0)
    throw new SyntaxFault(
      `hole ${missing + 1} of a syntax template is ${holes[missing]}; has the macro run out of tokens?`,
    );
  // Macros copy code by joining a template for each item, and its line breaks must survive that.
  const [first] = template;
  if (template.length === 1 && 'hole' in first) return listOf(fillingOf(holes[0], first.at));
  return listOf(fill(template, NO_VARIABLES, holes, false));
}

module.exports = { Item, quote };
