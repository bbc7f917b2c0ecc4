/** The plugin for the tsserver of TypeScript 5.9 and 6. Name it in `plugins` of a tsconfig.json. */
declare function plugin(modules: { typescript: any }): {
  create(info: any): any;
  getExternalFiles(project: any, updateLevel: number): string[];
  onConfigurationChanged(config: { macroTimeout?: number }): void;
};

export = plugin;
