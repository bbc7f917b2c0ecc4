// Has Prettier print a piece. Each island in it is masked by a name, Prettier's own parser reads
// that, and its own printer is given the island's doc wherever it meets the name.
'use strict';

const prettier = require('prettier');

/** @import { AstPath, Doc, Parser, ParserOptions, Printer } from 'prettier' */
/** @import { Piece } from './source.js' */

/**
 * @typedef {object} Mask
 * @property {Doc} doc
 * @property {string} text The island as it was written.
 * @property {string} standIn What the parser reads in its place.
 * @property {boolean} isInParentheses
 * @property {boolean | undefined} semicolon Whether it has one where it is a whole statement or
 *   member. Undefined leaves that to Prettier.
 */

const { literalline, join } = prettier.doc.builders;

/** In it `return`, `await`, `yield`, `super`, `break` and `continue` all parse. */
const METHOD = 'class C extends D { async *m() ';

/**
 * The text to put around a piece so that it parses, tried in order.
 * @type {Record<string, [string, string][]>}
 */
const FRAMES = {
  program: [['', '']],
  expr: [[`${METHOD}{ [`, '] } }']],
  type: [['type T = [', ']']],
  block: [
    [METHOD, ' }'],
    [`${METHOD}{ for (;;) `, ' } }'],
  ],
  stmt: [
    [`${METHOD}{ for (;;) { `, ' } } }'],
    [' ', ''],
  ],
};

/** @param {string} name */
function builtInParser(name) {
  const { parsers } =
    name === 'typescript'
      ? require('prettier/plugins/typescript')
      : require('prettier/plugins/babel');
  return /** @type {Record<string, Parser>} */ (parsers)[name];
}

/**
 * @param {any} node
 * @returns {[number, number]}
 */
const rangeOf = (node) => node.range ?? [node.start, node.end];

/** @param {string} text */
const verbatim = (text) => join(literalline, text.split('\n'));

/**
 * Whether the parentheses around a node belong to its parent's syntax.
 * @param {AstPath} path
 */
function hasParentsParentheses({ key, parent }) {
  if (key === 'test' || key === 'argument') return parent.type.endsWith('Statement');
  return ['arguments', 'params', 'parameters', 'param', 'discriminant', 'source'].includes(
    String(key),
  );
}

/**
 * The name that is all of a statement or a member.
 * @param {any} node
 */
function soleName(node) {
  if (node.type === 'ExpressionStatement') return node.expression.name;
  if (!['ClassProperty', 'PropertyDefinition'].includes(node.type)) return undefined;
  const isBare = !node.value && !node.typeAnnotation && rangeOf(node)[0] === rangeOf(node.key)[0];
  return isBare ? node.key.name : undefined;
}

/** @param {any} node */
const isStringStatement = (node) =>
  node.type === 'ExpressionStatement' && typeof node.expression.value === 'string';

/**
 * A definition leaves nothing, so `"use strict"` after one is a directive. Prettier would put it in
 * parentheses.
 * @param {AstPath} path
 * @param {Map<string, Mask>} masks
 */
function isDirective({ node, siblings, index }, masks) {
  if (!isStringStatement(node) || node.directive || !siblings) return false;
  return (
    rangeOf(node)[0] === rangeOf(node.expression)[0] &&
    siblings
      .slice(0, Number(index))
      .every((earlier) => isStringStatement(earlier) || masks.has(soleName(earlier)))
  );
}

/**
 * @param {Printer} estree
 * @param {Map<string, Mask>} masks
 * @returns {Printer['print']}
 */
