// The bodies of a TypeScript file's case macros, as text to append to its expansion.
//
// They stand in the computed key of a type, which a checker checks and no emitter writes. A
// template becomes a call with its holes, and `letstx` keeps only its value.
'use strict';

const { readFileSync } = require('node:fs');
const path = require('node:path');
const { compile, read } = require('../index.js');

/** @import { Analysis } from '../analysis/types.js' */
/** @import { Piece } from './types.js' */

/** @typedef {{ kind: string, start: number, end: number, text?: string, children?: Tree[] }} Tree */

const API = path.join(__dirname, '..', 'macro-api');
const TYPINGS = `import(${JSON.stringify(`${API}.js`)})`;
/** Syntax of compile-time code that has no likeness in TypeScript. */
const UNCHECKABLE = ['withSyntax', 'macro', 'macroclass', 'syntaxrec', 'operator'];

const apiNames = () =>
  Array.from(
    readFileSync(`${API}.d.ts`, 'utf8').matchAll(/^export declare \w+ (\w+)/gm),
    (match) => match[1],
  );

/**
 * @param {Tree[]} trees
 * @returns {Tree[]}
 */
const flatten = (trees) => trees.flatMap((tree) => [tree, ...flatten(tree.children ?? [])]);

/**
 * The braces after each `case { pattern } =>` of a definition.
 * @param {Tree[]} trees
 * @param {Analysis['definitions']} definitions
 */
function bodiesIn(trees, definitions) {
  const isInDefinition = (/** @type {Tree} */ tree) =>
    definitions.some(({ start, end }) => start <= tree.start && tree.end <= end);
  /** @type {(list: Tree[]) => Tree[]} */
  const search = (list) =>
    list.flatMap((tree) => {
      const inner = tree.children ?? [];
      if (!isInDefinition(tree)) return search(inner);
      return inner.filter((body, index) => {
        const keyword = inner[index - (inner[index - 3]?.text === 'infix' ? 4 : 3)];
        return (
          body.kind === 'braces' && inner[index - 1]?.text === '=>' && keyword?.text === 'case'
        );
      });
    });
  return search(trees);
}

class Body {
  /** @type {Piece[]} */
  pieces = [];
  /** @type {Set<string | undefined>} The words outside its templates. */
  words = new Set();
  #source;
  #copied;

  /**
   * @param {string} source
   * @param {Tree} braces
   */
  constructor(source, braces) {
    this.#source = source;
    this.#copied = braces.start;
    this.#code(braces.children ?? []);
    this.#replace(braces.end, braces.end, '');
  }

  /** @type {(start: number, end: number, text: string) => void} */
  #replace(start, end, text) {
    this.pieces.push(
      { text: this.#source.slice(this.#copied, start), from: this.#copied },
      { text },
    );
    this.#copied = end;
  }

  /** @param {Tree[]} trees */
  #code(trees) {
    for (let index = 0; index < trees.length; index++) {
      const [tree, next] = [trees[index], trees[index + 1]];
      const equals =
        tree.text === 'letstx'
          ? trees.findIndex((each, at) => at > index && each.text === '=')
          : -1;
      if ((tree.text === '#' || tree.text === 'syntax') && next?.kind === 'braces') {
        this.#replace(tree.start, next.start, '__template(');
        this.#holes(next);
        this.#replace(this.#copied, next.end, ')');
        index++;
      } else if (equals > 0) {
        this.#replace(tree.start, trees[equals].end, '__letstx =');
        index = equals;
      } else if (
        tree.text === ',' &&
        next?.text?.startsWith('$') &&
        trees[index + 2]?.text === '='
      ) {
        this.#replace(next.start, next.end, '__letstx');
        index++;
      } else {
        if (trees[index - 1]?.text !== '.') this.words.add(tree.text);
        this.#code(tree.children ?? []);
      }
    }
  }

  /** @param {Tree} group */
  #holes({ children = [] }) {
    children.forEach((tree, index) => {
      const before = children[index - 1];
      if (tree.kind !== 'braces' || before?.text !== '$' || before.end !== tree.start)
        return this.#holes(tree);
      this.#replace(this.#copied, tree.start + 1, '(');
      this.#code(tree.children ?? []);
      this.#replace(tree.end - 1, tree.end, '), ');
    });
  }

  /** @param {string} filename */
  parses(filename) {
    const text = `(${this.words.has('await') ? 'async ' : ''}() => ${this.pieces.map((piece) => piece.text).join('')})`;
    return compile(text, { filename, tolerant: true }).diagnostics.length === 0;
  }
}

