// The files as the editor has them, and a view of each that has macros.
//
// A view is made when it is asked for, and kept until its file or a dependency changes. Work that
// nobody waits for is put off until the typing pauses: closed users of a macro, runaway uses, and
// the expansion that a forecast stands in for.
'use strict';

const { EventEmitter } = require('node:events');
const path = require('node:path');
const { inspect } = require('../analysis/index.js');
const { sourceName } = require('../checking/names.js');
const { hasTemplates, withMasks } = require('../checking/shared.js');
const { View } = require('../checking/view.js');
const { decode, readIfPresent } = require('../files/decode.js');
const { isInstalled, offersMacros } = require('../files/kinds.js');
const { Disk, isEditable, mayHaveMacros, realPath } = require('./disk.js');
const { forecast } = require('./forecast.js');
const { Runaways } = require('./runaways.js');

/** @import { Inquiry } from '../analysis/index.js' */

/**
 * @typedef {object} Entry
 * @property {View} [view]
 * @property {View} [exact] The last that was no forecast.
 * @property {string[]} dependencies
 * @property {boolean} offersMacros
 * @property {'nothing' | 'text' | 'macros'} stale What has changed since it was made.
 */

const MACRO_TIMEOUT_MS = 1000;
const PAUSE_MS = 700;
const OWN_CODE = path.join(__dirname, '..') + path.sep;

/** A change to one may change what any specifier means. */
const MANIFEST = /^(?:package(?:-lock)?\.json|(?:pnpm-lock\.yaml|yarn\.lock|bun\.lock))$/;

/** @param {string} file */
function readText(file) {
  const bytes = readIfPresent(file);
  return bytes ? decode(bytes, file).text : undefined;
}

/**
 * It emits `stale` with each file whose view may have changed, and whether its own text has.
 * @extends {EventEmitter<{ stale: [file: string, isOwnText: boolean], found: [file: string] }>}
 */
class Workspace extends EventEmitter {
  macroTimeout = MACRO_TIMEOUT_MS;
  /** @type {Map<string, { text: string, real: string, isSaved?: boolean }>} */
  #open = new Map();
  /** @type {Map<string, Entry>} */
  #entries = new Map();
  /** @type {Set<string>} The files to analyse afresh at the next pause. */
  #postponed = new Set();
  /** @type {Map<string, Runaways>} Only of the files that have any. */
  #stalled = new Map();
  #isInModules = false;
  /** @type {Set<string>} The kinds of request since the last edit. */
  #asked = new Set();
  #awaitedAnswers = 0;
  #pause = setTimeout(() => this.#awaitedAnswers === 0 && this.settle(), PAUSE_MS).unref();
  #disk = new Disk((file) => this.changedOnDisk(file));

