// A module with templates, as a module without: what `sjs` and `sweet-tsc` write for it.
//
// `#{ a ${b} }` becomes $$syntax().fill` a ${b} `, which js/host/templates/portable.js reads while
// a macro runs. Each `letstx` and `withSyntax` makes a scope of pattern variables, under a new name.
// No line moves.
'use strict';

const path = require('node:path');
const { read } = require('../index.js');
const {
  bindingAt,
  partsStatements,
  equalsAfter,
  holesOf,
  isCommaBeforePattern,
} = require('./forms.js');
const { apiNamesFor, declaredIn } = require('./shared.js');

/** @import { Analysis, Span } from '../analysis/types.js' */
/** @import { Tree } from './bodies.js' */

const ROOT = '$$syntax';

/** @param {string} text */
const escaped = (text) => text.replace(/[\\`]|\$(?=\{)/g, '\\$&');

/** @type {(trees: Tree[], index: number) => boolean} */
const isProperty = (trees, index) => /^\??\.$/.test(trees[index - 1]?.text ?? '');

/**
 * Whether it awaits, outside the `async` functions in it.
 * @param {Tree[]} trees
 * @returns {boolean}
 */
function awaits(trees) {
  let isInFunction = false;
  return trees.some(({ text, children = [] }, index) => {
    if (isProperty(trees, index)) return false;
    const isPast = text === ',' || partsStatements(trees[index]);
    isInFunction = text === 'async' || (isInFunction && !isPast);
    const isKey = trees[index + 1]?.text === ':';
    return !isInFunction && ((text === 'await' && !isKey) || awaits(children));
  });
}

/** @type {(trees: Tree[], index: number) => boolean} */
const startsClause = (trees, index) =>
  !isProperty(trees, index) &&
  (trees[index].text === 'case' ||
    (trees[index].text === 'default' && trees[index + 1]?.text === ':'));

/**
 * CommonJS in TypeScript may export types, and has `export =`.
 * @type {(tree: Tree, index: number, trees: Tree[]) => boolean}
 */
const exportsValue = ({ text }, index, trees) =>
  text === 'export' &&
  !isProperty(trees, index) &&
  !/^(?:type|interface|declare|=)$/.test(trees[index + 1]?.text ?? '');

/**
 * CommonJS has `import()`, `import.meta` from the host, and in TypeScript `import type` and
 * `import name =`.
 * @type {(tree: Tree, index: number, trees: Tree[]) => boolean}
 */
const importsValue = ({ text }, index, trees) =>
  text === 'import' &&
  !isProperty(trees, index) &&
  trees[index + 1]?.kind !== 'parens' &&
  !/^(?:type|\.)$/.test(trees[index + 1]?.text ?? '') &&
  trees[index + 2]?.text !== '=';

/**
 * The closing tags in a template whose names have holes, which only repeat those of the opening ones.
 * @param {Tree} group
 * @returns {(Span & { text: string })[]}
 */
function closingTags({ kind, end, children = [] }) {
  const inner = children.flatMap(closingTags);
  if (kind !== 'jsx' || !children.some(({ text }) => text === '>')) return inner;
  const length = children.findIndex(
    ({ start, text }, at) =>
      at > 0 && (start > children[at - 1].end || text === '>' || text === '<'),
  );
  const name = children.slice(0, length).map(({ text }) => text ?? '{0}');
  if (!name.includes('{0}')) return inner;
  return [...inner, { start: children[children.length - 1].end, end, text: `</${name.join('')}>` }];
}

class PortableModule {
  /** @type {(Span & { text: string })[]} In the order of the source. */
  edits = [];
  #source;
  #definitions;
  /** @type {Set<string | undefined>} The words of its code. */
  #words = new Set();
  #scopes = 0;

  /**
   * @param {string} source
   * @param {string} filename
   * @param {Analysis} analysis That of its masked text.
   * @param {boolean} [keepsTypes] Whether it is written as TypeScript, where an import has types.
   */
  constructor(source, filename, analysis, keepsTypes = false) {
    const file = path.resolve(filename);
    this.#source = source;
    this.#definitions = analysis.definitions.filter((each) => path.resolve(each.file) === file);
    const trees = /** @type {Tree[]} */ (read(source, { filename }).tokens);
    this.#code(trees, `${ROOT}()`);

    const used = apiNamesFor(analysis.code, filename).filter((name) => this.#words.has(name));
    // An import of macros is gone from the expansion.
    const expanded = /** @type {Tree[]} */ (read(analysis.code, { filename }).tokens);
    const isModule = keepsTypes || trees.some(exportsValue) || expanded.some(importsValue);
    const prelude = isModule
      ? `import { ${['templatesV1 as $$templates', ...used].join(', ')} } from`
      : `const { ${['templatesV1: $$templates', ...used].join(', ')} } = require`;
    const specifier = isModule ? ' "sweet-rs/macro-api"' : '("sweet-rs/macro-api")';
    const root = `function ${ROOT}() { return $$templates("${path.extname(filename)}"); }`;
    const first = trees.find(({ kind, text }) => kind !== 'string' && text !== ';') ?? trees[0];
    const text = `${prelude}${specifier}; ${root} `;
    this.edits.unshift({ start: first.start, end: first.start, text });
  }

  get text() {
    const pieces = this.edits.map(
      ({ start, text }, at) => this.#source.slice(this.edits[at - 1]?.end ?? 0, start) + text,
    );
    return pieces.join('') + this.#source.slice(this.edits.at(-1)?.end);
  }

  /** @param {number} offset */
  offsetInSource(offset) {
    let at = offset;
    for (const { start, end, text } of this.edits) {
      if (at < start + text.length) return Math.min(at, start);
      at -= text.length - (end - start);
    }
    return at;
  }

  /** @type {(start: number, end: number, text: string) => void} */
  #replace(start, end, text) {
    const breaks = (/** @type {string} */ each) => each.split('\n').length;
    const lost = Math.max(0, breaks(this.#source.slice(start, end)) - breaks(text));
    this.edits.push({ start, end, text: text + '\n'.repeat(lost) });
  }

  /** @type {(trees: Tree[], scope: string) => void} */
  #code(trees, outer) {
    let [scope, isInLetstx] = [outer, false];
    for (let index = 0; index < trees.length; index++) {
      const [tree, next] = [trees[index], trees[index + 1]];
      if (this.#definitions.some(({ start, end }) => start <= tree.start && tree.end <= end))
        continue;
      if (startsClause(trees, index)) scope = outer;
      const isName = !isProperty(trees, index);
      const equals = bindingAt(trees, index, isInLetstx);
      isInLetstx = equals > 0 || (isInLetstx && !partsStatements(tree));
      if (tree.text === '#' && next?.kind === 'braces') {
        this.#template(tree.start, trees[++index], scope);
      } else if (tree.kind === 'syntaxTemplate') {
        this.#template(tree.start, tree, scope);
      } else if (equals > 0) {
        index = equals;
        // Until it has its value, the new scope is the same as the old.
        const inner = `${ROOT}${++this.#scopes}`;
        const declaration = `const ${inner} = ${scope}${this.#binding(next, trees[index - 1])};`;
        const text = `${tree.text === ',' ? '; ' : ''}${declaration} ${inner}.value =`;
        this.#replace(tree.start, trees[index].end, text);
        scope = inner;
      } else if (tree.text === 'withSyntax' && isName && next?.kind === 'parens') {
        const length = trees[index + 2]?.text === '#' ? 2 : 1;
        this.#withSyntax(tree, next, trees.slice(index + 2, index + 2 + length), scope);
        index += 1 + length;
      } else {
        if (isName) this.#words.add(tree.text);
        this.#code(tree.children ?? [], scope);
      }
    }
  }

  /** @type {(first: Tree, last: Tree) => string} */
  #binding(first, last) {
    return `.bind\`${escaped(this.#source.slice(first.start, last.end))}\``;
  }

  /** @type {(keyword: Tree, bindings: Tree, body: Tree[], scope: string) => void} */
  #withSyntax(keyword, bindings, body, scope) {
    const waits = awaits(body);
    let [from, pending] = [keyword.start, waits ? `(await ${scope}` : scope];
    let rest = bindings.children ?? [];
    for (let equals; (equals = equalsAfter(rest, 0)) > 0;) {
      const comma = rest.findIndex((_, at) => at > equals && isCommaBeforePattern(rest, at));
      const value = rest.slice(equals + 1, comma < 0 ? undefined : comma);
      const binding = this.#binding(rest[0], rest[equals - 1]);
      this.#replace(from, rest[equals].end, `${pending}${binding}.to(`);
      this.#code(value, scope);
      [from, pending] = [(value.at(-1) ?? rest[equals]).end, ')'];
      rest = comma < 0 ? [] : rest.slice(comma + 1);
    }
    const inner = `${ROOT}${++this.#scopes}`;
    this.#replace(from, bindings.end, `${pending}.within(${waits ? 'async ' : ''}(${inner}) =>`);
    this.#code(body, inner);
    const { end } = body.at(-1) ?? bindings;
    this.#replace(end, end, waits ? '))' : ')');
  }

  /** @type {(start: number, template: Tree, scope: string) => void} */
  #template(start, template, scope) {
    const isQuoted = template.kind === 'syntaxTemplate';
    const tags = closingTags(template);
    /** @type {(from: number, to: number) => string} */
    const textOf = (from, to) => {
      const tag = tags.find((each) => from <= each.start && each.end <= to);
      if (!tag) return escaped(this.#source.slice(from, to));
      return textOf(from, tag.start) + escaped(tag.text) + textOf(tag.end, to);
    };
    let [edited, from] = [start, template.start + (isQuoted ? 2 : 1)];
    let opening = `${scope}.${isQuoted ? 'quote' : 'fill'}\``;
    for (const hole of holesOf(template)) {
      this.edits.push({
        start: edited,
        end: hole.start - 1,
        text: opening + textOf(from, hole.start - 1),
      });
      this.#code(hole.children ?? [], scope);
      [edited, from, opening] = [hole.end, hole.end, ''];
    }
    const text = `${opening}${textOf(from, template.end - 1)}\``;
    this.edits.push({ start: edited, end: template.end, text });
  }
}

