// Problems, as the core reports them and the API passes them on.

/** A place in a file. Lines and columns count from 1, columns in UTF-16 units. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Note extends Place {
  message: string;
}

export interface Diagnostic extends Place {
  severity: 'error' | 'warning';
  message: string;
  /** The rule that came closest, the macro uses that led here, and the like. */
  notes: Note[];
  /** The source line with the place underlined. */
  frame: string;
  /**
   * With the `explain` option, for a use that no rule matched: each rule, where it stopped and what
   * it had bound.
   */
  rules?: {
    rule: string;
    place: Place;
    stoppedAt: Place;
    message: string;
    bindings: Record<string, string>;
  }[];
}
