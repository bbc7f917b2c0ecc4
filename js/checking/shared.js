// Modules that are imported for syntax, which have templates and the macro API.
//
// A tool reads one with each template masked as a call with its holes. A mask is as long as
// what it hides, so every place in the file stays where it is.
'use strict';

const path = require('node:path');
const addon = require('../addon.js');
const { isTypeScript } = require('../files/kinds.js');
const { analyze, parse, read } = require('../index.js');
const { mayHaveTemplates } = require('../run/unloadable.js');
const { TYPINGS, apiNames } = require('./bodies.js');
const { bindingAt, partsStatements, holesOf } = require('./forms.js');

/** @import { Analysis, AnalysisOptions, Span } from '../analysis/types.js' */
/** @import { Tree } from './bodies.js' */
/** @import { Piece } from './types.js' */

/** Letters that nobody names a variable by, since a mask has room for only one. */
const TEMPLATE = '\u01C2';
const UNTYPED = '\u01C1';
const LETSTX = '\u01C0';

const IMPORT_FOR_SYNTAX = /\bfrom\s*(['"])(.+?)\1\s*for\s+syntax\b/g;

/**
 * @param {string} filename
 * @param {string} text
 */
function hasTemplates(filename, text) {
  /** @type {(tree: Tree, index: number, trees: Tree[]) => boolean} */
  const isOrHasOne = ({ kind, text, children = [] }, index, trees) =>
    kind === 'syntaxTemplate' ||
    (text === '#' && trees[index + 1]?.kind === 'braces') ||
    children.some(isOrHasOne);
  if (!mayHaveTemplates(text)) return false;
  return /** @type {Tree[]} */ (read(text, { filename }).tokens).some(isOrHasOne);
}

class Mask {
  #units;
  #definitions;
  /** @type {Span[]} What is no longer as it was written. */
  hidden = [];
  /** @type {Span[]} Each template with its holes, `withSyntax`, and pattern of `letstx`. */
  forms = [];

  /**
   * @param {string} source
   * @param {string} filename
   * @param {Analysis} analysis
   */
  constructor(source, filename, { definitions }) {
    this.#units = source.split('');
    this.#definitions = definitions.filter(({ file }) => path.resolve(file) === filename);
    this.#code(/** @type {Tree[]} */ (read(source, { filename }).tokens));
  }

  get text() {
    return this.#units.join('');
  }

  /** @type {(start: number, end: number, opening?: string, closing?: string) => void} */
  #hide(start, end, opening = '', closing = '') {
    this.hidden.push({ start, end });
    for (let at = start; at < end; at++) this.#units[at] = this.#units[at].replace(/./, ' ');
    this.#units.splice(start, opening.length, ...opening);
    this.#units.splice(end - closing.length, closing.length, ...closing);
  }

  /** @param {Tree[]} trees */
  #code(trees) {
    let isInLetstx = false;
    for (let index = 0; index < trees.length; index++) {
      const [tree, next] = [trees[index], trees[index + 1]];
      if (this.#definitions.some(({ start, end }) => start <= tree.start && tree.end <= end))
        continue;
      const equals = bindingAt(trees, index, isInLetstx);
      isInLetstx = equals > 0 || (isInLetstx && !partsStatements(tree));
      if (tree.text === '#' && next?.kind === 'braces') {
        this.#template(tree.start, trees[++index], TEMPLATE);
      } else if (tree.kind === 'syntaxTemplate') {
        this.#template(tree.start, tree, UNTYPED);
      } else if (equals > 0) {
        this.#hide(tree.start, trees[equals].start, tree.text === ',' ? `,${LETSTX}` : LETSTX);
        this.forms.push({
          start: (tree.text === ',' ? next : tree).start,
          end: trees[equals - 1].end,
        });
        index = equals;
      } else if (tree.text === 'withSyntax' && next?.kind === 'parens') {
        index += trees[index + 2]?.text === '#' ? 3 : 2;
        const { end } = trees[index] ?? next;
        this.#hide(tree.start, end, `${UNTYPED}(`, ')');
        this.forms.push({ start: tree.start, end });
      } else {
        this.#code(tree.children ?? []);
      }
    }
  }

  /** @type {(start: number, template: Tree, callee: string) => void} */
  #template(start, template, callee) {
    let [from, opening] = [start, `${callee}(`];
    for (const hole of holesOf(template)) {
      this.#hide(from, hole.start + 1, opening);
      this.#code(hole.children ?? []);
      [from, opening] = [hole.end - 1, ','];
    }
    this.#hide(from, template.end, opening, ')');
    this.forms.push({ start, end: template.end });
  }
}

