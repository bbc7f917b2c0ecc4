export type Constant = string | number | bigint | boolean | null | undefined;

export interface Member {
  key: string;
  type: Type;
  optional: boolean;
}

export interface Shape {
  kind: 'object';
  members: Member[];
  indexes: { key: 'string' | 'number'; type: Type }[];
}

/** A declared type with its arguments. It may hold itself, so `target` is read on demand. */
export interface Named {
  kind: 'named';
  name: string;
  /** Tells types apart in their JSON, which leaves `target` out. */
  id: number;
  target(): Type;
}

export type Type =
  | { kind: 'unknown'; isAny?: boolean }
  | { kind: 'nonPrimitive' }
  | { kind: 'primitive'; name: string }
  | { kind: 'constant'; value: Constant }
  | { kind: 'instance'; name: string; entry?: Type }
  | { kind: 'union' | 'intersection'; parts: Type[] }
  | { kind: 'tuple'; head: Type[]; required: number; rest?: Type; tail: Type[] }
  | Shape
  | Named;

/** Reports why a type cannot be checked. */
export type Refuse = (problem: string) => never;
