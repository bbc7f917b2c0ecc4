// What can occur. A path is steps from the subject's type. One that leads nowhere gives `never`,
// about which nothing more is said. A step is one of these:
//
//   "key"   { item: Index }   ["tag", Value]   { class: typeof Class }
//
// A probe is a path and then what is looked for there: a key, or `[Value]`.

import type { Certain, Inherited, InstanceOf, OrLiteral, Primitive } from './values.js';

/** The type at the end of the probe's path, if it cannot have that key or be that value. */
export type Lacking<Subject, Probe> = Certain<Search<Subject, Probe>>;

type Search<T, Steps> = Steps extends [[infer Value]]
  ? MayBe<T, Value> extends true
    ? never
    : T
  : Steps extends [infer Key]
    ? [FieldOf<T, Key>] extends [never]
      ? T
      : never
    : Steps extends [infer Step, ...infer Later]
      ? Search<unknown extends T ? unknown : Follow<T, Step>, Later>
      : never;

type Follow<T, Step> = Step extends PropertyKey
  ? FieldOf<T, Step>
  : Step extends { item: infer Index }
    ? FieldOf<T extends readonly unknown[] ? T : T extends Primitive ? never : object, Index>
    : Step extends [infer Key, infer Value]
      ? Tagged<T, Key, Value>
      : Step extends { class: infer Class }
        ? Instances<T, InstanceOf<Class>>
        : never;

type Tagged<T, Key, Value> = T extends unknown
  ? [FieldOf<T, Key> & Value] extends [never]
    ? never
    : T
  : never;

type Instances<T, Instance> = T extends Instance ? T : T extends Primitive ? never : Instance;

/** A type that names no key, such as `object`, may have any. */
type FieldOf<T, Key> = T extends Primitive
  ? never
  : Key extends keyof T
    ? T[Key]
    : [keyof T] extends [never]
      ? unknown
      : Key extends Inherited
        ? unknown
        : Key extends `${infer Index extends number & keyof T}`
          ? T[Index]
          : never;

type MayBe<T, Value> = [Value] extends [T]
  ? true
  : [OrLiteral<T> & OrLiteral<Value>] extends [never]
    ? false
    : true;

export {};
