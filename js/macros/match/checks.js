// What only a type checker reads: types that fail, in the macro's words, where a case is missing or
// a key or a constant cannot occur. checker.d.ts does the reasoning.
'use strict';

const { mayBeConstEnum } = require('../shared/dialect.js');
const { joined } = require('../shared/quote.js');
const { Type, asWritten, is, isDotted, isName, isPath, unwrapped } = require('../shared/tokens.js');
const { shapesOf } = require('./shapes.js');
const { isComparison } = require('./tests.js');

/** @import { Syntax, Tokens } from '../../macro-api.js' */
/** @import { Expressions } from './expressions.js' */
/** @import { Place } from './places.js' */
/** @import { Arm, Field, Operand, Pattern, PatternOf, Use } from './types.js' */

/** Beyond this, the work would pass a checker's own limits, which it reports as an error. */
const MOST_ARMS = 400;

/**
 * Whether `typeof` can stand before it in a type, where indexes may only come last.
 * @param {Syntax[]} code
 */
const hasTypeQuery = (code) =>
  isPath(code) &&
  !code.some((each, at) => is(each, '?') || (is(each, '.') && is(code[at - 1], '[]')));

/**
 * A message cannot be long, and `%` is taken.
 * @param {string} written
 */
function quoted(written) {
  const text = written.replaceAll('%', '%%');
  return `\`${text.length > 60 ? `${text.slice(0, 60)}…` : text}\``;
}

class Checks {
  #api;
  #code;
  #expressions;
  #checker;
  #here;
  #keyword;
  #arms;
  /** @type {Tokens[]} */
  #found = [];
  /** @type {Tokens[]} As possible.d.ts takes them. */
  #probes = [];
  /** @type {Set<unknown>} The subject's own keys. Most arms repeat one, and it is checked once. */
  #keys = new Set();

  /**
   * @param {Use} use
   * @param {Syntax} checker
   * @param {Expressions} expressions
   */
  constructor({ api, code, here, keyword, arms }, checker, expressions) {
    this.#keyword = keyword;
    this.#arms = arms;
    this.#here = here;
    this.#checker = checker;
    this.#api = api;
    this.#code = code;
    this.#expressions = expressions;
  }

