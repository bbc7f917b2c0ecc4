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

/** @param {string} text */
const verbatim = (text) => join(literalline, text.split('\n'));

/**
 * Whether the parentheses around a node belong to its parent's syntax.
 * @param {AstPath} path
 */
function hasParentsParentheses({ key, parent }) {
  if (key === 'test') return parent.type.endsWith('Statement');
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
  const isBare = !node.value && !node.typeAnnotation && node.range[0] === node.key.range[0];
  return isBare ? node.key.name : undefined;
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
    const sole = masks.get(soleName(node));
    /** @type {Doc} */
    const doc =
      sole?.semicolon === undefined
        ? estree.print(path, options, print, args)
        : [print(node.key ? 'key' : 'expression'), sole.semicolon ? ';' : ''];
    if (options.semi || node.type !== 'ExpressionStatement' || path.index === null) return doc;
    const first = masks.get(
      /^\(*([\w$]+)/.exec(options.originalText.slice(node.range[0]))?.[1] ?? '',
    );
    const joinsLineAbove = first && (first.isInParentheses || /^[([`+\-/<]/.test(first.text));
    return joinsLineAbove ? [';', doc] : doc;
  };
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
      node?.range?.[0] === before.length &&
      node.range[1] === before.length + masked.length &&
      node.type !== 'Program';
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