/**
 * A file with templates outside its macros counts as one imported for syntax, and is masked.
 * @template {{ analysis?: Analysis }} Result
 * @param {string} source
 * @param {string} filename
 * @param {(text: string, mask?: Mask) => Result} run
 */
function withMasks(source, filename, run) {
  const plain = run(source);
  const { analysis } = plain;
  if (!analysis?.syntaxErrors.length || !hasTemplates(filename, source)) return plain;
  const mask = new Mask(source, filename, analysis);
  const masked = run(mask.text, mask);
  const isBetter =
    Number(masked.analysis?.syntaxErrors.length) < analysis.syntaxErrors.length ||
    analysis.syntaxErrors.some(({ start }) => mask.forms.some((form) => form.start === start));
  return isBetter ? masked : plain;
}

/**
 * It has a `mask` if the file is a module with templates.
 * @param {string} source
 * @param {AnalysisOptions & { filename: string }} options
 */
const analyzeAnyModule = (source, options) =>
  withMasks(source, path.resolve(options.filename), (text, mask) => ({
    analysis: analyze(text, options),
    mask,
  }));

/**
 * The names that the statements of some code declare.
 * @param {string} code
 * @param {string} filename
 */
function declaredIn(code, filename) {
  const { body } = /** @type {any} */ (parse(code, { filename, tolerant: true }));
  /** @type {(node: any) => string[]} */
  const namesIn = (node) => {
    if (!node) return [];
    if (node.type === 'Identifier') return [node.name];
    const parts = node.properties ?? node.elements ?? [node.left ?? node.argument ?? node.value];
    return parts.flatMap(namesIn);
  };
  /** @type {(node: any) => string[]} */
  const declared = (node) =>
    node.declaration
      ? declared(node.declaration)
      : (node.declarations?.flatMap(declared) ??
        node.specifiers?.flatMap(declared) ??
        namesIn(node.id ?? node.local));
  return new Set(body.flatMap(declared));
}

/**
 * What to append to a masked module, for its masks and the API. Any other file gets nothing.
 * @param {string} source
 * @param {string} filename
 * @param {Analysis} analysis
 * @returns {(Piece & { name: string })[]}
 */
function sharedDeclarations(source, filename, { code }) {
  const masks = new Map([
    [TEMPLATE, `(...holes: unknown[]) => ${TYPINGS}.Syntax[]`],
    [UNTYPED, 'any'],
    [LETSTX, 'unknown'],
  ]);
  if (![...masks.keys()].some((name) => code.includes(name) && !source.includes(name))) return [];
  const api = apiNamesFor(code, filename).map((name) => [name, `typeof ${TYPINGS}.${name}`]);
  return [...masks, ...api].map(([name, type]) => ({
    name,
    text: isTypeScript(filename)
      ? `\ndeclare var ${name}: ${type};`
      : `\n/** @type {${type}} */ var ${name} = /** @type {any} */ (null);`,
  }));
}

/** A module has no `match`, and its `require` is like any module's. */
const moduleApi = () => apiNames().filter((name) => name !== 'match' && name !== 'require');

/**
 * Those of the API's names that some code does not declare for itself.
 * @param {string} code
 * @param {string} filename
 */
function apiNamesFor(code, filename) {
  const own = declaredIn(code, filename);
  return moduleApi().filter((name) => !own.has(name));
}

/**
 * Whether a name that a checker cannot find is the API's, in a file without templates.
 * @param {string} name
 * @param {string} file
 * @param {{ file: string, source: string }[]} importers
 */
function isGivenForSyntax(name, file, importers) {
  const importsIt = (/** @type {(typeof importers)[number]} */ importer) =>
    Array.from(importer.source.matchAll(IMPORT_FOR_SYNTAX)).some(
      ([, , specifier]) => addon.resolve(specifier, importer.file) === path.resolve(file),
    );
  return moduleApi().includes(name) && importers.some(importsIt);
}

module.exports = {
  analyzeAnyModule,
  apiNamesFor,
  declaredIn,
  hasTemplates,
  isGivenForSyntax,
  sharedDeclarations,
  withMasks,
};
