// What a project's last check read and wrote, so that `--build` and `--incremental` can skip one in
// which nothing has changed. The API reads and writes no build info, so this takes that file's
// place. tsc sees another version in it, and builds afresh.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { readIfPresent } = require('../../files/decode.js');
const { isCurrent } = require('../../run/facts.js');
const { versionOf } = require('./inputs.js');

/** @import { Session } from './session.js' */
/** @import { Project } from './types.js' */

const VERSION = `sweet-tsc ${require('../../../package.json').version}`;

/** Options that do not change the result. */
const INCIDENTAL = { pretty: undefined, watch: undefined, project: undefined };

class Record {
  #session;
  #file;
  #settings;

  /**
   * @param {Session} session
   * @param {Project} project
   * @param {boolean} isBuild
   */
  constructor(session, { options, fileNames, projectReferences }, isBuild) {
    this.#session = session;
    const incremental = isBuild || options.incremental || options.composite;
    this.#file = incremental
      ? session.api.getTsBuildInfoEmitOutputFilePath({ ...options, incremental })
      : undefined;
    this.#settings = JSON.stringify([{ ...options, ...INCIDENTAL }, fileNames, projectReferences]);
  }

  /** @returns {{ settings: string, isClean: boolean, inputs: [string, string][], env?: { [name: string]: string | null }, outputs: string[] } | undefined} */
  #read() {
    try {
      const record = JSON.parse(String(this.#file && readIfPresent(this.#file)));
      // A copy of the project must not take the original's files for its own.
      return record.version === VERSION && record.place === this.#file ? record : undefined;
    } catch {
      return undefined;
    }
  }

  /** If it is, the session learns of the inputs as if it had read them. */
  isUpToDate() {
    const record = this.#read();
    if (!record?.isClean || record.settings !== this.#settings) return false;
    if (record.inputs.some(([file, version]) => versionOf(file) !== version)) return false;
    if (!isCurrent(record.env ?? {})) return false;
    if (!record.outputs.every((file) => fs.existsSync(file))) return false;
    for (const [file] of record.inputs) this.#session.inputs.note(file);
    return true;
  }

  /** The outputs that are still there, and the record itself. */
  get files() {
    const outputs = this.#read()?.outputs;
    return outputs && this.#file
      ? [...outputs, this.#file].filter((file) => fs.existsSync(file))
      : [];
  }

  /** @param {{ files: readonly string[], isClean: boolean, written: string[] }} outcome */
  write({ files, isClean, written }) {
    if (!this.#file) return;
    const { sources, inputs: seen } = this.#session;
    seen.noteWritten(this.#file);
    const read = new Set([
      ...files.flatMap((file) => [
        sources.fileOf(file),
        ...(sources.viewOf(file)?.analysis.dependencies ?? []),
      ]),
      ...seen.besidesSources,
    ]);
    const inputs = [...read].map((file) => [file, seen.versions.get(file) ?? versionOf(file)]);
    const record = {
      version: VERSION,
      place: this.#file,
      settings: this.#settings,
      isClean,
      inputs,
      env: Object.assign({}, ...files.map((file) => sources.viewOf(file)?.analysis.env)),
      outputs: written,
    };
    fs.mkdirSync(path.dirname(this.#file), { recursive: true });
    fs.writeFileSync(this.#file, JSON.stringify(record));
  }
}

module.exports = { Record };
