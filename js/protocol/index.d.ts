// What the Rust core and the JavaScript host say to each other. src/protocol/ is the other half.
//
// A job runs until it ends or needs JavaScript. Then it hands out a `Request` and waits for the
// `Reply`. Before replying, the host may put any number of `Query`s to the job; while the job works
// on one it may hand out further requests, so the exchange nests like calls. Messages are JSON
// text, except that the addon also takes a packed form of the most frequent.

import type { Diagnostic } from './diagnostics.js';

/**
 * 0 identifier, 1 reserved word (`true`, `false` and `null` too), 2 punctuator, 3 number or bigint,
 * 4 string, 5 regular expression, 6 template literal, 7 text of a template literal, 8 `()`, 9 `[]`,
 * 10 `{}`, 11 JSX element, 12 JSX text, 13 JSX attribute string, 14 #`syntax template`, 15
 * unreadable, 16 the closer of a group.
 */
export type WireKind = number;

/**
 * `content` is the source spelling (a string has its quotes), or the children of kinds 6, 8 to 11
 * and 14. A template literal's children alternate between text and `{}`, with text at both ends.
 * The core checks that each spelling it is given is one token of its kind, so text cannot become
 * code. Kinds 0 and 1 are interchangeable on the way in, and a punctuator may spell several.
 * A closer is spelled as nothing, and is the last child of a group only if it has `comments`.
 *
 * `flags`: 1 a line break comes before it, 2 space comes before it, 4 it is a group that stands for
 * one matched expression, type or statement. Other bits are the core's, and are passed back as
 * given.
 *
 * `context` is opaque. 0 is the user's own code. A negative one belongs to a template token, and
 * gets the mark of the running expansion when it comes back.
 *
 * `start` and `end` are opaque positions, 0 for none. `line` is the line in the file, and is
 * ignored on the way in. `comments` stand before the token, spelled with their `//` or `/*`.
 */
export type WireToken = [
  kind: WireKind,
  content: string | WireToken[],
  flags: number,
  context: number,
  start: number,
  end: number,
  line: number,
  comments?: string[],
];

/** What a pattern variable matched: tokens, or one value per round of a repetition `depth` deep. */
export type WireValue = { tokens: WireToken[] } | { depth: number; rounds: (WireValue | null)[] };

/**
 * By name, with the `$`. Attributes have entries of their own, such as `$pair$key`. Null is unbound
 * in this use.
 */
export type WireBindings = Record<string, WireValue | null>;

/**
 * Variables that a repetition steps through together, if one of them is deeper than the number of
 * inner repetitions around it.
 */
export type Tier = [variable: WireToken, nesting: number][];

/** A variable that must not be unbound, or choices of which one must be met in full. */
export type Need = string | Need[][];

export type TemplateItem =
  | { token: WireToken }
  /** `group` has no children of its own. */
  | { group: WireToken; items: TemplateItem[] }
  /** A `$name`. It stays an identifier when nothing binds it. */
  | { variable: WireToken }
  /** `$( ... )`, with the variables in it. */
  | { sequence: TemplateItem[]; flags: number; mentions: WireToken[] }
  /**
   * `otherwise` is what follows one copy of `repeat` when no variable in it is bound: the `(,) ...`
   * as written.
   */
  | { repeat: TemplateItem; separator: WireToken | null; otherwise: WireToken[]; tiers: Tier[] }
  /** `$:or(a | b)`: the first alternative whose `needs` are met. */
  | { or: TemplateItem[][]; needs: Need[][]; at: WireToken }
  /** `${ }`, by its index among the values given to `fill` or `quote`. */
  | { hole: number; at: WireToken };

/**
 * Compile-time code. `code` is a sloppy-mode function body that returns the result of one call. Its
 * free names are the macro API, the `imports`, and these, which the core writes calls to:
 *
 * - `$$scope.fill(template, [holes])` for `#{ }`.
 * - `$$scope.bind(name, depth, syntax)` gives the scope for the code after
 *   `letstx $name ... = syntax`.
 * - `$$scope.match(template, syntax)` does so when the left side is any other pattern: that
 *   template's tokens.
 * - `$$quote(template, [holes])` for #` `.
 * - `$$importLater(specifier)` for `import()`, and `$$importMeta()` for `import.meta`.
 *
 * A `syntax` definition's code returns its value. A primitive macro's returns its function, and so
 * does that of a sweet.js 3 operator.
 */
