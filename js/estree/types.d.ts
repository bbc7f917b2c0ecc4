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
