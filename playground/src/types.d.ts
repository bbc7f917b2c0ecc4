import type { Diagnostic, TraceStep } from '../../js/index.js';

export type Language = 'js' | 'ts' | 'tsx';

/** What is edited, saved and shared. */
export interface Program {
  source: string;
  language: Language;
}

/** A failure that has no place in the source, such as a compile that had to be stopped. */
export interface Failure {
  failure: string;
}

/** Without `code` if the source has errors. */
export interface Expansion {
  code?: string;
  sourceMap?: string;
  diagnostics: Diagnostic[];
  steps: TraceStep[];
}

/** What the compiler's worker does, by name. */
export interface Tasks {
  expand(program: Program): Expansion;
  expandUpTo(program: Program, step: number, showMarks: boolean): Expansion;
  /** Plain JavaScript for the sandbox. */
  makeRunnable(program: Program): Promise<{ script: string }>;
}
