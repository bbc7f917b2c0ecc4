// What the host needs from where it runs. js/run/platform.js is Node's; a browser brings its own.
// One serves one job, and keeps the list of the files that it was asked for.

/// <reference lib="es2024.string" />

import type { Location, TemplateItem } from '../protocol/index.js';

/** The `code` of an `evaluable` job, and the `templates` in its report's `value`. */
export interface Evaluable {
  code: string;
  templates: TemplateItem[][];
}

/**
 * A module imported for syntax: one for the core to compile, or the exports of one that is already
 * loaded.
 */
export type FoundModule = { file: string; compile(): Evaluable } | { exports: unknown };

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
  /** A macro's `require`. */
  require(specifier: string, importer: string | null): unknown;
  /** Its `require.resolve`, where modules are files. */
  resolve?(specifier: string, importer: string | null): string;
  /** Null if there is no such module. */
  findModule(specifier: string, importer: string | null): FoundModule | null;
  readFile(path: string, from: string | null): string;
  addDependency(path: string, from: string | null): void;
  readEnv(name: string): string | undefined;
  isChecking(): boolean;
  /** What a macro is told of a place. */
  relocate(location: Location): Location;
}
