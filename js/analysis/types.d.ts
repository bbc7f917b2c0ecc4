// What `analyze` gives. All offsets count UTF-16 units from 0, and an end is exclusive.

import type { Diagnostic } from '../protocol/diagnostics.js';
import type { Effects } from '../protocol/index.js';
import type { Options } from '../run/types.js';

export interface AnalysisOptions extends Pick<
  Options,
  'filename' | 'sourceType' | 'modules' | 'macroTimeout' | 'explain' | 'resolve'
> {
  /** The text of macro modules by their paths, which goes before what is on the disk. */
  files?: Record<string, string> | Map<string, string>;
  /** With `false`, macros give the code that is to run: their `isChecking()` is false. */
  checking?: boolean;
}

export interface Span {
  start: number;
  end: number;
}

/** A span of any file. */
export interface Excerpt extends Span {
  file: string;
}

export interface CodeRange {
  /**
   * - `verbatim`: a copy of `source`, so that offsets correspond one to one.
   * - `alias`: the name at `source`, which hygiene has changed.
   * - `template`: what a macro wrote. `source` is the whole use.
   * - `placeholder`: a name that stands for the use at `source`, which has failed.
   * - `added`: what the compiler needs there, such as the import of a helper. `source` is empty.
   */
  kind: 'verbatim' | 'alias' | 'template' | 'placeholder' | 'added';
  code: Span;
  source: Span;
  /** The token of the template that the range starts with. */
  template?: Excerpt;
}

/** What a pattern variable took: once for each round of a repetition. */
export interface Capture extends Span {
  /** With its `$`. An attribute of a class has a name such as `$arm$result`. */
  variable: string;
  /** Such as `expr`, or the name of a `macroclass`. */
  class: string | null;
}

/** A use as the user wrote it, with any operand before its name. */
export interface Use extends Span {
  name: Span;
  definition: Definition;
  /** The index of the rule that matched, if the macro has rules. */
  rule: number | null;
  /** In the order of the source. */
  captures: Capture[];
  /** What one step of expansion gave, cut short if it is long. `null` if the use has failed. */
  result: string | null;
}

export interface Definition extends Excerpt {
  macro: string;
  kind: 'macro' | 'operator' | 'class' | 'value' | 'set';
  name: Span;
  /** The text of its `/**` comment. */
  documentation: string | null;
  rules: (Excerpt & { pattern: string })[];
}

/** A macro under the name by which it enters or leaves a file, such as `unless` or `ns.unless`. */
export interface NamedDefinition {
  name: string;
  definition: Definition;
}

/** The span is where to show it in the source: at the use, if its own place is in a template. */
export interface LocatedDiagnostic extends Diagnostic, Span {}

export interface Expectation {
  /** A `token` is a word, a punctuator or an opener that a pattern has literally. */
  kind: 'token' | 'class';
  text: string;
}

export interface Analysis extends Effects {
  /** Whether a macro has called `isChecking` or written a `do`, so that `code` may not be fit to run. */
  isForChecker: boolean;
  /** The expansion, with the source's layout. */
  code: string;
  /** They cover the code, in its order. */
  ranges: CodeRange[];
  /** In the order of the source, each before those inside it. */
  uses: Use[];
  /** Those of the source, and those that it uses. */
  definitions: Definition[];
  imports: NamedDefinition[];
  exports: NamedDefinition[];
  /** By each name that has been given a suffix, the one without. */
  names: Record<string, string>;
  /** What is wrong with macros and their uses. */
  diagnostics: LocatedDiagnostic[];
  /** Errors in text that `code` has as it is, which the next parser will find too. */
  syntaxErrors: LocatedDiagnostic[];
  dependencies: string[];

  /** Where a span of the code came from. Its `kind` is that of the range in which it starts. */
  toSource(start: number, end?: number): Span & Pick<CodeRange, 'kind' | 'template'>;
  /** Each copy of a span of the source. It has none if a macro has consumed it. */
  toCode(start: number, end?: number): Span[];
  /** The innermost use that has an offset of the source, or ends there. */
  useAt(offset: number): Use | undefined;
  /** What the patterns of the uses around an offset would take there. It expands the source again. */
  expectedAt(offset: number): Expectation[];
}
