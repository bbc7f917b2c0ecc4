// Preloading this entry makes Bun expand macros. It exports nothing.
export {};
