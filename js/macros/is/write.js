// Writes the checker of a `Type`: one condition, with a function for each declared object type and
// each loop. Nothing is allocated on the way, unless a recursive type meets a large value.
'use strict';

const { choicesOf } = require('./operators.js');

/** @import { Constant, Named, Shape, Type } from './types.js' */

const UNGUARDED_STEPS = 500;

/**
 * A value may hold itself. After many steps, a pair of value and type that was met before is taken
 * to fit, and what was concluded from that is forgotten if it turns out not to.
 * @param {string} any
 */
const cycleGuard = (any) => `let steps = 0;
const met = new Map(), trail${any} = [];
function once(check${any}, value${any}) {
  if (++steps < ${UNGUARDED_STEPS}) return check(value);
  const values = met.get(check) ?? met.set(check, new Set()).get(check);
  if (values.has(value)) return true;
  const mark = trail.push([values.add(value), value]) - 1;
  if (check(value)) return true;
  for (const [set, item] of trail.splice(mark)) set.delete(item);
  return false;
}`;

/** @param {Constant} value */
const literal = (value) =>
  typeof value === 'string'
    ? JSON.stringify(value)
    : `${value}${typeof value === 'bigint' ? 'n' : ''}`;

/** @param {string[]} tests */
const all = (tests) => tests.filter((test) => test !== 'true').join(' && ') || 'true';

/** @param {string[]} tests */
const either = (tests) => (tests.length > 1 ? `(${tests.join(' || ')})` : (tests[0] ?? 'false'));

/** @type {(type: Type) => boolean} */
const admitsUndefined = (type) =>
  choicesOf(type).some((choice) => {
    if (choice.kind === 'intersection') return choice.parts.every(admitsUndefined);
    return choice.kind === 'constant' ? choice.value === undefined : choice.kind === 'unknown';
  });

/** @param {Type} type */
const isAny = (type) => choicesOf(type).some((choice) => choice.kind === 'unknown' && choice.isAny);

/** @param {string} value */
const testPlain = (value) =>
  either([
    `Object.prototype.toString.call(${value}) === "[object Object]"`,
    `Object.prototype.toString.call(${value}) === "[object Module]"`,
  ]);

/**
 * The source of an expression, whose value is the type guard.
 * @param {Type} root
 * @param {boolean} typed
 */
