// Edits that add an import to a source.
'use strict';

const path = require('node:path');
const { relativeSpecifier } = require('../files/imports.js');
const { isRelative } = require('../files/kinds.js');

/** @import { Tokens } from './tokens.js' */
/** @import { Edit } from './types.js' */

/**
 * An edit that puts a statement on a line of its own, after the imports or else the directives.
 * @type {(tokens: Tokens, statement: string) => Edit}
 */
function afterImports({ source, trees, links }, statement) {
  const directives = trees.findIndex(({ kind, text }) => kind !== 'string' && text !== ';');
  const last = links.findLast(({ keyword }) => keyword === 'import') ?? trees[directives - 1];
  const ending = source.includes('\r\n') ? '\r\n' : '\n';
  if (!last && !source.startsWith('#!')) return { start: 0, end: 0, text: statement + ending };
  const next = source.indexOf('\n', last?.end) + 1;
  if (next > 0) return { start: next, end: next, text: statement + ending };
  return { start: source.length, end: source.length, text: ending + statement };
}

/**
 * @param {Tokens} tokens
 * @param {string} name
 * @param {string} specifier
 * @returns {Edit}
 */
function importing(tokens, name, specifier) {
  const imports = tokens.links.filter(({ keyword }) => keyword === 'import');
  const same = imports.find(
    (link) => link.specifier === specifier && link.braces && !link.isForSyntax && !link.isForTypes,
  );
  if (same?.braces) {
    const last = same.braces.children?.findLast(({ text }) => text !== ',');
    const at = last?.end ?? same.braces.start + 1;
    return { start: at, end: at, text: last ? `, ${name}` : ` ${name} ` };
  }
  const quote = imports.find((link) => link.quote)?.quote ?? '"';
  return afterImports(tokens, `import { ${name} } from ${quote}${specifier}${quote};`);
}

/**
 * How a file names a module of the project: with the ending that its other imports have.
 * @type {(tokens: Tokens, module: string) => string}
 */
function specifierOf({ file, links }, module) {
  const specifier = relativeSpecifier(file, module);
  const endings = links.flatMap((link) =>
    link.specifier && isRelative(link.specifier) ? [path.extname(link.specifier)] : [],
  );
  if (endings.some((ending) => /^\.[cm]?tsx?$/.test(ending))) return specifier;
  if (endings.includes('') && !endings.includes('.js')) return specifier.replace(/\.[jt]sx?$/, '');
  return specifier.replace(/\.([cm]?)tsx?$/, '.$1js');
}

module.exports = { afterImports, importing, specifierOf };
