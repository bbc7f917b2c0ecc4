// From a pattern to the tests that it asks for, and the places where its names are found.
'use strict';

const { fitsAnything, namesIn } = require('./patterns.js');
const { equal, mayBeUndefined, simple } = require('./places.js');

/** @import { Syntax } from '../../macro-api.js' */
/** @import { Place } from './places.js' */
/** @import { Demands, Field, Pattern, PatternOf } from './types.js' */

/**
 * @param {Pattern} pattern
 * @returns {boolean}
 */
function mayFitUndefined(pattern) {
  if (pattern.kind === 'named') return mayFitUndefined(pattern.pattern);
  if (pattern.kind === 'either') return pattern.choices.some(mayFitUndefined);
  return pattern.kind === 'equal' ? mayBeUndefined(pattern.operand) : pattern.kind === 'any';
}

/**
 * @param {Pattern} pattern
 * @returns {boolean}
 */
function isComparison(pattern) {
  if (pattern.kind === 'named') return isComparison(pattern.pattern);
  return pattern.kind === 'either' ? pattern.choices.every(isComparison) : pattern.kind === 'equal';
}

/** Serves the arms of one use. */
class Tests {
  #needsProof;

  /** @param {boolean} needsProof */
  constructor(needsProof) {
    this.#needsProof = needsProof;
  }

  /**
   * Notes the fields that it compares. The one that most arms do is the tag, and is tested first.
   * @param {Pattern} pattern
   * @param {Place} place
   */
  survey(pattern, place) {
    if (pattern.kind === 'equal') place.compared.push(pattern.operand);
    else if (pattern.kind === 'named') this.survey(pattern.pattern, place);
    else if (pattern.kind === 'either') pattern.choices.forEach((each) => this.survey(each, place));
    else if (pattern.kind === 'array')
      pattern.items.forEach((item, at) =>
        this.survey(item, place.columns?.[at] ?? place.child(at)),
      );
    else if (pattern.kind === 'object')
      for (const field of pattern.fields) this.survey(field.pattern, fieldOf(place, field));
  }

  /**
   * @param {Pattern} pattern
   * @param {Place} place
   * @param {Demands} into
   * @param {Syntax} [key] That of the field whose pattern this is.
   * @returns {Demands}
   */
  demand(pattern, place, into = { tests: [], bindings: [] }, key = undefined) {
    if (pattern.kind === 'named') {
      this.demand(pattern.pattern, place, into);
      into.bindings.push({ kind: 'value', name: pattern.name, place, key });
    } else if (pattern.kind === 'equal') {
      const { operand } = pattern;
      into.tests.push(operand.id === 'NaN' ? simple(place, 'nan') : equal(place, [operand]));
    } else if (pattern.kind === 'either') {
      const choices = pattern.choices.map((choice) => this.demand(choice, place));
      require('./choices.js').demandEither(choices, into);
    } else if (pattern.kind === 'array') {
      this.#array(pattern, place, into);
    } else if (pattern.kind === 'object') {
      this.#object(pattern, place, into);
    }
    return into;
  }

  /**
   * @param {PatternOf<'array'>} pattern
   * @param {Place} place
   * @param {Demands} into
   */
  #array({ items, isOpen, rest }, place, into) {
    const { length } = items;
    if (!place.columns) {
      const size = place.child('length');
      into.tests.push(simple(place, 'array'));
      if (!isOpen) into.tests.push(equal(size, [{ code: [], id: `${length}`, isLiteral: true }]));
      else if (length > 0)
        into.tests.push({ kind: 'atLeast', place: size, id: `>=${length}`, length });
    }
    items.forEach((item, at) => this.demand(item, place.columns?.[at] ?? place.child(at), into));
    if (rest) into.bindings.push({ kind: 'items', name: rest, place, from: length });
  }

  /**
   * @param {PatternOf<'object'>} pattern
   * @param {Place} place
   * @param {Demands} into
   */
  #object({ class: operand, fields, rest }, place, into) {
    into.tests.push(
      operand
        ? { kind: 'instance', place, id: `instance ${operand.id}`, class: operand }
        : simple(place, 'object'),
    );
    /** @param {Field} field */
    const rank = (field) =>
      isComparison(field.pattern) && !field.isOptional ? fieldOf(place, field).compared.length : 0;
    for (const field of fields.toSorted((a, b) => rank(b) - rank(a))) {
      if (field.isOptional) this.#optional(field, fieldOf(place, field), into);
      else this.#required(field, fieldOf(place, field), into);
    }
    if (rest)
      into.bindings.push({ kind: 'others', name: rest, place, keys: fields.map(({ key }) => key) });
  }

  /**
   * `in` is slow where objects of many shapes pass, so it comes last, and only if the value has not
   * shown the key to be there.
   * @param {Field} field
   * @param {Place} place
   * @param {Demands} into
   */
  #required({ key, pattern }, place, into) {
    if (pattern.kind !== 'named') place.written ??= key;
    if (this.#needsProof) into.tests.push(simple(place, 'present'));
    this.demand(pattern, place, into, key);
    if (!this.#needsProof && mayFitUndefined(pattern)) into.tests.push(simple(place, 'present'));
    return into;
  }

  /**
   * @param {Field} field
   * @param {Place} place
   * @param {Demands} into
   */
  #optional(field, place, into) {
    const { key, pattern } = field;
    const names = namesIn(pattern);
    if (fitsAnything(pattern) && pattern.kind !== 'either' && names.length < 2) {
      const kind = this.#needsProof ? 'optional' : 'value';
      for (const name of names) into.bindings.push({ kind, name, place, key });
      return;
    }
    /** @type {Demands} */
    const absent = {
      tests: [simple(place, 'absent')],
      bindings: names.map((name) => ({ kind: 'undefined', name })),
    };
    const present = this.#required(field, place, { tests: [], bindings: [] });
    require('./choices.js').demandEither([present, absent], into);
  }
}

/**
 * @param {Place} place
 * @param {Field} field
 */
const fieldOf = (place, { key }) => place.child(`${key.token.value}`);

module.exports = { Tests, isComparison };
