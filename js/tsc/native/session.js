// A running TypeScript 7 that reads expansions. It keeps what it has read, so it serves one check.
'use strict';

const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { checkedName } = require('../../checking/names.js');
const { Sources } = require('../../checking/sources.js');
const { Inputs, namesIn } = require('./inputs.js');

/** @import { Disk, Project, ServerFS } from './types.js' */

/** As for an editor, the API would read a reference's sources in place of its declarations. */
const AS_TSC = { noEmitOnError: false, disableSourceOfProjectReferenceRedirect: true };

class Session {
  inputs = new Inputs();

  #root;
  /** @type {{ added: Map<string, string>, files: Set<string>, written: Map<string, string> } | undefined} */
  #reading;

  /**
   * @param {string} root The folder of the package.
   * @param {Sources} [checked] Those of another session, of which this one reads the code to run.
   */
  constructor(root, checked) {
    this.#root = root;
    this.sources = checked ?? new Sources();
    const load = createRequire(path.join(root, 'package.json'));
    const { name } = load('./package.json');
    /** @type {typeof import('typescript-7/sync', { with: { 'resolution-mode': 'import' } })} */
    this.typescript = load(`${name}/sync`);
    /** @type {ServerFS} */
    const serverFS = load(`${name}/fs`).serverFS;
    const files = checked ? this.#diskToRun(serverFS) : this.#diskToCheck(serverFS);
    this.api = new this.typescript.API({ cwd: process.cwd(), fs: files });
  }

  /**
   * @param {ServerFS} serverFS
   * @returns {Disk}
   */
  #diskToCheck(serverFS) {
    /** @type {ServerFS['useOS']} */
    const useOS = serverFS.useOS;
    const { sources, inputs } = this;
    /** @type {(place: string) => ServerFS['useOS']} */
    const lookFor = (place) => {
      inputs.noteIfAbsent(place);
      return useOS;
    };
    return {
      readFile: (file) => this.#reading?.added.get(file) ?? this.#read(file) ?? useOS,
      fileExists: (file) =>
        this.#reading?.added.has(file) || sources.fileOf(file) !== file || lookFor(file),
      realpath: (file) => this.#realNameOf(file) ?? useOS,
      getAccessibleEntries: (folder) => this.#entriesOf(folder) ?? useOS,
      directoryExists: lookFor,
      stat: useOS,
      writeFile: (file, text) => void this.#reading?.written.set(file, text),
      removeFile: serverFS.noop,
    };
  }

  /**
   * Each callback holds TypeScript up, and the check has noted what it depends on.
   * @param {ServerFS} serverFS
   * @returns {Disk}
   */
  #diskToRun(serverFS) {
    /** @type {ServerFS['useOS']} */
    const useOS = serverFS.useOS;
    const { sources } = this;
    const renames = sources.views.some(({ file }) => checkedName(file) !== file);
    return {
      readFile: (file) => sources.viewOf(file)?.toRun?.text ?? sources.read(file) ?? useOS,
      fileExists: renames ? (file) => sources.fileOf(file) !== file || useOS : useOS,
      realpath: renames ? (file) => this.#realNameOf(file) ?? useOS : useOS,
      getAccessibleEntries: (folder) => this.#entriesOf(folder) ?? useOS,
      directoryExists: useOS,
      stat: useOS,
      writeFile: serverFS.noop,
      removeFile: serverFS.noop,
    };
  }

  /** @param {Pick<Project, 'fileNames' | 'options' | 'projectReferences'>} project */
  programOf({ fileNames, options, projectReferences }) {
    return this.api.createProgram(fileNames, { ...options, ...AS_TSC }, { projectReferences });
  }

  /** @param {readonly string[]} names The files that are about to be read. */
  expect(names) {
    for (const name of names) this.inputs.note(this.sources.fileOf(name));
    this.sources.expect(names);
  }

  /** One in which macros have not been told that they are checked. */
  forRunning() {
    return new Session(this.#root, this.sources);
  }

  /**
   * Does some work with files that are not on the disk. Gives the others that it has read,
   * sorted since threads have read them, and the texts that it would have written.
   * @template Result
   * @param {Map<string, string>} added Their texts.
   * @param {() => Result} work
   */
  readingAlso(added, work) {
    const { files, written } = (this.#reading = { added, files: new Set(), written: new Map() });
    try {
      return { result: work(), files: [...files].sort(), written };
    } finally {
      this.#reading = undefined;
    }
  }

  /** @param {string} name */
  #read(name) {
    this.#reading?.files.add(name);
    this.inputs.note(this.sources.fileOf(name));
    const text = this.sources.read(name);
    for (const file of this.sources.viewOf(name)?.analysis.dependencies ?? [])
      this.inputs.note(file);
    return text;
  }

  /**
   * Nothing for a file that TypeScript knows by its own name.
   * @param {string} name
   */
  #realNameOf(name) {
    const file = this.sources.fileOf(name);
    return file === name ? undefined : checkedName(fs.realpathSync(file));
  }

  /** @param {string} folder */
  #entriesOf(folder) {
    this.inputs.noteFolder(folder);
    const names = namesIn(folder);
    if (!names.some((name) => name.endsWith('.sjs'))) return undefined;
    /** @param {string} name */
    const statsOf = (name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
    return {
      files: [...new Set(names.filter((name) => statsOf(name)?.isFile()).map(checkedName))],
      directories: names.filter((name) => statsOf(name)?.isDirectory()),
      symlinks: undefined,
    };
  }
}

module.exports = { Session };
