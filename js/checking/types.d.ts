// What passes between a type checker's adapter and this layer. Offsets count UTF-16 units from 0.

/** A message, with those that explain it. */
export interface Message {
  text: string;
  details: Message[];
}

/** A diagnostic, in a shape that every version of TypeScript can be brought to. */
export interface Problem {
  /** Absent if it is about the whole program. */
  file?: string;
  start: number;
  end: number;
  code: number;
  /** As TypeScript numbers them: 0 is a warning, 1 an error and 3 a message. */
  category: number;
  message: Message;
  related: Problem[];
}

/** A stretch of text that is appended to an expansion. With `from`, it is a copy of the source. */
export interface Piece {
  text: string;
  from?: number;
}

/** A `@ts-ignore` or `@ts-expect-error` comment, and the line of the source that it covers. */
export interface Directive {
  start: number;
  end: number;
  text: string;
  expectsError: boolean;
  covers: { start: number; end: number };
}
