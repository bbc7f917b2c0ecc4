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
}

/** An ESTree node. */
export interface Node {
  type: string;
  origin?: Origin;
  [field: string]: any;
}
