// What can occur. A path is steps from the subject's type. One that leads nowhere gives `never`,
// about which nothing more is said.

import type { Certain, Inherited, InstanceOf, OrLiteral, Primitive } from './values.js';

/** The type at the path, if it cannot have the key. */
export type Lacking<Subject, Path, Key> = Certain<
  At<Subject, Path> extends infer T ? ([FieldOf<T, Key>] extends [never] ? T : never) : never
>;

/** The type at the path, if it cannot be the value. */
export type Without<Subject, Path, Value> = Certain<
  At<Subject, Path> extends infer T ? (MayBe<T, Value> extends true ? never : T) : never
>;

type At<T, Path> = Path extends [infer Step, ...infer Later]
  ? At<unknown extends T ? unknown : Follow<T, Step>, Later>
  : T;

type Follow<T, Step> = Step extends ['field', infer Key]
  ? FieldOf<T, Key>
  : Step extends ['item', infer Index]
    ? FieldOf<T extends readonly unknown[] ? T : T extends Primitive ? never : object, Index>
    : Step extends ['tag', infer Key, ['equal', infer Value]]
      ? Tagged<T, Key, Value>
      : Step extends ['instance', infer Class]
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