export interface Procedure {
  /** Unique within the job. A procedure is described once, in the first request that needs it. */
  id: number;
  code: string;
  /** Whether `code` is the body of an async function. */
  awaits: boolean;
  /** Whether a macro that awaits may use the same `imports`. */
  sharesWithAwaiting: boolean;
  /** Of the definition; `require` starts there. Null when the source had no name. */
  file: string | null;
  templates: TemplateItem[][];
  /** The names imported `for syntax` that it uses. `name` is an export, or `*`. */
  imports: { local: string; specifier: string; name: string; importer: string | null }[];
}

/**
 * `define` has the procedure if the job has not described it yet. `file` is the file of the use.
 */
interface Call {
  procedure: number;
  define?: Procedure;
  file: string | null;
}

/** A place in a list of tokens that the core holds. */
export type Cursor = number;

export type Request =
  /** A case body, or the right side of `with` or `bind`. Reply: `tokens`. */
  | ({ type: 'case'; bindings: WireBindings } & Call)
  /** The condition of `where` or `fail`. Reply: `value`, a boolean. */
  | ({ type: 'condition'; bindings: WireBindings } & Call)
  /** `macro m { function (stx) {} }`. Reply: `tokens`, its result followed by its rest. */
  | ({ type: 'primitive'; tokens: WireToken[] } & Call)
  /** A `syntax` macro. Reply: `tokens`, and the `cursor` where its context stopped. */
  | ({ type: 'transformer'; name: WireToken; cursor: Cursor } & Call)
  /** A sweet.js 3 operator. Each operand is one group. Reply: `tokens`. */
  | ({ type: 'operator'; operands: WireToken[] } & Call)
  /**
   * Only if the job has `resolves`. Reply: `value`, for each a path, false (no macros there) or
   * null (resolve as Node does).
   */
  | { type: 'resolve'; specifiers: string[]; importer: string | null }
  /** Whether what a kept module has `assume`d still holds. Reply: `value`, a boolean. */
  | { type: 'verify'; facts: KnownFacts }
  /**
   * A readtable entry, at `index` in UTF-16 units. Reply: `tokens` and the `cursor` as the next
   * index, or `value: null` for "not mine".
   */
  | { type: 'readtable'; index: number; base: number };

/**
 * `files` are those that the call read, required or imported, even from a cache. The core keeps a
 * macro module until one changes.
 */
export type Reply =
  | { type: 'tokens'; tokens: WireToken[]; cursor?: number; files?: string[] }
  | { type: 'value'; value: unknown; files?: string[] }
  /**
   * `mismatch` is `throwSyntaxCaseError`. `at` is the syntax to point at. `line` is where it threw
   * in the procedure's `code`, from 1. `unbound` is the name in a ReferenceError. `fatal` ends the
   * job even in tolerant mode. An error may be sent in place of any message, at any depth of
   * nesting.
   */
  | {
      type: 'error';
      message: string;
      mismatch?: boolean;
      fatal?: boolean;
      at?: WireToken;
      line?: number;
      unbound?: string;
      /** The call has not been made, since it awaits and that host cannot wait. */
      waits?: boolean;
    };

/**
 * The names `expr`, `stmt`, `type`, `ident` and the other built-in classes, or `expression`, which
 * takes commas too.
 */
export type ClassName = string;

export interface FoundDeclaration {
  kind: 'item' | 'parameter' | 'typeParameter';
  /** That of an item. */
  keyword: string | null;
  cursor: Cursor;
  /** As it is declared. */
  name: string;
  file: string | null;
}

