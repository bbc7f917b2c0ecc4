// The files that a compile can see, held in memory: the bundled macros and any others given.

const BUNDLED_FOLDER = '/node_modules/sweet-rs/js/macros/';

/** @type {Record<string, string>} */
const bundled = import.meta.glob('./**/*.{js,sjs}', {
  base: '../../../js/macros',
  query: '?raw',
  import: 'default',
  eager: true,
});

/**
 * @param {string} path
 * @param {string | null} from A file.
 */
export function absolute(path, from) {
  const parts = path.startsWith('/') || !from ? [] : from.split('/').slice(0, -1).filter(Boolean);
  for (const part of path.split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

export class Files {
  #texts;

  /** @param {Record<string, string>} [others] By absolute path. */
  constructor(others = {}) {
    this.#texts = new Map(Object.entries(others));
    for (const [name, text] of Object.entries(bundled))
      this.#texts.set(absolute(name, BUNDLED_FOLDER), text);
  }

  /** @param {string} path */
  read(path) {
    return this.#texts.get(path) ?? null;
  }

  /**
   * @param {string} specifier
   * @param {string | null} importer
   */
  resolve(specifier, importer) {
    if (specifier === 'sweet-rs/macros') return `${BUNDLED_FOLDER}index.sjs`;
    // The host has this one, and only needs the core to find it.
    if (specifier === 'sweet-rs/macro-api') return absolute('../macro-api.js', BUNDLED_FOLDER);
    if (!/^\.{0,2}\//.test(specifier)) return null;
    const path = absolute(specifier, importer);
    return (
      ['', '.sjs', '.js', '.ts', '.tsx']
        .map((extension) => path + extension)
        .find((file) => this.#texts.has(file)) ?? null
    );
  }
}
