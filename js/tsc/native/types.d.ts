import type { API, Diagnostic } from 'typescript-7/sync' with { 'resolution-mode': 'import' };

export type { Diagnostic };

/** A configuration, with the command line's options over its own. */
export type Project = ReturnType<API['parseConfigFile']>;
export type Program = ReturnType<API['createProgram']>;

export interface Command {
  options: Project['options'];
  /** The files that it names. With `--build`, the projects. */
  inputs: readonly string[];
  /** The flags that only `--build` has, in lower case. Absent without `--build`. */
  build?: Set<string>;
}
