// The disk as a type checker should see it. A file with macros has a view, which is made when the
// file is first asked for and kept until `refresh`. Every other file is left to the checker.
'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { decode, readIfPresent } = require('../files/decode.js');
const { isSource } = require('../files/kinds.js');
const { analyze } = require('../index.js');
const { Candidates } = require('./candidates.js');
const { Lines } = require('./lines.js');
const { isManifest, manifestForChecker, sourceName } = require('./names.js');
const { Projects } = require('./projects.js');
const { analyzeAnyModule } = require('./shared.js');
const { View } = require('./view.js');

/** @import { Analysis } from '../analysis/types.js' */
/** @import { Origin } from '../files/screening.js' */

/** @param {string} file */
const isDeclaration = (file) => /\.d\.(?:[cm]|[^.\\/]+\.)?ts$/i.test(file);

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

/** @type {(text: string, origin: Origin) => View} */
const viewToRun = (text, origin) =>
  new View(origin.filename, text, analyze(text, { ...origin, checking: false }), []);

/** Its methods take a file's own name, or the one that the checker has for it. */
class Sources {
  projects = new Projects();
  /** @type {Map<string, View | undefined>} */
  #views = new Map();
  /** @type {Map<string, string>} */
  #hashes = new Map();
  #candidates = new Candidates();

  /** @param {import('./projects.js').Configuration} project */
  addProject(project) {
    const hasCodeToRun = this.projects.mayEmitCode;
    this.projects.add(project);
    if (this.projects.mayEmitCode && !hasCodeToRun) this.#views.clear();
  }

  /** Those made so far. */
  get views() {
    return [...this.#views.values()].filter((view) => view !== undefined);
  }

  /** @param {string} name */
  viewOf(name) {
    const file = this.#sourceFileOf(name);
    if (!file) return undefined;
    if (!this.#views.has(file)) this.#views.set(file, this.#open(file));
    return this.#views.get(file);
  }

  /**
   * Whether a file has a view, which is not made yet.
   * @param {string} name
   */
  hasMacros(name) {
    const file = this.#sourceFileOf(name);
    if (!file || this.#views.has(file)) return Boolean(file && this.#views.get(file));
    return this.#candidates.hasMacros({ filename: file, resolve: this.projects.resolver });
  }

  /**
   * Has other threads find out which of some files have macros, since all will be asked for.
   * @param {readonly string[]} names
   */
  expect(names) {
    const needsAlias = this.projects.testForAliasedMacros();
    const resolve = this.projects.resolver;
    for (const file of names.map((name) => this.#sourceFileOf(name)))
      if (file && !this.#views.has(file))
        this.#candidates.expect({ filename: file, resolve }, needsAlias);
  }

  /** @param {string} name */
  #sourceFileOf(name) {
    return isSource(name) && !isDeclaration(name) ? path.resolve(this.fileOf(name)) : undefined;
  }

  /** @param {string} file */
  #open(file) {
    const origin = { filename: file, resolve: this.projects.resolver };
    const decoded = this.#candidates.take(origin);
    if (!decoded) return undefined;
    const { text, fault } = decoded;
    const { analysis, mask } = analyzeAnyModule(text, origin);
    for (const diagnostic of fault?.diagnostics ?? []) {
      const start = new Lines(text).offsetOf(diagnostic.line - 1, diagnostic.column - 1);
      analysis.diagnostics.push({ ...diagnostic, start, end: start });
    }
    let toRun;
    if (mask) toRun = new PortableView(text, origin, analysis);
    else if (analysis.isForChecker && this.projects.mayEmitCode) toRun = viewToRun(text, origin);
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
    this.#candidates = new Candidates();
    return [...old.keys()].filter((file) => old.get(file)?.text !== this.viewOf(file)?.text);
  }
}

module.exports = { Sources, isDeclaration };