function unmasking(estree, masks) {
  return (path, options, print, args) => {
    const { node } = path;
    const mask = masks.get(node.type === 'Identifier' ? node.name : node.value);
    if (mask) {
      if (node.type !== 'Identifier') return mask.doc;
      // A name needs no parentheses, so Prettier has dropped them. What it stands for may.
      const needsThem = mask.isInParentheses && !hasParentsParentheses(path);
      const doc = needsThem ? ['(', mask.doc, ')'] : mask.doc;
      const printed = estree.print(path, options, print, args);
      return prettier.doc.utils.mapDoc(printed, (part) => (part === node.name ? doc : part));
    }
    if (isDirective(path, masks))
      return [options.originalText.slice(...rangeOf(node.expression)), options.semi ? ';' : ''];
    const sole = masks.get(soleName(node));
    if (sole?.semicolon !== undefined) {
      const doc = [print(node.key ? 'key' : 'expression'), sole.semicolon ? ';' : ''];
      return options.semi ? doc : [guardOf(path, options, masks), doc];
    }
    const doc = estree.print(path, options, print, args);
    if (options.semi || !ENDS_IN_SEMICOLON.test(node.type)) return doc;
    const last = /(?<![\w$])([\w$]+)\s*;$/.exec(options.originalText.slice(...rangeOf(node)))?.[1];
    return [guardOf(path, options, masks), doc, masks.get(String(last))?.semicolon ? ';' : ''];
  };
}

const ENDS_IN_SEMICOLON =
  /^((Expression|Return|Throw)Statement|(Variable|TSTypeAlias)Declaration|ClassProperty|PropertyDefinition)$/;

/**
 * Without semicolons, one goes before a statement that could continue the line above.
 * @param {AstPath} path
 * @param {ParserOptions} options
 * @param {Map<string, Mask>} masks
 */
function guardOf({ node, index }, { originalText }, masks) {
  if (node.type !== 'ExpressionStatement' || index === null) return '';
  const name = /^[(\s]*([\w$]+)/.exec(originalText.slice(...rangeOf(node)))?.[1];
  const first = masks.get(String(name));
  return first && (first.isInParentheses || /^[([`+\-/<]/.test(first.text)) ? ';' : '';
}

/**
 * After `prettier-ignore`, Prettier copies the text that it parsed.
 * @param {Doc} doc
 * @param {Map<string, Mask>} masks
 */
function unmaskIgnored(doc, masks) {
  return prettier.doc.utils.mapDoc(doc, (part) => {
    if (typeof part !== 'string') return part;
    let restored = part;
    for (const { standIn, text } of masks.values())
      restored = restored.replace(standIn, () => text);
    return restored === part ? part : verbatim(restored);
  });
}

/**
 * Gives nothing if the text does not parse as one piece of that kind.
 * @param {Piece['kind']} kind
 * @param {string} masked
 * @param {Map<string, Mask>} masks By their names.
 * @param {ParserOptions} options
 * @returns {Promise<Doc | undefined>}
 */
async function printPiece(kind, masked, masks, options) {
  const { estree } = /** @type {any} */ (require('prettier/plugins/estree')).printers;
  const unmask = unmasking(estree, masks);
  const parser = builtInParser(String(options.parser));
  for (const [before, after] of FRAMES[kind]) {
    /** @type {Doc | undefined} */
    let found;
    /** @param {any} node */
    const isPiece = (node) =>
      rangeOf(node)[0] === before.length &&
      rangeOf(node)[1] === before.length + masked.length &&
      node.type !== 'Program' &&
      node.type !== 'File';
    /** @type {Printer['print']} */
    const print = (path, printOptions, printChild, args) => {
      const doc = unmask(path, printOptions, printChild, args);
      // The last to finish is the outermost.
      if (kind === 'program' ? path.isRoot : isPiece(path.node)) found = doc;
      return path.isRoot ? '' : doc;
    };
    const plugin = {
      parsers: { [String(options.parser)]: parser },
      printers: { estree: { ...estree, print } },
    };
    try {
      await prettier.format(before + masked + after, { ...options, ...WHOLE, plugins: [plugin] });
    } catch (error) {
      if (error instanceof SyntaxError) continue;
      throw error;
    }
    if (found) return masked.includes('prettier-ignore') ? unmaskIgnored(found, masks) : found;
  }
  return undefined;
}

/** @type {import('prettier').Options} */
const WHOLE = {
  rangeStart: 0,
  rangeEnd: Infinity,
  requirePragma: false,
  insertPragma: false,
  checkIgnorePragma: false,
  endOfLine: 'lf',
  // It would change the values of template literals.
  embeddedLanguageFormatting: 'off',
};

module.exports = { builtInParser, printPiece, verbatim };