function writeChecker(root, typed) {
  const any = typed ? ': any' : '';
  /** @type {string[]} */
  const functions = [];
  /** @type {Map<Named, string>} */
  const names = new Map();
  /** @type {Set<Named>} */
  const open = new Set();
  let count = 0;
  let isRecursive = false;

  /** @type {(name: string, body: string) => string} */
  function define(name, body) {
    const parameter = /\bvalue\b/.test(body) ? 'value' : '_';
    functions.push(`function ${name}(${parameter}${any})${typed ? ': boolean' : ''} { ${body} }`);
    return name;
  }

  /** @type {(head: string, test: string, value: string) => string} */
  function loop(head, test, value) {
    if (test === 'true') return test;
    const name = define(`allFit${count++}`, `${head} if (!(${test})) return false; } return true;`);
    return `${name}(${value})`;
  }

  /** @type {(type: Type, path: string) => string} */
  function test(type, path) {
    // The cast keeps one test from narrowing what the next reads.
    const isLeaf = !['named', 'union', 'intersection'].includes(type.kind);
    const value = typed && isLeaf && !path.endsWith(' as any)') ? `(${path} as any)` : path;
    switch (type.kind) {
      case 'unknown':
        return 'true';
      case 'nonPrimitive':
        return `(typeof ${value} === "object" ? ${value} !== null : typeof ${value} === "function")`;
      case 'primitive':
        return `typeof ${value} === "${type.name}"`;
      case 'constant':
        return `${value} === ${literal(type.value)}`;
      case 'union':
        return either(type.parts.map((part) => test(part, value)));
      case 'intersection':
        return all(type.parts.map((part) => test(part, value)));
      case 'instance': {
        const head = 'for (const item of value) {';
        const entries = type.entry ? loop(head, test(type.entry, 'item'), value) : 'true';
        return all([`${value} instanceof ${type.name}`, entries]);
      }
      case 'tuple':
        return testTuple(type, value);
      case 'object':
        return testShape(type, value);
      case 'named':
        return testNamed(type, value);
    }
  }

  /** @type {(type: Named, value: string) => string} */
  function testNamed(type, value) {
    if (open.has(type)) {
      isRecursive = true;
      if (!names.has(type)) names.set(type, `is${type.name}_${count++}`);
      return `once(${names.get(type)}, ${value})`;
    }
    if (names.has(type)) return `${names.get(type)}(${value})`;
    const target = type.target();
    const isSmall = choicesOf(target).every(({ kind }) => /primitive|constant|unknown/.test(kind));
    if (isSmall) return test(target, value);
    open.add(type);
    const body = `return ${test(target, 'value')};`;
    open.delete(type);
    const name = names.get(type) ?? `is${type.name}_${count++}`;
    names.set(type, define(name, body));
    return `${name}(${value})`;
  }

  /** @type {(type: Type & { kind: 'tuple' }, value: string) => string} */
  function testTuple({ head, required, rest, tail }, value) {
    const least = required + tail.length;
    const tests = [`Array.isArray(${value})`];
    if (!rest && least === head.length) tests.push(`${value}.length === ${least}`);
    else {
      if (least > 0) tests.push(`${value}.length >= ${least}`);
      if (!rest) tests.push(`${value}.length <= ${head.length}`);
    }
    tests.push(
      ...head.map((item, index) => testPart(item, `${value}[${index}]`, index >= required)),
      ...tail.map((item, index) =>
        test(item, `${value}[${value}.length - ${tail.length - index}]`),
      ),
    );
    const end = tail.length > 0 ? `value.length - ${tail.length}` : 'value.length';
    const each = `for (let i = ${head.length}; i < ${end}; i++) { const item = value[i];`;
    return all([...tests, rest ? loop(each, test(rest, 'item'), value) : 'true']);
  }

  /** @type {(type: Type, value: string, optional: boolean) => string} */
  const testPart = (type, value, optional) =>
    optional ? either([`${value} === undefined`, test(type, value)]) : test(type, value);

  /** @type {(type: Shape, value: string) => string} */
  function testShape({ members, indexes }, value) {
    if (members.length + indexes.length === 0) return `${value} != null`;
    // A function, a date or a promise has no keys to fail, but is no dictionary, unless of `any`.
    const isDictionary = indexes.some(({ key, type }) => key === 'string' && !isAny(type));
    // TypeScript takes an array neither for a dictionary nor for an object of only options.
    const refusesArrays =
      indexes.some(({ key }) => key === 'string') ||
      (indexes.length === 0 && members.every(({ optional }) => optional));
    return all([
      isDictionary ? testPlain(value) : test({ kind: 'nonPrimitive' }, value),
      refusesArrays && !isDictionary ? `!Array.isArray(${value})` : 'true',
      ...members.flatMap(({ key, type, optional }) => {
        const step = /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${literal(key)}]`;
        const present = !optional && admitsUndefined(type) ? `${literal(key)} in ${value}` : 'true';
        return [present, testPart(type, value + step, optional)];
      }),
      ...indexes.map(({ key, type }) => {
        const skip = key === 'number' ? 'if (String(Number(key)) !== key) continue;' : '';
        const each = `for (const key in value) { ${skip} const item = value[key];`;
        return loop(each, test(type, 'item'), value);
      }),
    ]);
  }

  const entry = test({ kind: 'named', name: '', id: -1, target: () => root }, 'value');
  const parameter = entry.includes('value') ? 'value' : '_';
  const head = typed ? `<Type,>(${parameter}: any): ${parameter} is Type` : `(${parameter})`;
  if (functions.length === 0) return `${head} => ${entry}`;
  const reset = `if (steps >= ${UNGUARDED_STEPS}) { met.clear(); trail.length = 0; } steps = 0;`;
  const body = isRecursive ? `{ try { return ${entry}; } finally { ${reset} } }` : entry;
  if (isRecursive) functions.unshift(cycleGuard(any));
  return `/* @__PURE__ */ (() => {\n${functions.join('\n')}\nreturn ${head} => ${body};\n})()`;
}

module.exports = { writeChecker };
