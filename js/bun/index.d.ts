import type { Options as CompileOptions } from '../index.js';

/** A plugin for `Bun.plugin` and `Bun.build`. */
declare function sweet(options?: sweet.Options): sweet.Plugin;

declare namespace sweet {
  type Options = Pick<CompileOptions, 'modules' | 'macroTimeout' | 'sourceType' | 'explain'>;

  /** As much of Bun's `PluginBuilder` as the plugin uses. */
  interface Builder {
    config?: { target?: string; conditions?: string | string[] };
    onLoad(
      constraints: { filter: RegExp; namespace: string },
      load: (file: {
        path: string;
      }) => { contents: string; loader: 'jsx' | 'ts' | 'tsx' } | undefined,
    ): unknown;
  }

  interface Plugin {
    name: string;
    setup(build: Builder): void;
  }
}

export = sweet;
