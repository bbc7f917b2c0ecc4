import type { Effects, Options as CompileOptions } from '../index.js';

/** A plugin for `Bun.plugin` and `Bun.build`. */
declare function sweet(options?: sweet.Options): sweet.Plugin;

declare namespace sweet {
  type Options = Pick<CompileOptions, 'modules' | 'macroTimeout' | 'sourceType' | 'explain'> & {
    /** Called for each file with macros, with what they gave `addMetadata`. */
    onMetadata?: (metadata: Effects['metadata'], file: string) => void;
  };

  /** As much of Bun's `PluginBuilder` as the plugin uses. */
  interface Builder {
    config?: { target?: string; conditions?: string | string[] };
    onResolve(
      constraints: { filter: RegExp },
      resolve: (request: {
        path: string;
        importer: string;
      }) => { path: string; namespace: string } | undefined,
    ): unknown;
    onLoad(
      constraints: { filter: RegExp; namespace: string },
      load: (file: {
        path: string;
      }) => { contents: string; loader: 'jsx' | 'ts' | 'tsx' | 'css' } | undefined,
    ): unknown;
  }

  interface Plugin {
    name: string;
    setup(build: Builder): void;
  }
}

export = sweet;