/** The first statement of a `PortableModule`, where that has stayed an ES module. */
const PRELUDE = /\bimport \{\s*templatesV1 as \$\$templates\b[^;]*;/;

/** Outside a package the host runs the module, and its `require` notes what is loaded. */
const COMMONJS_NAMES = {
  require:
    'import { createRequire as $$createRequire } from "node:module"; ' +
    'var require = import.meta.$$require ?? $$createRequire(import.meta.url);',
  __filename: 'var __filename = import.meta.filename;',
  __dirname: 'var __dirname = import.meta.dirname;',
};

/**
 * Declares the names that the source had from the host, and Node gives to no ES module. Only the
 * finished JavaScript shows whether it is one.
 * @param {string} code Any other output gets nothing.
 * @param {string} filename
 * @returns {import('../files/edits.js').Edit[]}
 */
function commonJsNames(code, filename) {
  const prelude = PRELUDE.exec(code);
  if (!prelude) return [];
  const end = prelude.index + prelude[0].length;
  const own = declaredIn(code, filename);
  return Object.entries(COMMONJS_NAMES)
    .filter(([name]) => !own.has(name) && new RegExp(`\\b${name}\\b`).test(code))
    .map(([, declaration]) => ({ start: end, end, text: ` ${declaration}` }));
}

/**
 * TypeScript ends what it takes for an ES module with `export {}`, which would hide `module.exports`.
 * @param {string} code Any output but a `PortableModule` in CommonJS stays as it is.
 */
const withoutEmptyExport = (code) =>
  code.includes('templatesV1: $$templates')
    ? code.replace(/^export \{\};(?=\s*(?:\/\/.*\s*)*(?![^]))/m, '')
    : code;

module.exports = { PortableModule, commonJsNames, withoutEmptyExport };
