// The types that a checker reads in a use of `match`. Nothing here reaches the code that runs.
//
// A pattern is one of these, and a union of them is `|`:
//
//   "any"   ["equal", Value]   ["array", [Pattern, ...], "open" | "closed"]
//   ["object", RequiredKeys, { tag: Value }, { key: Pattern, key?: Pattern }, typeof Class | false]
//
// An object's required keys and tags repeat what its fields say. They let `Extract` sift many rows
// at a fraction of the cost of looking into each.
//
// A shape is a plain type whose values all fit a pattern. Most uses are seen to be sound from their
// shapes alone, at a tenth of the cost of a search.

import type { Missing } from './coverage.js';
import type { Lacking } from './possible.js';
import type { Primitive } from './values.js';

/** What a file's uses share. */
export interface Checker {
  /** `Array.isArray` would forget the items of a readonly array. */
  isArray(value: unknown): value is readonly any[];
  /** An item that is known to be there, whatever `noUncheckedIndexedAccess` says. */
  item<List extends readonly unknown[], At extends number>(list: List, at: At): List[At];
  narrowedItem: NarrowedItem;
  /** Tells a function what was known of a path outside it. */
  is<Known>(path: unknown, outside: Known): path is Known;
  fail(message: string): never;
  /**
   * `Covering` is the shapes of the arms without a guard, or else `Patterns` has them. `Occurring`
   * is those of all.
   */
  faults<Subject, Probes, Covering, Occurring = Covering, Patterns = never>(): Faults<
    Subject,
    Probes,
    Covering,
    Occurring,
    Patterns
  >;
}

/** What each probe finds lacking and what no arm covers. Where all is well, they satisfy any type. */
interface Faults<Subject, Probes, Covering, Occurring, Patterns> {
  lacking: IsSure<
    Doubts<
      [Occurring] extends [never] ? Doubt : Unmet<Matchable<Subject, Occurring>, Occurring>,
      Probes
    >
  > extends true
    ? any
    : { [At in keyof Probes & `${number}`]: Lacking<Subject, Probes[At]> };
  missing: IsSure<Doubts<Unshaped<Subject, Covering>, Probes>> extends true
    ? never
    : Missing<Subject, Patterns | PatternOf<Covering>>;
}

type Doubt = 'doubt';

/** It waits for what a use gives, or else the question would be settled in this file. */
type Doubts<Found, Given> = Given extends unknown ? { is: Found | true } : never;

/**
 * Whether there is no doubt. A condition would wait for the user's type parameters, and hold up
 * every check. An inference never waits: what does not meet its constraint becomes the constraint.
 */
type IsSure<Asked> = Asked extends { is: infer Sure extends boolean } | {}
  ? [Sure] extends [true]
    ? true
    : false
  : never;

/** Without the primitives and functions that only have the keys of a shape. */
type Matchable<T, Shapes> = T extends Primitive | Function
  ? Extract<T, Extract<Shapes, Primitive>>
  : T;

type Unmet<T, Shapes> = Shapes extends unknown
  ? [Extract<T, Shapes>] extends [never]
    ? Doubt
    : never
  : never;

type Unshaped<T, Shapes> = T extends (
  T extends Primitive | Function ? Extract<Shapes, Primitive> : Shapes
)
  ? never
  : Doubt;

type PatternOf<Shape> = Shape extends Primitive
  ? ['equal', Shape]
  : Shape extends readonly unknown[]
    ? ['array', ItemsOf<Shape>, number extends Shape['length'] ? 'open' : 'closed']
    : Shape extends object
      ? [
          'object',
          keyof Shape,
          TagsIn<Shape>,
          { [Key in keyof Shape]: PatternOf<Shape[Key]> },
          false,
        ]
      : 'any';

type ItemsOf<Shape> = Shape extends readonly [infer First, ...infer Rest]
  ? [PatternOf<First>, ...ItemsOf<Rest>]
  : [];

type TagsIn<Shape> = {
  [Key in keyof Shape as Shape[Key] extends Primitive ? Key : never]: Shape[Key];
};

/** One that has been tested. */
interface NarrowedItem {
  <List extends { [key: number]: unknown }, At extends number, Value extends List[At]>(
    item: Value,
    list: List,
    at: At,
  ): Value;
  <Value>(item: Value | undefined, list: unknown, at: number): Value;
}

export {};
