// Syntax objects, as callers of the API see them.

/** A token as procedural macros see it. `Child` is what a delimiter holds. */
export interface Token<Child = SyntaxObject> {
  /** One of `Reader['Token']`. */
  type: number;
  value: any;
  inner?: Child[];
  lineNumber?: number;
  range?: number[];
  leadingComments?: { type: string; value: string; range?: number[] }[];
}

export interface SyntaxObject {
  token: Token;
  context: number;
}
