// The code for places, tests and names.
'use strict';

const { joined } = require('../shared/quote.js');
const { isWord } = require('../shared/tokens.js');
const { identityOf } = require('./patterns.js');

/** @import { Syntax, Tokens } from '../../macro-api.js' */
/** @import { Place } from './places.js' */
/** @import { Binding, Operand, Test, TestOf, Use } from './types.js' */

const PLAIN_KEY = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

class Expressions {
  #api;
  #code;
  #audience;
  #checker;
  /** @type {Map<string, number>} */
  #counts = new Map();
  /** @type {Map<Place, Syntax>} The constants that hold the values to compare. */
  tags = new Map();

  /** @param {Use} use */
  constructor({ api, code, audience, checker }) {
    this.#checker = checker;
    this.#api = api;
    this.#code = code;
    this.#audience = audience;
  }

  /** @param {string} word */
  freshName(word) {
    const count = (this.#counts.get(word) ?? 0) + 1;
    this.#counts.set(word, count);
    return this.#api.makeIdent(count > 1 ? word + count : word, null);
  }

  /** @param {Tokens[]} items */
  list(items) {
    return joined(items, this.#code`,`);
  }

  /** @param {string | number | bigint} key */
  #key(key) {
    const { makeIdent, makeValue } = this.#api;
    return typeof key === 'string' && PLAIN_KEY.test(key)
      ? makeIdent(key, null)
      : makeValue(key, null);
  }

  /**
   * @param {Place} place
   * @returns {Syntax[]}
   */
  read(place) {
    const code = this.#code;
    place.isRead = true;
    if (place.code) return place.code;
    if (place.columns) return code`[${this.list(place.columns.map((each) => this.read(each)))}]`;
    const object = this.read(/** @type {Place} */ (place.parent));
    const key = place.written ?? this.#key(place.key);
    return (place.code = isWord(key) ? code`${object}.${key}` : code`${object}[${key}]`);
  }

  /** @param {Place} place */
  compared(place) {
    return this.tags.get(place) ?? this.read(place);
  }

  /** @param {Operand} operand */
  operand({ code, id }) {
    return code.length > 0 ? code : this.#api.makeValue(Number(id), null);
  }

  /**
   * @param {Test[]} tests
   * @returns {Tokens}
   */
  all(tests) {
    if (tests.length === 0) return this.#code`true`;
    if (tests.length === 1) return this.#test(tests[0]);
    const parts = tests.map((test) => {
      const isOr =
        test.kind === 'either' ||
        test.kind === 'proof' ||
        (test.kind === 'absent' && this.#audience.needsProof) ||
        (test.kind === 'equal' && test.operands.length > 1);
      return isOr ? this.#code`(${this.#test(test)})` : this.#test(test);
    });
    return joined(parts, this.#code`&&`);
  }

  /** @param {Place} place */
  #present({ parent, key }) {
    const object = this.read(/** @type {Place} */ (parent));
    return this.#code`${this.#api.makeValue(key, null)} in ${object}`;
  }

  /**
   * @param {Test} test
   * @returns {Tokens}
   */
  #test(test) {
    const code = this.#code;
    const { place } = test;
    switch (test.kind) {
      case 'guard':
        return test.code;
      case 'collect':
        return this.read(place);
      case 'object':
        return code`typeof ${this.read(place)} === "object" && ${this.read(place)} !== null`;
      case 'array':
        return this.#checker
          ? code`${this.#checker}.isArray(${this.read(place)})`
          : code`Array.isArray(${this.read(place)})`;
      case 'nan':
        return code`Number.isNaN(${this.read(place)})`;
      case 'instance':
        return code`${this.read(place)} instanceof ${test.class.code}`;
      case 'atLeast':
        return code`${this.read(place)} >= ${this.#api.makeValue(test.length, null)}`;
      case 'equal':
        return joined(
          test.operands.map((each) => code`${this.compared(place)} === ${this.operand(each)}`),
          code`||`,
        );
      case 'either':
        return joined(
          test.choices.map((tests) => this.all(tests)),
          code`||`,
        );
      case 'present':
        return this.#present(place);
      case 'proof': {
        const object = this.read(/** @type {Place} */ (place.parent));
        return code`((forTypesOnly: unknown): forTypesOnly is never => true)(${object}) || ${this.#present(place)}`;
      }
      case 'absent': {
        const isUndefined = code`${this.read(place)} === undefined`;
        return this.#audience.needsProof
          ? code`!(${this.#present(place)}) || ${isUndefined}`
          : isUndefined;
      }
    }
  }

  /**
   * Declares an object with the names of the first choice that fits, or `null`. For a checker, one
   * has been seen to fit.
   * @param {TestOf<'collect'>} test
   */
  collect({ place, choices, slots }) {
    const code = this.#code;
    place.code = [this.freshName('found')];
    const ways = choices.map(({ tests, bindings }) => {
      const fields = bindings.map((binding) => {
        const slot = /** @type {Place} */ (slots.get(identityOf(binding.name)));
        return code`${this.#key(slot.key)}: ${this.#value(binding)}`;
      });
      return code`${this.all(tests)} ? { ${this.list(fields)} } :`;
    });
    const otherwise = this.#checker ? code`${this.#checker}.fail("")` : code`null`;
    return code`const ${place.code} = ${ways} ${otherwise};`;
  }

  /**
   * @param {Binding} binding
   * @returns {Syntax[]}
   */
  #value(binding) {
    const code = this.#code;
    if (binding.kind === 'undefined') return code`undefined`;
    const { place } = binding;
    const { isChecking } = this.#audience;
    switch (binding.kind) {
      case 'optional':
        return code`${this.#present(place)} ? ${this.read(place)} : undefined`;
      case 'others':
        return code`((${this.#others(binding.keys, code`rest`)}) => rest)(${this.read(place)})`;
      case 'items': {
        const columns = place.columns?.slice(binding.from).map((each) => this.read(each));
        if (columns) return code`[${this.list(columns)}]`;
        // Only a destructuring knows the type of a tuple's rest.
        const holes = isChecking && Array(binding.from).fill(code`,`);
        if (holes) return code`(([${holes} ...rest]) => rest)(${this.read(place)})`;
        return code`${this.read(place)}.slice(${this.#api.makeValue(binding.from, null)})`;
      }
      case 'value': {
        if (!this.#checker || !place.parent || typeof place.key !== 'number')
          return this.read(place);
        const item = code`${this.read(place.parent)}, ${this.#key(place.key)}`;
        return place.isRead
          ? code`${this.#checker}.narrowedItem(${this.read(place)}, ${item})`
          : code`${this.#checker}.item(${item})`;
      }
    }
  }

  /**
   * @param {Syntax[]} keys
   * @param {Tokens} name
   */
  #others(keys, name) {
    const omitted = keys.map(
      ({ token }) => this.#code`${this.#key(token.value)}: ${this.freshName('_')},`,
    );
    return this.#code`{ ${omitted} ...${name} }`;
  }

