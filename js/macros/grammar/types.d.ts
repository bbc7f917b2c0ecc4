// What the regular expression of a rule means. `read.js` makes these; the other modules consume
// them.

/** A stretch of a rule's literal, in UTF-16 units from its opening slash. */
export interface Span {
  offset: number;
  length: number;
}

export type Expression = Span &
  /** A constant, a class or `.`. `source` is its regular expression, and `text` the constant. */
  (
    | { kind: 'characters'; source: string; flags: string; text?: string }
    /** `^`, `$`, `\b`, `\B` or a lookbehind, as a regular expression. */
    | { kind: 'assertion'; source: string; flags: string }
    | { kind: 'lookahead'; negated: boolean; body: Expression; source: string }
    | { kind: 'reference'; name: string }
    | { kind: 'sequence'; items: Item[] }
    | { kind: 'choice'; alternatives: Expression[] }
    | { kind: 'repetition'; min: number; max: number; body: Expression }
    | { kind: 'option'; body: Expression }
    /** `(?:...)` */
    | { kind: 'text'; body: Expression }
  );

export type ExpressionOf<Kind> = Expression & { kind: Kind };

export interface Item {
  label?: Span & { name: string };
  body: Expression;
}

/** By name, in the order written. */
export type Rules = Map<string, Expression>;