  /**
   * @param {Place} subject
   * @param {boolean} isOpen Whether no arm fits everything.
   * @returns {Tokens}
   */
  of(subject, isOpen) {
    const [code, expressions, arms] = [this.#code, this.#expressions, this.#arms];
    for (const { pattern } of arms) this.#possible(pattern, []);
    const needsCover = isOpen && arms.length <= MOST_ARMS;
    const covering = needsCover ? arms.filter(({ guard }) => !guard) : [];
    if (needsCover) {
      const text = `no arm${covering.length < arms.length ? ' without a guard' : ''} covers \`%\``;
      this.#expect(code`missing`, [this.#keyword], () => text);
    }
    if (this.#found.length === 0) return [];

    // `satisfies` turns a type parameter into its constraint.
    const parts = subject.columns ?? [subject];
    const names = parts.map(() => expressions.freshName('checked'));
    const constants = parts.map(
      (part, at) => code`const ${names[at]} = ${expressions.read(part)} satisfies unknown;`,
    );
    const types = expressions.list(names.map((name) => code`typeof ${name}`));
    const shapes = this.#shapes(covering);
    const patterns = shapes
      ? []
      : [this.#union(covering.map(({ pattern }) => this.#typeOf(pattern)))];
    const isAlike = shapes && covering.length === arms.length;
    const parameters = expressions.list([
      subject.columns ? code`[${types}]` : types,
      code`[${expressions.list(this.#probes)}]`,
      shapes ?? code`never`,
      ...(isAlike ? [] : [this.#shapes(arms) ?? code`never`]),
      ...patterns,
    ]);
    const faults = needsCover ? code`lacking, missing` : code`lacking`;
    return code`${constants}
      const { ${faults} } = ${this.#checker}.faults<${parameters}>();
      ${this.#found}`;
  }

  /**
   * It has the place of the tokens around it, so that an editor keeps one range for them all.
   * @param {string | number} value
   */
  #value(value) {
    return this.#api.makeValue(value, this.#here);
  }

  /** @param {Tokens[]} types */
  #union(types) {
    return types.length > 0 ? joined(types, this.#code`|`) : this.#code`never`;
  }

  /** @param {Arm[]} arms */
  #shapes(arms) {
    const shapes = shapesOf(
      arms.map(({ pattern }) => pattern),
      this.#code,
      (field) => this.#keyOf(field),
      (operand) => this.#typeOfOperand(operand),
    );
    return shapes && this.#union(shapes);
  }

  /**
   * @param {Tokens[]} steps
   * @returns {Tokens} What is wrong, or `never`.
   */
  #probe(steps) {
    const index = this.#probes.push(this.#code`[${this.#expressions.list(steps)}]`) - 1;
    return this.#code`lacking[${this.#value(index)}]`;
  }

  /**
   * @param {Tokens} wrong Its type is what is wrong, or `never`.
   * @param {Syntax[]} culprit
   * @param {(quoted: string) => string} word Gives a text with `%` for what is wrong.
   */
  #expect(wrong, culprit, word) {
    const { line, column } = this.#api.locationOf(culprit);
    const written =
      (culprit.length === 1 && asWritten(culprit[0])) || this.#api.sourceText(culprit);
    const place = `${line}:${column}+${written.length}`;
    const message = this.#value(`macro error at ${place}: match: ${word(quoted(written))}`);
    this.#found.push(this.#code`${wrong} satisfies ${message};`);
  }

  /**
   * @param {Operand} operand
   * @returns {Tokens | undefined}
   */
  #typeOfOperand({ code, id, isLiteral }) {
    if (!isLiteral) return this.#typeOfPath(unwrapped(code));
    if (id[0] === '"') return this.#value(id.slice(1));
    return /NaN|Infinity/.test(id) ? this.#code`number` : this.#api.readSyntax(id, null);
  }

  /** @param {Syntax[]} path */
  #typeOfPath(path) {
    if (!hasTypeQuery(path)) return undefined;
    const [owner, member] = [path.slice(0, -2), path[path.length - 1]];
    const name = isDotted(path) ? owner.at(-1)?.token.value : undefined;
    if (
      !isName(path[0]) ||
      !name ||
      !mayBeConstEnum(this.#api.declarationOf, { path: owner, root: [path[0]], name })
    )
      return this.#code`typeof ${path}`;
    // TypeScript refuses `typeof Kind.Member` of those. A wrong member is reported where it is compared.
    return this
      .#code`(typeof ${owner} & { [name: string]: any })[${this.#value(member.token.value)}]`;
  }

