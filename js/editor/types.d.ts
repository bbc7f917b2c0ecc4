// What passes between the service and its adapters. Offsets count UTF-16 units from 0.

import type { Definition, Excerpt, Span } from '../analysis/types.js';

export type { Definition, Excerpt, Span };

/** The span is to be replaced by the text. */
export interface Edit extends Span {
  text: string;
}

/** The name of a macro, where it is written. */
export interface Mention extends Excerpt {
  name: string;
  definition: Definition;
  /** An `import` is an entry without `as`. An `alias` is the name after `as` in an import. */
  role: 'definition' | 'use' | 'import' | 'alias' | 'entry';
}

/** A completion that no type checker knows of. */
export interface Suggestion {
  label: string;
  kind: 'word' | 'macro' | 'api';
  /** It sorts among TypeScript's own. */
  sortText: string;
  description?: Description;
  /** The module to import it from, and the edit that does so. */
  import?: { specifier: string; edit: Edit };
}

export interface Description {
  /** Code. */
  signature: string;
  /** Markdown. */
  documentation: string;
}

/** A place that a rename edits: the new name goes between the prefix and the suffix. */
export interface Renaming extends Excerpt {
  prefix?: string;
  suffix?: string;
}
