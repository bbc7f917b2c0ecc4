// What a job and the thread of its awaiting macros say to each other. Requests, replies, queries
// and answers are the core's own, as JSON text.

import type { Lineage } from '../calls.js';

export type Failure = { name: string; message: string; code?: unknown };

export type ToThread =
  /** The calls that follow are those of a new job. */
  | { type: 'job'; lineage: Lineage; env: NodeJS.ProcessEnv }
  /** One that comes in place of a `result` is nested in that query, and cannot wait. */
  | { type: 'call'; request: string }
  /** Of a `query` or a `platform` call. */
  | { type: 'result'; value?: unknown; failure?: Failure }
  /** No job will come, so the thread ends when its work does. */
  | { type: 'retire' };

export type FromThread =
  | { type: 'ready' }
  | { type: 'output'; stream: 'stdout' | 'stderr'; chunk: string | Uint8Array }
  | { type: 'query'; query: string }
  | { type: 'platform'; method: string; inputs: unknown[] }
  /** `isIdle` says that the macros have left no timer, socket or the like behind. */
  | { type: 'reply'; reply: string; required: string[]; isIdle: boolean }
  /** The thread has ended. Only the job's side says this. */
  | { type: 'lost'; reason: string };
