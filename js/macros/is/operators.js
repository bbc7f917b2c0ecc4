// Types that are made from other types: `keyof`, `Partial`, `Pick` and the like.
'use strict';

/** @import { Constant, Member, Refuse, Shape, Type } from './types.js' */

/** @type {(value: Constant) => Type} */
const constant = (value) => ({ kind: 'constant', value });

/** @type {(parts: Type[]) => Type} */
const union = (parts) => (parts.length === 1 ? parts[0] : { kind: 'union', parts });

/** @type {(rest: Type) => Type} */
const array = (rest) => ({ kind: 'tuple', head: [], required: 0, rest, tail: [] });

/** @type {(...head: Type[]) => Type} */
const tuple = (...head) => ({ kind: 'tuple', head, required: head.length, tail: [] });

/** @type {(members: Member[], indexes?: Shape['indexes']) => Shape} */
const shape = (members, indexes = []) => ({ kind: 'object', members, indexes });

/** @type {(type: Type) => Type[]} */
function choicesOf(type) {
  if (type.kind === 'named') return choicesOf(type.target());
  return type.kind === 'union' ? type.parts.flatMap(choicesOf) : [type];
}

/** @type {(type: Type, values: Constant[]) => Type} */
const without = (type, values) =>
  union(choicesOf(type).filter((each) => each.kind !== 'constant' || !values.includes(each.value)));

/**
 * An intersection has the members of any part, and a union those of all.
 * @param {Type} type
 * @param {Refuse} refuse
 * @returns {Shape}
 */
function shapeOf(type, refuse) {
  if (type.kind === 'named') return shapeOf(type.target(), refuse);
  if (type.kind === 'object') return type;
  if (!('parts' in type)) return refuse('cannot list the keys of a type that is no plain object');
  const { kind } = type;
  const shapes = type.parts.map((part) => shapeOf(part, refuse));
  const all = shapes.flatMap(({ members }) => members);
  const members = [...new Set(all.map(({ key }) => key))].flatMap((key) => {
    const same = all.filter((member) => member.key === key);
    if (kind === 'union' && same.length < shapes.length) return [];
    const optional = same[kind === 'union' ? 'some' : 'every']((member) => member.optional);
    return [{ key, optional, type: { kind, parts: same.map((member) => member.type) } }];
  });
  const indexes = shapes.flatMap((each) => each.indexes);
  if (kind === 'union' && indexes.length > 0) refuse('cannot list the keys of this union');
  return shape(members, indexes);
}

/** @type {(keys: Type, type: Type, refuse: Refuse) => Shape} */
function record(keys, type, refuse) {
  const result = shape([]);
  for (const key of choicesOf(keys)) {
    if (key.kind === 'constant')
      result.members.push({ key: `${key.value}`, type, optional: false });
    else if (key.kind === 'primitive' && (key.name === 'string' || key.name === 'number'))
      result.indexes.push({ key: key.name, type });
    else refuse('cannot check keys other than strings and numbers');
  }
  return result;
}

/** @type {(type: Type, refuse: Refuse) => Type} */
function keyOf(type, refuse) {
  const { members, indexes } = shapeOf(type, refuse);
  if (indexes.length > 0 || members.some(({ key }) => /^\d/.test(key)))
    refuse('cannot check `keyof` a type with an index signature or numeric keys');
  return union(members.map(({ key }) => constant(key)));
}

/** @type {(type: Type, keys: Type, refuse: Refuse) => Shape} */
function pick(type, keys, refuse) {
  const { members, indexes } = shapeOf(type, refuse);
  const wanted = record(keys, indexes[0]?.type, refuse);
  if (wanted.indexes.length > indexes.length) refuse('the type has no index signature');
  const picked = wanted.members.map(
    (asked) =>
      members.find(({ key }) => key === asked.key) ??
      (asked.type ? asked : refuse(`the type has no key \`${asked.key}\``)),
  );
  return shape(picked, wanted.indexes);
}

/** @type {(type: Type, keys: Type, refuse: Refuse) => Shape} */
function omit(type, keys, refuse) {
  const { members, indexes } = shapeOf(type, refuse);
  const unwanted = record(keys, type, refuse);
  if (unwanted.indexes.length > 0) refuse('cannot check `Omit` of keys that are not literals');
  // As in TypeScript, the keys of a string index swallow the named ones.
  if (indexes.some(({ key }) => key === 'string')) return shape([], indexes);
  const kept = members.filter(({ key }) => !unwanted.members.some((each) => each.key === key));
  return shape(kept, indexes);
}

/**
 * `Partial` or `Required`, which apply to each choice of a union and leave primitives alone.
 * @type {(type: Type, optional: boolean, refuse: Refuse) => Type}
 */
function withOptionality(type, optional, refuse) {
  /** @type {(part: Type, wasOptional?: boolean) => Type} */
  const change = (part, wasOptional) => {
    if (optional) return union([part, constant(undefined)]);
    return wasOptional ? without(part, [undefined]) : part;
  };
  const choices = choicesOf(type).map((choice) => {
    if (choice.kind === 'primitive' || choice.kind === 'constant') return choice;
    if (choice.kind === 'tuple' && choice.tail.length === 0) {
      const head = choice.head.map((item, index) => change(item, index >= choice.required));
      const rest = choice.rest && change(choice.rest, true);
      return { ...choice, head, rest, required: optional ? 0 : head.length };
    }
    const { members, indexes } = shapeOf(choice, refuse);
    return shape(
      members.map((each) => ({
        key: each.key,
        optional,
        type: optional ? each.type : change(each.type, each.optional),
      })),
      indexes.map((index) => ({ ...index, type: change(index.type) })),
    );
  });
  return union(choices);
}

/**
 * The types of the standard library that can be checked. Each takes as many types as it has
 * parameters after the first.
 * @type {Record<string, (refuse: Refuse, ...types: Type[]) => Type>}
 */
const STANDARD = {
  Array: (_, item) => array(item),
  ReadonlyArray: (_, item) => array(item),
  Date: () => ({ kind: 'instance', name: 'Date' }),
  RegExp: () => ({ kind: 'instance', name: 'RegExp' }),
  Map: (_, key, value) => ({ kind: 'instance', name: 'Map', entry: tuple(key, value) }),
  ReadonlyMap: (refuse, key, value) => STANDARD.Map(refuse, key, value),
  Set: (_, entry) => ({ kind: 'instance', name: 'Set', entry }),
  ReadonlySet: (refuse, entry) => STANDARD.Set(refuse, entry),
  Record: (refuse, keys, type) => record(keys, type, refuse),
  Partial: (refuse, type) => withOptionality(type, true, refuse),
  Required: (refuse, type) => withOptionality(type, false, refuse),
  Readonly: (_, type) => type,
  NonNullable: (_, type) => ({ kind: 'intersection', parts: [type, shape([])] }),
  Pick: (refuse, type, keys) => pick(type, keys, refuse),
  Omit: (refuse, type, keys) => omit(type, keys, refuse),
};

module.exports = { STANDARD, array, choicesOf, constant, keyOf, record, shape, shapeOf, union };
