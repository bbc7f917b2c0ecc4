/** A Babel plugin with which Jest can write inline snapshots into a file that has macros. */
declare function plugin(api: any): { name: string };

export = plugin;
