import type { ESLint, Linter } from 'eslint';

declare const sweet: ESLint.Plugin & {
  configs: {
    /** Put it last in a flat config. */
    recommended: Linter.Config[];
  };
};

export = sweet;
