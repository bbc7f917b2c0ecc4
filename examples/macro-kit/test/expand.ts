import { fileURLToPath } from 'node:url';
import { compile } from 'sweet-rs';

const filename = fileURLToPath(new URL('use.tsx', import.meta.url));

/** Compiles code that starts on line 2 of a file with all the macros. */
export const expand = (code: string) =>
  compile(`import { css, (@derive), Eq, For, If, t } from 'example-kit';\n${code}`, { filename });
