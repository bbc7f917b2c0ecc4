// What the host needs from where it runs. js/run/platform.js is Node's; a browser brings its own.
// One serves one job, and keeps the list of the files that it was asked for.

/// <reference lib="es2024.string" />

import type { Location, TemplateItem } from '../protocol/index.js';

/** The `code` of an `evaluable` job, and its report's `value`. */
export interface Evaluable {
  code: string;
  /** Whether `code` is the body of an async function. */
  awaits: boolean;
  templates: TemplateItem[][];
  /** The files that the templates point into. */
  sources: [start: number, path: string, text: string][];
}

/**
 * A module imported for syntax: one for the core to compile, one that the platform loads in its own
 * time, or the exports of one that is already loaded.
 */
export type FoundModule =
  | { file: string; compile(): Evaluable }
  | { file: string; load(): Promise<unknown> }
  | { exports: unknown };

/**
 * `importer` and `from` are the files that a relative name starts at; null is a source without a
 * name.
 */
export interface Platform {
  /**
   * Gives the value of a sloppy-mode script that is one expression in parentheses. Stack traces
   * must call it `name`, and count its lines from 1.
   */
  evaluate(script: string, name: string): any;
  /** A macro's `require`. With `evaluate`, the host runs a file that the platform cannot load again. */
  require(specifier: string, importer: string | null, evaluate: (file: string) => unknown): unknown;
  /** Its `require.resolve`, where modules are files. */
  resolve?(specifier: string, importer: string | null): string;
  /** Its `import.meta`. */
  metaOf?(file: string | null): object;
  /** Null if there is no such module. */
  findModule(specifier: string, importer: string | null): FoundModule | null;
  /** Compiles a text as a module for syntax. */
  compile?(file: string, source: string): Evaluable;
  readFile(path: string, from: string | null): string;
  addDependency(path: string, from: string | null): void;
  /** Gives its specifier, as `Assets` does. */
  addAsset(name: string, text: string, file: string | null): string;
  readEnv(name: string): string | undefined;
  isChecking(): boolean;
  /** What a macro is told of a place. */
  relocate(location: Location): Location;
}
