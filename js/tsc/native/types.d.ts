import type { API, Diagnostic } from 'typescript-7/sync' with { 'resolution-mode': 'import' };
import type { FileSystemCallbacks, serverFS } from 'typescript-7/fs' with {
  'resolution-mode': 'import',
};

export type { Diagnostic };
export type Disk = FileSystemCallbacks;
export type ServerFS = typeof serverFS;

type Config = ReturnType<API['parseConfigFile']>;

/** The API gives these options too, but does not declare them. */
type Flag =
  'listEmittedFiles' | 'listFiles' | 'listFilesOnly' | 'preserveWatchOutput' | 'pretty' | 'watch';

/** A configuration, with the command line's options over its own. */
export interface Project extends Pick<Config, 'projectReferences' | 'errors'> {
  options: Config['options'] & Partial<Record<Flag, boolean>>;
  /** Those of the options that the command line has put over a configuration's. */
  overrides?: Project['options'];
  fileNames: readonly string[];
}

export type Program = ReturnType<API['createProgram']>;

/** What has been emitted to memory. */
export interface Emission {
  emitSkipped: boolean;
  diagnostics: readonly Diagnostic[];
  outputFiles: ReadonlyMap<string, { text: string; sourceFileName?: string }>;
}

export interface Command {
  options: Project['options'];
  /** The files that it names. With `--build`, the projects. */
  inputs: readonly string[];
  /** The flags that only `--build` has, in lower case. Absent without `--build`. */
  build?: Set<string>;
}
