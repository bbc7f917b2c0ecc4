/**
 * Where a node of `toAst` came from, with the context of its first token. A plain property, so that
 * any copy of the node keeps it.
 */
export interface Origin {
  context: number;
  start: number;
  end: number;
  /**
   * Of template text: its spelling then, to tell which of `raw` and `cooked` a macro has changed.
   */
  raw?: string;
  /** Spelled with their delimiters: those before the node, and those before its last token. */
  comments?: string[];
  closingComments?: string[];
  /** The parentheses that were written around it, by the numbers of their tokens. */
  openers?: number[];
  /** The JSDoc casts among those, from the outermost. */
  casts?: string[];
}

/** An ESTree node. */
export interface Node {
  type: string;
  origin?: Origin;
  [field: string]: any;
}

/** The text of a type of node, as in to-tokens/notation.js. Null where it cannot stand. */
export type Form =
  string | null | ((node: Node, parent: Node | undefined, field: string) => string | null);

/** A node that is being written as tokens. */
export interface Visit {
  /** As the macro gave it. */
  given: Node;
  node: Node;
  parent: Visit | undefined;
  /** Of the parent. */
  field: string;
  depth: number;
  /** The index of its first token. */
  start: number;
  /** How many tokens came before it, in all groups. */
  written: number;
  /** How many of the comments before its first token belong to nodes around it. */
  outerComments: number;
  steps: import('./to-tokens/notation.js').Step[];
  /** The index of the next step. */
  next: number;
  /** The list that is being written, and how far it has got. */
  items: unknown[];
  index: number;
}
