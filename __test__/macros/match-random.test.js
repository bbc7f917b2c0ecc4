// Seeded matches on seeded values must give what a plain reading of their patterns gives.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const sweet = require('sweet-rs');

class Base {}
class Derived extends Base {}
/** `same` is another name for `one`, and `nothing` for `undefined`, so that cases overlap unseen. */
const named = { one: 1, same: 1, text: 'a', nothing: undefined, thing: { kind: 'a' } };

const LITERALS = ['0', '1', '2', '-1', '1n', '"a"', '"b"', '"c"', '"1"', '`a`', 'true', 'null', 'undefined', 'NaN'];
const KEYS = ['kind', 'kind', 'x', 'y', 'length', '0', 'a-b'];
const isObject = (value) => typeof value === 'object' && value !== null;

/** A pattern is its text, what it binds, `fit`, which gives the bound values or null, and `sample`. */
class Generator {
  constructor(seed) {
    this.state = seed * 2654435761 + 1;
  }

  below(count) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * count);
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  times(count, make) {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  value(depth = 2) {
    const kind = this.below(depth > 0 ? 4 : 2);
    if (kind === 0) return this.pick([...Object.values(named), -0, Base]);
    if (kind === 1) return vm.runInThisContext(this.pick(LITERALS));
    if (kind === 2) return this.times(this.below(4), () => this.value(depth - 1));
    const object = this.pick([{}, Object.create(null), new Base(), new Derived(), Object.create({ x: 1 })]);
    return Object.assign(object, Object.fromEntries(this.times(this.below(4), () => [this.pick(KEYS), this.value(depth - 1)])));
  }

  /** Mostly a value that fits. */
  near(pattern) {
    return this.below(8) === 0 ? this.value(1) : pattern.sample();
  }

  /** It binds exactly those names. */
  pattern(names, depth) {
    if (depth <= 0 || this.below(4) === 0) return this.leaf(names);
    return this[this.pick(['array', 'object', 'object', 'either'])](names, depth - 1);
  }

  leaf([name, ...others]) {
    if (name && others.length === 0 && this.below(4) > 0) return { text: name, fit: (value) => ({ [name]: value }), sample: () => this.value(1) };
    if (name) return this.as(this.pattern(others, this.below(2)), name);
    return this.below(4) === 0 ? { text: '_', fit: () => ({}), sample: () => this.value(1) } : this.constant();
  }

  constant(mayBeNamed = true) {
    if (mayBeNamed && this.below(4) === 0) {
      const key = this.pick(Object.keys(named));
      const text = this.pick([`named.${key}`, `=== named.${key}`, `=== named["${key}"]`, `=== (0, named.${key})`]);
      return { text, fit: (value) => (value === named[key] ? {} : null), sample: () => named[key] };
    }
    const text = this.pick(LITERALS);
    const wanted = vm.runInThisContext(text);
    return { text, fit: (value) => ([wanted].includes(value) ? {} : null), sample: () => wanted };
  }

  as(inner, name) {
    return { ...inner, text: `(${inner.text} as ${name})`, fit: (value) => all([inner.fit(value), { [name]: value }]) };
  }

  either(names, depth) {
    const choices = this.times(2 + this.below(2), () => this.pattern(names, depth));
    return {
      text: `(${choices.map(({ text }) => text).join(' | ')})`,
      fit: (value) => choices.map(({ fit }) => fit(value)).find(Boolean) ?? null,
      sample: () => this.pick(choices).sample(),
    };
  }

  /** Deals the names to that many parts. */
  deal(names, count) {
    const hands = this.times(count, () => []);
    for (const name of names) this.pick(hands).push(name);
    return hands;
  }

  array(names, depth, length) {
    const isOpen = this.below(3) === 0;
    const [rest, dealt] = isOpen && names.length > 0 && this.below(2) ? [names[0], names.slice(1)] : ['', names];
    const count = Math.max(length ?? this.below(4), Math.min(dealt.length, 1));
    const items = this.deal(dealt, count).map((hand) => this.pattern(hand, depth));
    return {
      text: `[${[...items.map(({ text }) => text), ...(isOpen ? [`...${rest}`] : [])].join(', ')}]`,
      fit(value) {
        if (!Array.isArray(value) || value.length < count || (!isOpen && value.length > count)) return null;
        return all([...items.map(({ fit }, index) => fit(value[index])), rest ? { [rest]: value.slice(count) } : {}]);
      },
      sample: () => [...items.map((item) => this.near(item)), ...(isOpen ? this.times(this.below(2), () => 1) : [])],
    };
  }

  object(names, depth, tag) {
    const Class = !tag && this.below(6) === 0 ? this.pick([Base, Derived]) : undefined;
    const [rest, dealt] = names.length > 0 && this.below(6) === 0 ? [names[0], names.slice(1)] : ['', names];
    const keys = [...new Set(this.times(this.below(3) + Math.min(dealt.length, 1), () => this.pick(tag ? KEYS.slice(2) : KEYS)))];
    const fields = this.deal(dealt, keys.length).map((hand, index) => {
      return { key: keys[index], hand, isOptional: this.below(5) === 0, ...this.pattern(hand, depth) };
    });
    if (tag) fields.splice(this.below(fields.length + 1), 0, { key: 'kind', ...tag });
    const parts = fields.map(({ key, isOptional, text }) => `${key === 'a-b' ? '"a-b"' : key}${isOptional ? '?' : ''}: ${text}`);
    return {
      text: `${Class ? `instanceof ${Class.name} ` : ''}{ ${[...parts, ...(rest ? [`...${rest}`] : [])].join(', ')} }`,
      fit(value) {
        if (!(Class ? value instanceof Class : isObject(value))) return null;
        const others = Object.entries(value).filter(([key]) => !fields.some((field) => field.key === key));
        return all([
          ...fields.map(({ key, hand, isOptional, fit }) => {
            if (isOptional && value[key] === undefined) return Object.fromEntries(hand.map((name) => [name, undefined]));
            return key in value ? fit(value[key]) : null;
          }),
          rest ? { [rest]: Object.fromEntries(others) } : {},
        ]);
      },
      sample: () => Object.assign(Class ? new Class() : {}, Object.fromEntries(fields.filter(() => this.below(8) > 0).map((field) => [field.key, this.near(field)]))),
    };
  }

  /** Arms of one family have tests to share. */
  match() {
    const family = this.pick(['mixed', 'tags', 'literal tags', 'pairs', 'constants']);
    const arms = this.times(1 + this.below(8), (index) => {
      const names = family === 'constants' ? [] : ['p', 'q', 'r'].slice(this.below(4));
      let pattern = this.pattern(names, 3);
      if (family === 'pairs') pattern = this.array(names, 1, 2);
      else if (family === 'literal tags') pattern = this.object(names, 1, this.constant(false));
      else if (family === 'tags' && this.below(8) > 0) pattern = this.object(names, 1, this.below(4) ? this.constant() : this.either([], 0));
      else if (family === 'constants') pattern = this.pattern([], this.below(2));
      const guard = this.below(4) === 0 || /^\w$/.test(pattern.text) ? ` if (holds(${index}, { ${names} }))` : '';
      const result = `[${index}, { ${names} }]`;
      return { ...pattern, guard, text: `${pattern.text}${guard} => ${this.below(4) ? result : `do { const last = ${result}; last }`}` };
    });
    if (this.below(2)) arms.push({ text: '_ => [-1, {}]', index: -1, fit: () => ({}), sample: () => this.value() });
    const use = `match (${family === 'pairs' ? '[value[0], value[1]]' : 'value'}) { ${arms.map(({ text }) => text).join(', ')} }`;
    const values = this.times(30, () => this.near(this.pick(arms))).map((value) => (family === 'pairs' ? [value?.[0], value?.[1]] : value));
    return { arms, values, source: this.pick([`(value) => ${use}`, `(value) => [${use}][0]`]) };
  }
}

