import type { Diagnostic, TraceStep } from '../../js/index.js';

export type Language = 'js' | 'ts' | 'tsx';

/** What is edited, saved and shared. */
export interface Program {
  source: string;
  language: Language;
}

export interface Example extends Program {
  key: string;
  title: string;
}

export interface Draft extends Program {
  /** In storage. */
  key: string;
  /** Milliseconds since 1970. */
  editedAt: number;
}

/** A failure that has no place in the source, such as a compile that had to be stopped. */
export interface Failure {
  failure: string;
  /** The compiler did not load, so the same request may yet succeed. */
  isTransient?: boolean;
}

/** Without `code` if the source has errors. */
export interface Expansion {
  code?: string;
  sourceMap?: string;
  diagnostics: Diagnostic[];
  steps: TraceStep[];
}

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** Text to put into a script, at an offset. */
export interface Insertion {
  at: number;
  text: string;
}

/** Plain JavaScript for the sandbox, with the maps that lead to the output and on to the source. */
export interface Runnable {
  script: string;
  probes: Insertion[];
  sourceMaps: [toOutput: string, toSource: string];
}

/** What the compiler's worker does, by name. */
export interface Tasks {
  expand(program: Program): Expansion;
  /** The program after `from` steps and after `to`. There is no `before` if they are the same. */
  expandStep(
    program: Program,
    steps: { from: number; to: number },
    showMarks: boolean,
  ): { before?: Expansion; after: Expansion };
  makeRunnable(language: Language, code: string, sourceMap: string): Promise<Runnable>;
}

/** One entry of the console. A notice is the playground's own. */
export interface Line {
  level: 'log' | 'warn' | 'error' | 'notice';
  text: string;
}

export type RunState = '' | 'running' | 'finished' | 'may have ended' | 'stopped';

/** What the sandbox tells the page. `places` are where in the script the line's error came from. */
export type RunMessage =
  | { type: 'line'; line: Line; places: Position[] }
  | { type: 'state'; state: RunState }
  | { type: 'pong'; droppedLines: number };
