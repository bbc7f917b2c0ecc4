// What can be added to the host. js/compat adds all that only macros for sweet.js need.

import type { Core } from '../protocol/core.js';
import type { Reply, Request, TemplateItem } from '../protocol/index.js';

/** A request to call a macro that is a function, where a case macro is a body. */
export type CallRequest = Extract<Request, { type: 'primitive' | 'transformer' | 'operator' }>;

export type Caller<Type extends CallRequest['type']> = (
  macro: Function,
  request: Extract<CallRequest, { type: Type }>,
  core: Core,
) => Reply | Promise<Reply>;

export interface BuiltInModule {
  load(): unknown;
  /** Whether an installed package of that name comes first. */
  isFallback?: boolean;
}

export interface Extension {
  /** More free names for compile-time code. Asked once in a job. */
  api?(core: Core): Record<string, unknown>;
  /** How each kind of function is called. */
  callers?: { [Type in CallRequest['type']]?: Caller<Type> };
  /** Gives the value of #` `. */
  quote?(template: TemplateItem[], holes: unknown[]): unknown;
  /** What can be imported for syntax without being installed, by specifier. */
  modules?: Record<string, BuiltInModule>;
}
