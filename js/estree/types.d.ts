import type { Builder } from './from-swc/builder.js';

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

/** As in `Tree`: shifted indices of a first and a last token. */
export interface Span {
  start: number;
  end: number;
}

/** An SWC node whose children are already ESTree. */
export type SwcNode = Record<string, any>;

/** By SWC type. A result that has no place yet gets that of the SWC node. */
export type Converters = Record<string, (swc: SwcNode, build: Builder) => Node>;
