// Finds missing cases. The types still to be looked at are columns. A row is the patterns that one arm has left
// for them, and the rows are a union. The result has a value for each column.

import type { Certain, Inherited, InstanceOf, OrLiteral, Primitive } from './values.js';

/** The values of `Subject` that none of the patterns fits. */
export type Missing<Subject, Patterns> = Certain<
  Uncovered<[Subject], Patterns extends unknown ? [Patterns] : never, []> extends infer Found
    ? Found extends [infer Only]
      ? Only extends _
        ? Subject
        : Only
      : never
    : never
>;

/** In a missing case: any value, and a key that is not there. */
interface _ {
  readonly _: unique symbol;
}
interface absent {
  readonly absent: unique symbol;
}

/** A column for the keys of an object that have not been looked at. */
interface Keys<T, Seen> {
  readonly remainingKeysOf: T;
  readonly seen: Seen;
}

/** A deeper search would pass the checker's limit, so it finds nothing. */
type Deepest = 16;

type Uncovered<Columns, Rows, Depth extends 0[]> = [Rows] extends [never]
  ? { [Column in keyof Columns]: _ }
  : [Extract<Rows, 'any'[]>] extends [never]
    ? Depth['length'] extends Deepest
      ? never
      : Columns extends [infer T, ...infer Later]
        ? [Heads<Rows>] extends ['any']
          ? Before<_, Uncovered<Later, Tails<Rows>, [0, ...Depth]>>
          : 0 extends 1 & T
            ? never
            : Split<T, Later, Single<Rows>, [0, ...Depth]>
        : never
    : never;

type Heads<Rows> = Rows extends [infer Head, ...unknown[]] ? Head : never;
type Tails<Rows> = Rows extends [unknown, ...infer Tail] ? Tail : never;
type Before<Head, Rows> = Rows extends unknown[] ? [Head, ...Rows] : never;

/** A row for each alternative of the first pattern. */
type Single<Rows> = Rows extends [infer Head, ...infer Tail]
  ? Head extends unknown
    ? [Head, Tail]
    : never
  : never;

/** Each member of a union by itself. From here on, a row is its first pattern and a list of the rest. */
type Split<T, Later extends unknown[], Rows, Depth extends 0[]> = T extends Primitive
  ? Before<T, Uncovered<Later, OfConstant<Extract<Rows, Near<T>>, T>, Depth>>
  : T extends Keys<infer Whole, infer Seen>
    ? ByKeys<Whole, Seen, Later, Rows, Depth>
    : T extends readonly unknown[]
      ? ByItems<T, Later, OfArray<Rows, T>, Depth>
      : T extends object
        ? ByKeys<T, never, Later, OfObject<Rows, T>, Depth>
        : Before<T, Uncovered<Later, OfConstant<Rows, T>, Depth>>;

type Near<T> = ['any' | ['equal', OrLiteral<T>], unknown];

type OfConstant<Rows, T> = Rows extends [infer Head, infer Tail]
  ? Head extends 'any'
    ? Tail
    : Head extends ['equal', infer Value]
      ? IsSame<T, Value> extends true
        ? Tail
        : never
      : never
  : never;

/** Whether both have one value, which is the same. An enum's member is the same as its literal. */
type IsSame<T, Value> = [T] extends [string | number]
  ? [Value] extends [string | number]
    ? {} extends Record<T, 0>
      ? false
      : [`${T}`, `${Value}`, T extends string ? string : number] extends [
            `${Value}`,
            `${T}`,
            Value extends string ? string : number,
          ]
        ? true
        : false
    : false
  : [Value] extends [T]
    ? [T] extends [Value | void]
      ? bigint extends T
        ? false
        : symbol extends T
          ? false
          : true
      : false
    : false;

/** An object pattern may fit an array by its `length`, so it is taken to. */
type OfArray<Rows, T> = Rows extends [infer Head, infer Tail]
  ? Head extends ['array', infer Items, infer End]
    ? [Items, End, Tail]
    : [OfObject<Rows, T>] extends [never]
      ? never
      : [[], 'open', Tail]
  : never;

type ByItems<T extends readonly unknown[], Later extends unknown[], Rows, Depth extends 0[]> =
  | ([] extends T
      ? Before<[], Uncovered<Later, Rows extends [[], unknown, infer Tail] ? Tail : never, Depth>>
      : never)
  | (T extends readonly []
      ? never
      : AsList<Uncovered<[...Uncons<T>, ...Later], OfItem<Rows>, Depth>, Uncons<T>[1]>);

