// The types that a checker reads in a use of `match`. Nothing here reaches the code that runs.
//
// A pattern is one of these, and a union of them is `|`:
//
//   "any"   ["equal", Value]   ["array", [Pattern, ...], "open" | "closed"]
//   ["object", RequiredKeys, { tag: Value }, { key: Pattern, key?: Pattern }, typeof Class | false]
//
// An object's required keys and tags repeat what its fields say. They let `Extract` sift many rows
// at a fraction of the cost of looking into each.

export type { Missing } from './coverage.js';
export type { Lacking, Without } from './possible.js';

/** Fails with the message unless nothing is wrong. */
export type Refuse<Wrong extends Message, Message> = [Wrong, Message];

/** `Array.isArray`, which would forget the items of a readonly array. */
export type IsArray = (value: unknown) => value is readonly any[];

/** An item that is known to be there, whatever `noUncheckedIndexedAccess` says. */
export interface Item {
  <List extends { [key: number]: unknown }, At extends number, Value extends List[At]>(
    item: Value,
    list: List,
    at: At,
  ): Value;
  <Value>(item: Value | undefined, list: unknown, at: number): Value;
}