  /** @param {Field} field */
  #keyOf({ key: { token } }) {
    const isNumber = token.type === Type.Number && typeof token.value === 'number';
    return this.#value(isNumber ? token.value : `${token.value}`);
  }

  /**
   * The pattern as checker.d.ts takes it.
   * @param {Pattern} pattern
   * @returns {Tokens}
   */
  #typeOf(pattern) {
    const [code, expressions] = [this.#code, this.#expressions];
    switch (pattern.kind) {
      case 'any':
        return code`"any"`;
      case 'named':
        return this.#typeOf(pattern.pattern);
      case 'equal':
        return code`["equal", ${this.#typeOfOperand(pattern.operand) ?? code`unknown`}]`;
      case 'either':
        return joined(
          pattern.choices.map((each) => this.#typeOf(each)),
          code`|`,
        );
      case 'array': {
        const items = expressions.list(pattern.items.map((item) => this.#typeOf(item)));
        return code`["array", [${items}], ${pattern.isOpen ? code`"open"` : code`"closed"`}]`;
      }
      case 'object':
        return this.#typeOfObject(pattern);
    }
  }

  /** @param {PatternOf<'object'>} pattern */
  #typeOfObject({ class: operand, fields: written }) {
    const code = this.#code;
    const byKey = new Map(written.map((field) => [`${field.key.token.value}`, field]));
    const [required, tags, fields] = /** @type {Tokens[][]} */ ([[], [], []]);
    for (const field of byKey.values()) {
      const { pattern, isOptional } = field;
      const [key, type] = [this.#keyOf(field), this.#typeOf(pattern)];
      fields.push(
        isOptional ? code`${key}?: ${type} | ["equal", undefined];` : code`${key}: ${type};`,
      );
      if (isOptional) continue;
      required.push(key);
      const tag = pattern.kind === 'equal' && this.#typeOfOperand(pattern.operand);
      if (tag) tags.push(code`${key}: ${tag};`);
    }
    const type = operand ? (this.#typeOfOperand(operand) ?? code`{}`) : code`false`;
    return code`["object", ${this.#union(required)}, { ${tags} }, { ${fields} }, ${type}]`;
  }

  /**
   * @param {Pattern} pattern
   * @param {Tokens[]} path The steps from the subject's type to the pattern's.
   */
  #possible(pattern, path) {
    const code = this.#code;
    if (pattern.kind === 'named') {
      this.#possible(pattern.pattern, path);
    } else if (pattern.kind === 'either') {
      for (const choice of pattern.choices) this.#possible(choice, path);
    } else if (pattern.kind === 'array') {
      pattern.items.forEach((item, at) =>
        this.#possible(item, [...path, code`{ item: ${this.#value(at)} }`]),
      );
    } else if (pattern.kind === 'object') {
      this.#possibleFields(pattern, path);
    } else if (pattern.kind === 'equal') {
      const { operand } = pattern;
      // Types often leave out an `undefined` that can occur, as that of `list[0]` does.
      const type = operand.id !== 'undefined' && this.#typeOfOperand(operand);
      if (!type) return;
      const wrong = this.#probe([...path, code`[${type}]`]);
      this.#expect(wrong, operand.code, (it) => `${it} cannot occur here, where the type is \`%\``);
    }
  }

  /**
   * Tags come first, and each leaves fewer types for the other keys to be in.
   * @param {PatternOf<'object'>} pattern
   * @param {Tokens[]} outer
   */
  #possibleFields({ class: operand, fields }, outer) {
    const code = this.#code;
    const path = [...outer];
    if (operand) path.push(code`{ class: ${this.#typeOfOperand(operand) ?? code`{}`} }`);
    /** @param {Field} field */
    const isTag = (field) => isComparison(field.pattern) && !field.isOptional;
    for (const field of [...fields.filter(isTag), ...fields.filter((each) => !isTag(each))]) {
      const key = this.#keyOf(field);
      if (path.length > 0 || !this.#keys.has(key.token.value)) {
        const wrong = this.#probe([...path, key]);
        this.#expect(wrong, [field.key], (it) => `the key ${it} cannot occur in \`%\``);
      }
      if (path.length === 0) this.#keys.add(key.token.value);
      this.#possible(field.pattern, [...path, key]);
      if (isTag(field)) path.push(code`[${key}, ${this.#valuesOf(field.pattern)}]`);
    }
  }

  /**
   * @param {Pattern} pattern A comparison.
   * @returns {Tokens}
   */
  #valuesOf(pattern) {
    if (pattern.kind === 'named') return this.#valuesOf(pattern.pattern);
    if (pattern.kind === 'either')
      return this.#union(pattern.choices.map((each) => this.#valuesOf(each)));
    return (
      (pattern.kind === 'equal' && this.#typeOfOperand(pattern.operand)) || this.#code`unknown`
    );
  }
}

module.exports = { Checks };