type Uncons<T extends readonly unknown[]> = T extends readonly [infer First, ...infer Rest]
  ? [First, Rest]
  : T extends readonly [unknown?, ...infer Rest]
    ? [Required<T>[0], Rest]
    : [T[number], T[number][]];

type OfItem<Rows> = Rows extends [infer Items, infer End, infer Tail extends unknown[]]
  ? Items extends [infer First, ...infer Rest]
    ? [First, [Rest, End] extends [[], 'open'] ? 'any' : ['array', Rest, End], ...Tail]
    : End extends 'open'
      ? ['any', 'any', ...Tail]
      : never
  : never;

type AsList<Found, RestType> = Found extends [infer First, infer Rest, ...infer Later]
  ? (Rest extends _ ? { [At in keyof RestType]: _ } : Rest) extends infer Items extends unknown[]
    ? [[First, ...Items], ...Later]
    : never
  : never;

/** The rows that can fit the object, each with its fields as its first pattern. */
type OfObject<Rows, T> = OfClass<
  Extract<Rows, ['any' | ['object', keyof T | Inherited, TagsOf<T>, unknown, unknown], unknown]>,
  T
>;

type TagsOf<T> = { [Key in keyof T as Key]?: OrLiteral<T[Key]> };

type OfClass<Rows, T> = Rows extends [
  ['object', unknown, unknown, infer Fields, infer Class],
  infer Tail,
]
  ? T extends (Class extends false ? Exclude<T, Function> : InstanceOf<Class>)
    ? [Fields, Tail]
    : never
  : Rows;

/** The keys whose value or presence decides something. */
type Deciding<T, Seen, Fields> = Fields extends object
  ? Exclude<keyof Fields, Seen> extends infer Key
    ? Key extends keyof Fields & keyof T
      ? 'any' extends Fields[Key]
        ? [MayLack<T, Key>, MayLack<Fields, Key>] extends [true, false]
          ? Key
          : never
        : Key
      : never
    : never
  : never;

type MayLack<T, Key extends PropertyKey> = T extends Record<Key, unknown> ? false : true;

type OneOf<Union> = (Union extends unknown ? (each: () => Union) => void : never) extends (
  all: infer All,
) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never;

/** An object of which no key has been seen is shown as its type. */
type ByKeys<T, Seen, Later extends unknown[], Rows, Depth extends 0[]> = [
  Deciding<T, Seen, Heads<Rows>>,
] extends [never]
  ? Before<[Seen] extends [never] ? T : _, Uncovered<Later, Extract<Rows, unknown[]>[1], Depth>>
  : OneOf<Deciding<T, Seen, Heads<Rows>>> extends infer Key extends keyof T
    ? AsObject<
        | Uncovered<[T[Key], Keys<T, Seen | Key>, ...Later], OfField<Rows, T, Seen, Key>, Depth>
        | (MayLack<T, Key> extends true
            ? Before<
                absent,
                Uncovered<[Keys<T, Seen | Key>, ...Later], OfAbsent<Rows, T, Seen, Key>, Depth>
              >
            : never),
        Key
      >
    : never;

type OfField<Rows, T, Seen, Key> = Rows extends [infer Fields, [...infer Tail]]
  ? [
      Key extends keyof (Fields extends 'any' ? {} : Fields) & keyof Fields
        ? Required<Fields>[Key]
        : 'any',
      Left<T, Seen | Key, Fields>,
      ...Tail,
    ]
  : never;

type Left<T, Seen, Fields> = [Deciding<T, Seen, Fields>] extends [never] ? 'any' : Fields;

type OfAbsent<Rows, T, Seen, Key extends PropertyKey> = Rows extends [infer Fields, [...infer Tail]]
  ? Fields extends object & Record<Key, unknown>
    ? never
    : [Left<T, Seen | Key, Fields>, ...Tail]
  : never;

type AsObject<Found, Key extends PropertyKey> = Found extends [
  infer Value,
  infer Rest,
  ...infer Later,
]
  ? Record<Key, Value> & (Rest extends _ ? {} : Rest) extends infer Whole
    ? [{ [Each in keyof Whole]: Whole[Each] }, ...Later]
    : never
  : never;

export {};
