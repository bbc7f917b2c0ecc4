import type { Readtable } from '../compat/sweet07/types.js';
import type { NativeSession, Step } from '../protocol/index.js';
import type { Lineage } from './calls.js';
import type { Facts } from './facts.js';
import type { Options } from './types.js';

/** A job under way, as its driver sees it. js/run.js makes these. */
export interface Run {
  source: string;
  options: Options;
  session: NativeSession;
  /** Whether `session` is on the pool. */
  pooled: boolean;
  resumeOnPool(message?: string): Promise<Step>;
  /** Starts the job over in a session on this thread. */
  startOverHere(): Step;
  readtable: Readtable | undefined;
  /** The job that imports this one's source for syntax. */
  parent: Run | undefined;
  lineage: Lineage;
  facts: Facts;
  /** Runs the `evaluable` task on a module that this job imports for syntax. */
  compileImport(
    filename: string,
    source: string,
  ): { code?: string; value?: unknown; dependencies: string[] };
}
