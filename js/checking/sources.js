// The disk as a type checker should see it. A file with macros has a view, which is made when the
// file is first asked for and kept until `refresh`. Every other file is left to the checker.
'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { decode, readIfPresent } = require('../files/decode.js');
const { isInstalled, isSource, offersMacros } = require('../files/kinds.js');
const { analyze, compile } = require('../index.js');
const { Lines } = require('./lines.js');
const { isManifest, manifestForChecker, sourceName } = require('./names.js');
const { Projects } = require('./projects.js');
const { analyzeAnyModule, hasTemplates } = require('./shared.js');
const { View } = require('./view.js');

/** @import { Analysis } from '../analysis/types.js' */

/** @typedef {Pick<import('../index.js').Options, 'resolve'> & { filename: string }} Origin */

/** @param {string} file */
const isDeclaration = (file) => /\.d\.(?:[cm]|[^.\\/]+\.)?ts$/i.test(file);

/**
 * Whether a text defines or imports macros. It expands none.
 * @param {string} text
 * @param {Origin} origin
 */
function hasMacros(text, origin) {
  const file = origin.filename;
  if (offersMacros(file, text)) return true;
  if (isInstalled(file)) return false;
  if (/\.sjs['"]/.test(text) || hasTemplates(file, text)) return true;
  try {
    const options = { ...origin, passThrough: true, tolerant: true, maxExpands: 0 };
    return !compile(text, options).untouched;
  } catch {
    // The analysis says what is wrong.
    return true;
  }
}

/** @param {string} file */
const hashOf = (file) =>
  createHash('sha256')
    .update(readIfPresent(file) ?? '')
    .digest('hex');

/**
 * Has the checker's analysis stand for the one that is emitted too.
 * @param {Analysis} checked
 * @param {Analysis} toRun
 */
function include(checked, toRun) {
  const isNew = (/** @type {Analysis['diagnostics'][number]} */ { start, message }) =>
    !checked.diagnostics.some((known) => known.start === start && known.message === message);
  checked.diagnostics.push(...toRun.diagnostics.filter(isNew));
  checked.dependencies = [...new Set([...checked.dependencies, ...toRun.dependencies])];
  Object.assign(checked.env, toRun.env);
}

/** A module with templates as it is emitted. Its places are those of what the user wrote. */
class PortableView extends View {
  #portable;

  /**
   * @param {string} source
   * @param {Origin} origin
   * @param {Analysis} masked
   */
  constructor(source, origin, masked) {
    const file = origin.filename;
    const portable = new (require('./portable.js').PortableModule)(source, file, masked);
    const { text } = portable;
    const analysis = analyze(text, { ...origin, checking: false });
    super(file, text, analysis, []);
    this.source = source;
    this.#portable = portable;
    // A mask hides the inside of a `withSyntax`.
    const hidden = masked.syntaxErrors.length > 0 ? [] : analysis.syntaxErrors;
    analysis.diagnostics = [...analysis.diagnostics, ...hidden].map((each) => this.#placed(each));
  }

  /** @type {<T extends { start: number, end: number }>(span: T) => T} */
  #placed(span) {
    const [start, end] = [span.start, span.end].map((at) => this.#portable.offsetInSource(at));
    return { ...span, start, end };
  }

  /** @type {View['toSource']} */
  toSource(start, end) {
    return this.#placed(super.toSource(start, end));
  }
}

/**
 * What to emit from, if that is not what the checker reads.
 * @param {string} text
 * @param {Origin} origin
 * @param {Analysis} checked
 * @param {boolean} isMasked
 */
function viewToRun(text, origin, checked, isMasked) {
  if (isMasked) return new PortableView(text, origin, checked);
  if (!checked.isForChecker) return undefined;
  return new View(origin.filename, text, analyze(text, { ...origin, checking: false }), []);
}

/** Its methods take a file's own name, or the one that the checker has for it. */
class Sources {
  projects = new Projects();
  /** @type {Map<string, View | undefined>} */
  #views = new Map();
  /** @type {Map<string, string>} */
  #hashes = new Map();

  /** Those made so far. */
  get views() {
    return [...this.#views.values()].filter((view) => view !== undefined);
  }

  /** @param {string} name */
  viewOf(name) {
    if (!isSource(name) || isDeclaration(name)) return undefined;
    const file = path.resolve(this.fileOf(name));
    if (!this.#views.has(file)) this.#views.set(file, this.#open(file));
    return this.#views.get(file);
  }

  /** @param {string} file */
  #open(file) {
    const bytes = readIfPresent(file);
    if (!bytes) return undefined;
    const { text, fault } = decode(bytes, file);
    const origin = { filename: file, resolve: this.projects.resolver };
    if (!hasMacros(text, origin)) return undefined;
    const { analysis, mask } = analyzeAnyModule(text, origin);
    for (const diagnostic of fault?.diagnostics ?? []) {
      const start = new Lines(text).offsetOf(diagnostic.line - 1, diagnostic.column - 1);
      analysis.diagnostics.push({ ...diagnostic, start, end: start });
    }
    const toRun = viewToRun(text, origin, analysis, Boolean(mask));
    if (toRun) include(analysis, toRun.analysis);
    const hashes = analysis.dependencies.map((dependency) => this.#hashOf(dependency));
    return Object.assign(new View(file, text, analysis, [...hashes, toRun?.text ?? '']), { toRun });
  }

  /** @param {string} file */
  #hashOf(file) {
    const hash = this.#hashes.get(file) ?? hashOf(file);
    this.#hashes.set(file, hash);
    return hash;
  }

  /**
   * The file on disk. A real `a.sjs.js`, such as one that was emitted, counts if it is alone.
   * @param {string} name
   */
  fileOf(name) {
    const file = sourceName(name);
    return file !== name && fs.existsSync(file) ? file : name;
  }

  /**
   * What the checker is to read, or nothing if that is the file as it is.
   * @param {string} name
   */
  read(name) {
    if (!isManifest(name)) return this.viewOf(name)?.text;
    const json = readIfPresent(name)
      ?.toString()
      .replace(/^\uFEFF/, '');
    return json?.includes('.sjs"') ? manifestForChecker(json) : undefined;
  }

  /**
   * What the user wrote.
   * @param {string} name
   */
  sourceOf(name) {
    const text = this.viewOf(name)?.source ?? this.read(name);
    return text ?? decode(readIfPresent(name) ?? Buffer.alloc(0), name).text;
  }

  /** Whether a file that some macro depends on has changed since it was read. */
  hasStaleDependency() {
    return [...this.#hashes].some(([file, hash]) => hashOf(file) !== hash);
  }

  /**
   * Looks at the disk again, and gives the files whose text has changed for the checker. Those
   * without macros are among them, since a module that they import may have come to offer some.
   */
  refresh() {
    const old = this.#views;
    this.#views = new Map();
    this.#hashes.clear();
    return [...old.keys()].filter((file) => old.get(file)?.text !== this.viewOf(file)?.text);
  }
}

module.exports = { Sources, isDeclaration };
