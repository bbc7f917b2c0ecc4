import type { Parser } from 'prettier';

/** They stand in front of Prettier's own, which still get every file without macros. */
export const parsers: Record<'babel' | 'babel-ts' | 'typescript', Parser>;