  /**
   * The names of neighbouring fields are declared by one destructuring.
   * @param {Binding[]} bindings
   */
  declarations(bindings) {
    const code = this.#code;
    /** @type {Tokens[]} */
    const statements = [];
    /** @type {Tokens[]} */
    let fields = [];
    bindings.forEach((binding, at) => {
      const { name } = binding;
      const object = objectOf(binding);
      if (binding.kind === 'others') {
        statements.push(
          code`const ${this.#others(binding.keys, name)} = ${this.read(binding.place)};`,
        );
      } else if (binding.kind === 'value' && object) {
        const key = binding.key ?? this.#key(binding.place.key);
        // An editor wants to see both, unless the user wrote one for both.
        const showsKey = this.#audience.isChecking && key !== name;
        const isShort = !showsKey && key.token.value === name.token.value;
        fields.push(isShort ? name : code`${key}: ${name}`);
        if (objectOf(bindings[at + 1]) === object) return;
        statements.push(code`const { ${this.list(fields)} } = ${this.read(object)};`);
        fields = [];
      } else {
        statements.push(code`const ${name} = ${this.#value(binding)};`);
      }
    });
    return statements;
  }
}

/**
 * The object whose field it names.
 * @param {Binding | undefined} binding
 */
const objectOf = (binding) =>
  binding?.kind === 'value' && typeof binding.place.key === 'string'
    ? binding.place.parent
    : undefined;

module.exports = { Expressions };