const all = (parts) => (parts.includes(null) ? null : Object.assign({}, ...parts));

/** What `run` gives, and the guards that it asked. */
function outcomeOf(run) {
  const asked = [];
  const holds = (index, bound) => (asked.push([index, bound]) + index) % 2 === 0;
  try {
    return { result: run(holds), asked };
  } catch (error) {
    if (!error.message.startsWith('No pattern fits')) throw error;
    return { cause: error.cause, asked };
  }
}

function plainly(arms, value, holds) {
  for (const [at, { fit, guard, index = at }] of arms.entries()) {
    const bound = fit(value);
    if (bound && (!guard || holds(index, bound))) return [index, bound];
  }
  throw new TypeError('No pattern fits', { cause: value });
}

const SEEDS = Number(process.env.SEEDS ?? 150);
const stripped = (code) => sweet.compile(code, { filename: 'main.ts', stripTypes: true }).code;

for (const [name, file, expand] of [
  ['JavaScript', 'main.js', (source, filename) => sweet.compile(source, { filename }).code],
  ['TypeScript', 'main.ts', (source, filename) => sweet.compile(source, { filename, stripTypes: true }).code],
  ["a checker's TypeScript", 'main.ts', (source, filename) => stripped(sweet.analyze(source, { filename }).code)],
]) {
  test(`random matches agree with a plain reading, in ${name}`, () => {
    const matches = Array.from({ length: SEEDS }, (_, seed) => new Generator(seed).match());
    const makers = matches.map(({ source }) => `(holds) => ${source},`).join('\n');
    const code = expand(`import { match } from "sweet-rs/macros";\nmakers.push(${makers});`, path.join(__dirname, file));
    const compiled = [];
    vm.compileFunction(code.replace(/^export \{\s*\};?/m, ''), ['makers', 'named', 'Base', 'Derived'])(compiled, named, Base, Derived);
    let fitted = 0;
    matches.forEach(({ arms, values, source }, seed) => {
      for (const value of values) {
        const wanted = outcomeOf((holds) => plainly(arms, value, holds));
        // A checker is shown no cause, since it may hold that no value is left to be one.
        if ('cause' in wanted && name.includes('checker')) wanted.cause = null;
        assert.deepEqual({ source, value, ...outcomeOf((holds) => compiled[seed](holds)(value)) }, { source, value, ...wanted });
        if (wanted.result?.[0] > 0) fitted++;
      }
    });
    assert.ok(fitted > SEEDS * 5, `only ${fitted} values reached a later arm`);
  });
}