export type Query =
  /** Answer: `{ token, cursor }`, or null at the end of the list. */
  | { type: 'next'; cursor: Cursor }
  /** Hands tokens to the core. Answer: the `Cursor` of the first. */
  | { type: 'store'; tokens: WireToken[] }
  /**
   * Answer: `{ tokens, cursor, node }`, or null if it does not match. An expression, type or
   * statement is one group, and `node` is the ESTree type of its root.
   */
  | { type: 'parse'; cursor: Cursor; class: ClassName }
  /** Answer: all the tokens from there to the end of the list. */
  | { type: 'rest'; cursor: Cursor }
  /** Answer: the tokens with all macros expanded. */
  | { type: 'expand'; tokens: WireToken[] }
  /**
   * Answer: `{ bindings, tokens, rest }` with what matched and what is left, or null. `whole`
   * allows nothing left.
   */
  | { type: 'match'; pattern: WireToken[]; tokens: WireToken[]; whole: boolean; reverse: boolean }
  /** Answer: the tokens as the user wrote them. */
  | { type: 'text'; tokens: WireToken[] }
  /** Answer: a `Tree` of one expression, else of statements. */
  | { type: 'tree'; tokens: WireToken[] }
  /** Answer: the tokens of the text, with context 0 and no positions. */
  | { type: 'read'; text: string }
  /** Makes a file one that tokens can point into. Answer: the position of its start. */
  | { type: 'source'; path: string; text: string }
  /** Answer: `{ procedure, define? }` for a name bound by `syntax`, or null. */
  | { type: 'static'; token: WireToken }
  /** This and the next are answered with a name. Without `name`, the import is an effect too. */
  | { type: 'lift'; tokens: WireToken[]; key?: string }
  | { type: 'import'; specifier: string; name?: string }
  /** `names` have dots between them. Answer: each `FoundDeclaration` of what they name. */
  | { type: 'declarations'; names: string[]; position: number; meaning: string; follow: boolean }
  /** Answer: the `Tree` of a statement that has the declaration. */
  | { type: 'declared'; cursor: Cursor; kind: FoundDeclaration['kind'] }
  /** Answer: the `Location` of a token, or else of the use that the user wrote. */
  | { type: 'locate'; at?: WireToken }
  /** This and the next count only if the use does, unless they are `lasting`. */
  | { type: 'warn'; message: string; at?: WireToken; lasting: boolean }
  /** `text` is a `Product` as JSON. */
  | { type: 'produce'; text: string; lasting: boolean }
  /** All that the macros have read so far besides files, to be kept with the module. */
  | { type: 'assume'; value: KnownFacts }
  /**
   * Only during `readtable`: reads the tree at `index` without trying the table on its first
   * character. Answer: `{ token, index }`, or null at the end. A readtable's positions are `base`
   * plus an index.
   */
  | { type: 'token'; index: number; regex: boolean };

/**
 * What the job hands out. An `answer` with a `failure` makes the query throw; reply with that error
 * if the macro does not catch it.
 */
export type Message = Request | { type: 'answer'; value?: unknown; failure?: string };

/**
 * Gives the job's answer, `{ value }` or `{ failure }`. The job may have the host handle further
 * requests meanwhile.
 */
export type Ask = (query: Query) => { value?: any; failure?: string };

/** An ESTree, as the steps that build it. js/estree/build.js says what each does. */
export interface Tree {
  values: (string | number | boolean | null)[];
  steps: string;
}

export interface Job {
  /**
   * `load` gives a macro module. `evaluable` compiles a module for use at compile time, to a
   * function body without types whose free names are `$$import(specifier)`, which gives a
   * namespace, `$$link({ local: [specifier, export] })`, which binds imported names, and
   * `$$export(getters)` and `$$exportAll(namespace)`. `expand` gives tokens, from `tokens` if the
   * job has them. `screen` only says whether `passThrough` would leave the source untouched.
   */
  task:
    'compile' | 'load' | 'evaluable' | 'read' | 'screen' | 'parse' | 'expand' | 'trace' | 'analyze';
  filename?: string;
  /** Where imports start when `filename` is relative or absent. */
  cwd: string;
  /** The package's own `sweet-rs/macros`, for when that specifier does not resolve. */
  bundledMacros?: string;
  sourceType?: 'script' | 'module';
  sourceMap?: boolean;
  inputSourceMap?: string;
  /** In order; null takes the next of the loaded modules given beside the job. */
  modules?: (string | null)[];
  tolerant?: boolean;
  maxExpands?: number;
  stepHygiene?: boolean;
  explain?: boolean;
  passThrough?: boolean;
  keepLayout?: boolean;
  stripTypes?: boolean;
  rewriteExtensions?: boolean;
  indent?: number;
  resolves?: boolean;
  /** The characters that have a readtable entry. */
  readtable?: string;
  tokens?: WireToken[];
  /** For `analyze`: text by absolute path, and the offset at which to note what patterns try. */
  files?: Record<string, string>;
  probe?: number;
  /** The `culprits` of earlier jobs for this source, which are not to be expanded. */
  abandoned?: [name: number, end: number][];
  /** Whether the code is only to be checked, and will never run. */
  isChecking?: boolean;
}

