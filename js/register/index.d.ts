// Importing this entry makes Node expand macros. It exports nothing.
export {};
