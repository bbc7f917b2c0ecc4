// What passes between the stages of `match`.

import type * as MacroApi from '../../macro-api.js';
import type { Syntax, Tokens } from '../../macro-api.js';
import type { Quote } from '../shared/quote.js';
import type { Place } from './places.js';

export type Api = typeof MacroApi;

type Matched<Value = Syntax> = { match: Value[] };
/** For each arm, unless it has no such part. */
type OfArms = Matched<Matched | null>;

/** Those of the pattern in match.sjs. */
export interface Variables {
  $keyword: Matched;
  $subject: Matched | null;
  /** The items of a subject that is an array literal. */
  $column: Matched<Matched> | null;
  $pattern: Matched<Matched>;
  $guard: OfArms;
  $body: OfArms;
  $thrown: OfArms;
  $result: OfArms;
}

/** Who reads the expansion. */
export interface Audience {
  /** A type checker may, which wants to see a key tested before it is read. */
  needsProof: boolean;
  hasTypes: boolean;
  isChecking: boolean;
}

/** One use, as it was read, and the means to write it. */
export interface Use {
  api: Api;
  code: Quote;
  /** A token of the macro's own. */
  here: Syntax;
  audience: Audience;
  /** Only a type checker's TypeScript has one. */
  checker: Syntax | undefined;
  keyword: Syntax;
  /** It is empty if the subject is an array literal, which has `items`. */
  subject: Syntax[];
  items: Syntax[][] | undefined;
  arms: Arm[];
}

export interface Arm {
  pattern: Pattern;
  /** The first token of the pattern. */
  start: Syntax;
  /** All that the pattern binds. */
  names: Syntax[];
  guard: Syntax | undefined;
  /** An expression, `do` and a block, or `throw` or `return` and an expression. */
  result: Syntax[];
}

/** A value to compare with, or a class. */
export interface Operand {
  code: Syntax[];
  /** Operands with one id have one value. Literals with two have two. */
  id: string;
  isLiteral: boolean;
}

export interface Field {
  key: Syntax;
  pattern: Pattern;
  isOptional: boolean;
}

export type Pattern =
  | { kind: 'any' }
  /** With `as`, or a bare name, whose `pattern` fits anything. */
  | { kind: 'named'; name: Syntax; pattern: Pattern; isBare: boolean }
  | { kind: 'equal'; operand: Operand }
  | { kind: 'either'; choices: Pattern[] }
  | { kind: 'array'; items: Pattern[]; isOpen: boolean; rest?: Syntax }
  | { kind: 'object'; class?: Operand; fields: Field[]; rest?: Syntax };

export type PatternOf<Kind> = Extract<Pattern, { kind: Kind }>;

/** Two tests of one place are the same if they have one `id`. */
export type Test = { place: Place; id: string } & (
  | { kind: 'object' | 'array' | 'nan' }
  | { kind: 'equal'; operands: Operand[] }
  | { kind: 'instance'; class: Operand }
  | { kind: 'atLeast'; length: number }
  /** These are of a field's place. A `proof` is a `present` that only a type checker makes. */
  | { kind: 'present' | 'proof' | 'absent' }
  | { kind: 'either'; choices: Test[][] }
  /** Its choices find a name in different places, so it collects the names in its own. */
  | { kind: 'collect'; choices: Demands[]; slots: Map<string, Place> }
  /** That of an arm without names. */
  | { kind: 'guard'; code: Syntax }
);

export type TestOf<Kind> = Extract<Test, { kind: Kind }>;

export type Binding = { name: Syntax } & (
  | { kind: 'value' | 'optional'; place: Place; key?: Syntax }
  | { kind: 'undefined' }
  | { kind: 'items'; place: Place; from: number }
  | { kind: 'others'; place: Place; keys: Syntax[] }
);

/** A pattern as tests that must all hold, in their order, and the names that it then has. */
export interface Demands {
  tests: Test[];
  bindings: Binding[];
}

/** An arm, with the tests that have not been made yet. */
export interface Row extends Demands, Pick<Arm, 'guard' | 'result'> {
  /** They are known to hold, and precede the declarations. */
  collects?: TestOf<'collect'>[];
  /** Statements for a checker alone, which follow the declarations. */
  mentions?: Tokens[];
}

export interface Case {
  test: TestOf<'equal'>;
  steps: Step[];
}

/** Steps are tried in order, until one reaches an arm whose guard holds. */
export type Step =
  | { kind: 'arm'; row: Row }
  | { kind: 'if'; test: Test; steps: Step[] }
  | { kind: 'switch'; place: Place; cases: Case[] }
  /** Reads a place into a constant, for the comparisons in the steps after it. */
  | { kind: 'read'; place: Place };