  /**
   * Makes the source files under a folder part of `files`.
   * @param {string} folder
   */
  include(folder) {
    for (const file of this.#disk.search(folder)) this.emit('found', file);
  }

  /** All that may have macros, but not those of packages. */
  get files() {
    const known = [...this.#disk.files, ...this.#open.keys(), ...this.#entries.keys()];
    return [...new Set(known)].filter((file) => mayHaveMacros(file) && isEditable(file));
  }

  /**
   * Whether a file is part of sweet-rs and not of the project. A linked copy has a `tsconfig.json`,
   * and a checker that is shown a bundled macro loads all that it lists.
   * @param {string} file
   */
  isOfSweet(file) {
    return file.startsWith(OWN_CODE) && !this.#disk.files.has(__filename);
  }

  /** Those made so far. */
  get views() {
    return [...this.#entries.values()].flatMap(({ view }) => view ?? []);
  }

  /**
   * @param {string} file
   * @param {string | undefined} text What the editor has, or nothing if it has closed the file.
   */
  edit(file, text) {
    const before = this.#open.get(file);
    if (before?.text === text) return;
    this.#asked.clear();
    if (text === undefined) this.#open.delete(file);
    else this.#open.set(file, { text, real: before?.real ?? realPath(file) });
    // Opening or closing a saved file changes nothing.
    const isEdit = before && text !== undefined;
    if (isEdit || (text ?? before?.text) !== readText(file)) this.#changed(file);
    else if (this.#postponed.has(file)) this.#outdate(file, 'macros');
  }

  /** @param {string} file */
  changedOnDisk(file) {
    const open = this.#open.get(file);
    if (MANIFEST.test(path.basename(file))) this.#outdateAll();
    else if (!open) this.#changed(file);
    else {
      open.isSaved = undefined;
      // A macro's own code reads the disk, and a save is the way to try a runaway again.
      this.#outdateUsers(file);
      if (this.#stalled.has(file)) this.#postpone(file);
    }
  }

  /** @param {string} file */
  #changed(file) {
    const entry = this.#entries.get(file);
    this.#pause.refresh();
    this.#outdateUsers(file);
    if (!mayHaveMacros(file)) return;
    this.#outdate(file, 'text');
    // No file depends on a module in which it found no macros, or that it did not find.
    if (!entry?.offersMacros && offersMacros(file, this.sourceOf(file))) this.#outdateAll();
  }

  /** @param {string} file */
  #outdateUsers(file) {
    const real = this.#open.get(file)?.real ?? realPath(file);
    for (const [user, { dependencies }] of this.#entries) {
      if (!dependencies.includes(real) && !dependencies.includes(file)) continue;
      if (this.#open.has(user)) this.#outdate(user, 'macros');
      if (!this.#open.has(user) || this.#stalled.has(user)) this.#postpone(user);
    }
  }

  #outdateAll() {
    for (const file of this.#entries.keys()) this.#outdate(file, 'macros');
  }

  /** @type {(file: string, what: Entry['stale']) => void} */
  #outdate(file, what) {
    const entry = this.#entries.get(file);
    if (entry && entry.stale !== 'macros') entry.stale = what;
    this.emit('stale', file, what === 'text');
  }

  /** @param {string} file */
  #postpone(file) {
    this.#postponed.add(file);
    this.#pause.refresh();
  }

  /**
   * Waiting for the first answer of each kind after an edit is no pause. Gives a function to call
   * when the request that starts now is answered.
   * @param {string} kind
   */
  attend(kind) {
    if (this.#asked.has(kind)) return () => {};
    this.#asked.add(kind);
    this.#awaitedAnswers++;
    return () => {
      this.#awaitedAnswers--;
      this.#pause.refresh();
    };
  }

  /** Puts nothing off any longer. */
  settle() {
    for (const file of this.#postponed) {
      this.#postponed.delete(file);
      if (this.#stalled.delete(file)) this.#outdateUsers(file);
      this.#outdate(file, 'macros');
    }
  }

  /**
   * The user's name for a file that a checker names.
   * @param {string} name
   */
  fileOf(name) {
    return path.resolve(sourceName(name));
  }

  /** @param {string} name */
  sourceOf(name) {
    const file = this.fileOf(name);
    return this.#open.get(file)?.text ?? readText(file) ?? '';
  }

  /**
   * Nothing for a file without macros.
   * @param {string} name
   */
  viewOf(name) {
    if (!mayHaveMacros(name)) return undefined;
    const file = this.fileOf(name);
    const entry = this.#entries.get(file);
    return (entry?.stale === 'nothing' ? entry : this.#renew(file))?.view;
  }

  /**
   * The latest view, if nothing but the file's own text has changed since. It runs no macro.
   * @param {string} file
   */
  lastViewOf(file) {
    const entry = this.#entries.get(file);
    return entry?.stale === 'macros' ? undefined : entry?.view;
  }

  /** @type {(file: string) => Entry | undefined} */
  #renew(file) {
    const source = this.#open.get(file)?.text ?? readText(file);
    if (source === undefined) return void this.#entries.delete(file);
    const offers = offersMacros(file, source);
    const foreseen = this.#foresee(file, source);
    if (foreseen) return foreseen;
    const { analysis, dependencies, runaways } =
      offers || !isInstalled(file)
        ? this.#inspectWithModules(file, source)
        : { analysis: undefined, dependencies: [], runaways: [] };
    const before = this.#stalled.get(file) ?? new Runaways();
    const after = analysis && before.after(file, source, analysis, runaways);
    if (after && !after.isEmpty) this.#stalled.set(file, after);
    else this.#stalled.delete(file);
    if (before.areAffectedBy(source)) this.#postpone(file);
    /** @type {Entry} */
    const entry = {
      view: analysis && new View(file, source, analysis, []),
      dependencies,
      offersMacros: offers,
      stale: 'nothing',
    };
    entry.exact = entry.view;
    this.#entries.set(file, entry);
    if (analysis) for (const each of [file, ...dependencies]) this.#disk.watch(path.dirname(each));
    return entry;
  }

  /** @type {(file: string, source: string) => Entry | undefined} */
  #foresee(file, source) {
    const entry = this.#entries.get(file);
    if (entry?.stale !== 'text' || !entry.exact || !this.#open.has(file)) return undefined;
    const view = forecast(
      entry.exact,
      source,
      (text, skipped) => this.inspect(file, text, { skipped }).analysis,
    );
    if (!view) return undefined;
    this.#postpone(file);
    return Object.assign(entry, { view, stale: 'nothing' });
  }

  /**
   * A runaway in a macro module stalls each file that imports it, until the module's own view has
   * found it.
   * @type {(file: string, source: string) => ReturnType<Workspace['inspect']>}
   */
  #inspectWithModules(file, source) {
    const first = this.inspect(file, source);
    if (!first.analysis || this.#isInModules) return first;
    const known = this.#stalled.size;
    this.#isInModules = true;
    try {
      for (const module of first.dependencies.filter(isEditable)) this.viewOf(module);
    } finally {
      this.#isInModules = false;
    }
    return this.#stalled.size > known ? this.inspect(file, source) : first;
  }

  /**
   * Analyses some text as if the file had it.
   * @param {string} file
   * @param {string} source
   * @param {Partial<Omit<Inquiry, 'files'>>} [inquiry]
   */
  inspect(file, source, { probe, skipped = [], isChecking = true } = {}) {
    // A checker needs its own name for a `.sjs` file, even where no macro comes from it.
    const passThrough = !/\.sjs['"]/.test(source) && !hasTemplates(file, source);
    const options = { filename: file, macroTimeout: this.macroTimeout, passThrough };
    const runaways = this.#stalled.get(file)?.in(source) ?? [];
    const files = this.#unsavedBeside(file);
    const inquiry = { files, probe, isChecking, skipped: [...skipped, ...runaways] };
    return withMasks(source, file, (text) => inspect(text, options, inquiry));
  }

  /** @param {string} file */
  #unsavedBeside(file) {
    /** @type {Record<string, string>} */
    const files = {};
    for (const [other, open] of this.#open) {
      if (other === file || (open.isSaved ??= open.text === readText(other))) continue;
      files[other] = files[open.real] = open.text.toWellFormed();
    }
    for (const [other, runaways] of this.#stalled)
      if (other !== file)
        files[realPath(other)] = runaways.removedFrom(this.sourceOf(other)).toWellFormed();
    return files;
  }
}

module.exports = { Workspace };