/**
 * What the file's imports declare for compile-time code, and the names of those that are macros.
 * @param {Tree[]} trees
 * @param {Analysis} analysis
 */
function importsOf(trees, { toCode }) {
  /** @type {string[]} */
  const declarations = [];
  /** @type {string[]} */
  const macros = [];
  trees.forEach((tree, index) => {
    if (tree.text !== 'from' || trees[index + 1]?.kind !== 'string') return;
    const first = trees.findLastIndex((each, at) => at < index && each.text === 'import');
    const clause = trees.slice(first + 1, index);
    if (first < 0 || clause.some((each) => each.kind === 'string')) return;
    if (trees[index + 2]?.text !== 'for') {
      const names = flatten(clause).filter(({ kind }) => kind === 'identifier');
      for (const { start, end, text = '' } of names)
        if (text !== 'as' && toCode(start, end).length === 0) macros.push(text);
      return;
    }
    const module = `null! as typeof import(${trees[index + 1].text})`;
    clause.forEach(({ kind, text, children = [] }, at) => {
      const fields = children.map((each) => (each.text === 'as' ? ':' : each.text)).join(' ');
      if (kind === 'braces')
        declarations.push(`const { ${fields.replace(/\btype [^,:][^,]*,?/g, '')} } = ${module};`);
      else if (clause[at - 1]?.text === 'as') declarations.push(`const ${text} = ${module};`);
      else if (at === 0 && kind === 'identifier') declarations.push(`const ${text}: any = null;`);
    });
  });
  return { declarations, macros };
}

/**
 * A body that uses a macro is left out, since its text says nothing of its types.
 * @param {string} source
 * @param {string} filename
 * @param {Analysis} analysis
 * @returns {Piece[]}
 */
function caseBodies(source, filename, analysis) {
  const own = analysis.definitions.filter(({ file }) => path.resolve(file) === filename);
  if (own.length === 0 || !/\bcase\s*(?:infix\s*)?\{/.test(source)) return [];
  const trees = /** @type {Tree[]} */ (read(source, { filename }).tokens);
  const { declarations, macros } = importsOf(trees, analysis);
  const foreign = [...UNCHECKABLE, ...macros, ...own.map(({ macro }) => macro)];
  const bodies = bodiesIn(trees, own)
    .map((braces) => new Body(source, braces))
    .filter((body) => !foreign.some((word) => body.words.has(word)) && body.parses(filename));
  if (bodies.length === 0) return [];

  // At the top of a script, the type would be global and have a declaration.
  const [open, close] = /^(?:import|export)\b/m.test(analysis.code) ? ['', ''] : ['{', '}'];
  const prelude = [
    // The key's own errors would stay in the build info, and have `--build` check again each time.
    `\n${open}\n// @ts-ignore\ntype __CaseBodies = { [(() => {`,
    // Only a name with an annotation of its own ends the flow when it gives `never`.
    ...apiNames().map((name) => `const ${name}: typeof ${TYPINGS}.${name} = null!;`),
    `let __letstx: unknown; const __template = (...holes: unknown[]): ${TYPINGS}.Syntax[] => [];`,
    `{ ${declarations.join(' ')}`,
  ];
  return [
    { text: prelude.join('\n') },
    ...bodies.flatMap(({ pieces, words }) => [
      {
        text: words.has('await')
          ? `\nvoid (async (): Promise<${TYPINGS}.CaseResult> => `
          : `\nvoid ((): ${TYPINGS}.CaseResult => `,
      },
      ...pieces,
      { text: ');' },
    ]),
    { text: `\n} })]: 0 }; ${close}\n` },
  ].filter(({ text }) => text);
}

module.exports = { API, TYPINGS, apiNames, bodiesIn, caseBodies, flatten };
