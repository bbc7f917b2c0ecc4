// What the checks of `match` both need to know of types.

export type Primitive = string | number | bigint | boolean | symbol | null | undefined | void;

/** The keys that every object has. */
export type Inherited = keyof typeof Object.prototype;

/** A member of an enum is its string too, though the two have no type in common. */
export type OrLiteral<T> = T | `${T & string}`;

export type InstanceOf<Class> = Class extends { prototype: infer Instance } ? Instance : unknown;

/**
 * A type that waits for a type parameter counts as `never`. To a checker, an open condition with one
 * branch `any` is its other branch.
 */
export type Certain<T> = { [key: string]: T; none: never }[[T] extends [never] ? 'none' : any];