/** Lines and columns count from 1. */
export interface Location {
  file: string | null;
  line: number;
  column: number;
}

export interface KnownFacts {
  env: Effects['env'];
  isChecking?: boolean;
}

/** The specifier of an asset, or an item for a list of metadata. */
export type Product = { asset: string } | { key: string; metadata: [unknown] };

export interface Asset {
  /** That of a file to stand beside the source, or beside its output. */
  name: string;
  /** How the code imports it. */
  specifier: string;
  text: string;
}

/** What the macros of a source have made and read, besides code and files. */
export interface Effects {
  assets: Asset[];
  /** What `addMetadata` was given, in the order of the uses. */
  metadata: Record<string, unknown[]>;
  /** The environment variables that the result depends on. Null is one that is not set. */
  env: Record<string, string | null>;
}

/** The end of a job. `error` is the whole message of the SyntaxError to throw. */
export interface Report {
  diagnostics: Diagnostic[];
  dependencies: string[];
  /** What `produce` gave, in the order of the uses. */
  products: string[];
  error?: string;
  /** Set under `passThrough` when there is nothing to expand. There is then no `code`. */
  untouched?: boolean;
  /**
   * The `Tree` of `parse`, the `WireToken`s of `expand`, the steps of `trace`, the result of
   * `read`.
   */
  value?: unknown;
}

/** A loaded macro module. */
export interface NativeModule {
  readonly __module: never;
}

/** Either a `message`, or a `report` with the job's other results. */
export interface Step {
  message?: string;
  report?: string;
  code?: string;
  sourceMap?: string;
  module?: NativeModule;
}

/** Keeps the process alive until it is closed. */
export interface NativeOutbox {
  close(): void;
}

export interface NativeSession {
  /**
   * The first call takes nothing; later ones take a `Reply` or a `Query`. Blocks, also on a pooled
   * session.
   */
  resume(message?: string): Step;
  /**
   * Takes a reply or a query from the first `length` of `words`, as packed.js lays it out. Gives a
   * number if the next message is there in its place. Not for a pooled session.
   */
  resumePacked(words: Int32Array, length: number): Step | number;
  /** Starts a pooled job, whose first step the next `resume` gives. A request ends the job. */
  tryOnPool(): void;
  /** As `resume`, but the step comes through the outbox, with `id`. Only for a pooled session. */
  resumeOnPool(outbox: NativeOutbox, id: number, message?: string): void;
  /** Frees a job that will not be resumed. */
  close(): void;
}

export interface Addon {
  Session: new (
    job: string,
    source: string,
    modules: NativeModule[],
    pooled: boolean,
  ) => NativeSession;
  /** `receive` gets steps, or for a job the reason why it failed through no fault of its input. */
  Outbox: new (receive: (steps: [id: number, step: Step | string][]) => void) => NativeOutbox;
  /** As an import from that file would resolve. */
  resolve(specifier: string, importer: string): string | null;
  /** It changes when the file does. Null for one that is absent, or whose next change might not show. */
  stampOf(path: string): string | null;
  /** Whether a file is a macro module, by its name and first directive. */
  offersMacros(filename: string, source: string): boolean;
  /** The same for a file on disk. */
  isMacroModule(path: string): boolean;
  /** Whether `work` had to be stopped. Null, without calling it, where nothing could stop it. */
  runsOutOfTime(milliseconds: number, work: () => void): boolean | null;
}
