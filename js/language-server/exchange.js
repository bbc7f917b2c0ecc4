// One request of the editor's, with what TypeScript is shown for it.
//
// The protocol counts lines and columns, and the service offsets. This converts on both sides of a
// projection. What is about a file without macros passes as it is.
'use strict';

const { Mapper } = require('../editor/mapper.js');
const { fileOf } = require('./documents.js');
const { Ruler } = require('./ruler.js');

/** @import { CancellationToken, Range, TextEdit } from 'vscode-languageserver' */
/** @import { Projection } from '../editor/projection.js' */
/** @import { Excerpt } from '../editor/types.js' */
/** @import { Shown } from './documents.js' */
/** @import { Server } from './server.js' */

class Exchange {
  #server;
  #token;
  /** @type {Shown | undefined} */
  #shown;
  /** @type {Map<string, Ruler>} */
  #sources = new Map();
  /** @type {Map<string, Ruler>} */
  #texts = new Map();

  /**
   * @param {Server} server
   * @param {string} method
   * @param {any} params
   * @param {CancellationToken} token
   */
  constructor(server, method, params, token) {
    this.#server = server;
    this.#token = token;
    this.method = method;
    this.params = params;
    this.service = server.service;
    this.workspace = server.service.workspace;
    this.settings = server.settings;
    this.connection = server.connection;
    /** The file that the request is about. It is empty for a document that is none. */
    this.file = fileOf((params?.textDocument ?? params?.item)?.uri ?? '') ?? '';
    this.mapper = new Mapper(this.workspace, (file) => this.shown.get(file)?.projection);
  }

  get shown() {
    return (this.#shown ??= this.#server.documents.shown());
  }

  set shown(shown) {
    this.#shown = shown;
    this.#texts.clear();
  }

  /** @param {Iterable<readonly [string, Projection]>} drafts */
  show(drafts) {
    this.shown = this.#server.documents.shown(new Map(drafts));
  }

  get view() {
    return this.workspace.viewOf(this.file);
  }

  get offset() {
    return this.source().offset(this.params.position);
  }

  /** The name of a macro at the request's position. */
  get mention() {
    return this.view && this.service.mentionAt(this.file, this.offset);
  }

  source(file = this.file) {
    const ruler =
      this.#sources.get(file) ??
      new Ruler(this.#shown?.get(file)?.projection?.source ?? this.workspace.sourceOf(file));
    this.#sources.set(file, ruler);
    return ruler;
  }

  /** What TypeScript sees of a file. */
  text(file = this.file) {
    const ruler =
      this.#texts.get(file) ??
      this.shown.get(file)?.ruler ??
      new Ruler(this.workspace.sourceOf(file));
    this.#texts.set(file, ruler);
    return ruler;
  }

  /**
   * Passes the request on, with some of its parameters changed.
   * @param {object} [changes]
   * @returns {Promise<any>}
   */
  async ask(changes) {
    const { typescript } = this.#server;
    if (!typescript) return null;
    const params = this.params && { ...this.params, ...changes };
    if (params) {
      // A part that went to the editor directly would not be mapped.
      delete params.partialResultToken;
      const uri = this.shown.get(this.file)?.uri;
      if (uri && params.textDocument) params.textDocument = { uri };
    }
    return typescript.ask(this.shown, this.method, params, this.#token);
  }

  /** Waits until TypeScript has the questions so far, so that work here can go on beside its own. */
  async sent() {
    await this.#server.typescript?.sent();
  }

  /** Starts over, for an answer that an edit has overtaken. */
  again() {
    return this.#server.answer(this.method, this.params, this.#token);
  }

  /** The positions at which to ask about the request's own: none, one or several. */
  positions() {
    const draft = this.view && this.service.draftAt(this.file, this.offset);
    if (!draft) return [this.params.position];
    this.show([[this.file, draft.projection]]);
    return draft.positions.map((position) => this.text().position(position));
  }

  /** The first answer that one of the positions has. */
  async askAtFirst() {
    for (const position of this.positions()) {
      const answer = await this.ask({ position });
      if (answer) return answer;
    }
    return null;
  }

  /** The answers at all the positions. */
  async askAtAll() {
    const answers = await Promise.all(this.positions().map((position) => this.ask({ position })));
    return answers.flat().filter(Boolean);
  }

  /** @param {string} uri One of TypeScript's. */
  hasMacros(uri) {
    return this.mapper.projectionOf(fileOf(uri) ?? '') !== undefined;
  }

  /** @param {string} file */
  uriOf(file) {
    return this.#server.documents.uriOf(file);
  }

  /** @param {Excerpt} excerpt Of a source. */
  location({ file, start, end }) {
    return { uri: this.uriOf(file), range: this.source(file).range({ start, end }) };
  }

  /**
   * What a macro wrote stands at its use.
   * @param {Range} range One of TypeScript's.
   */
  range(range, file = this.file) {
    if (!this.mapper.projectionOf(file)) return range;
    return this.source(file).range(this.mapper.span(file, this.text(file).span(range)));
  }

  /**
   * Nothing unless the user wrote it.
   * @param {Range} range One of TypeScript's.
   */
  written(range, file = this.file) {
    if (!this.mapper.projectionOf(file)) return range;
    const span = this.mapper.written(file, this.text(file).span(range));
    return span && this.source(file).range(span);
  }

  /** @param {Range} range One of the editor's. */
  cover(range) {
    const projection = this.mapper.projectionOf(this.file);
    return projection ? this.text().range(projection.cover(this.source().span(range))) : range;
  }

  /**
   * @param {TextEdit[]} edits
   * @param {string} [file]
   * @param {'edits' | 'formatting'} [kind]
   */
  edits(edits, file = this.file, kind = 'edits') {
    if (!this.mapper.projectionOf(file))
      return edits.map((edit) => ({ ...edit, newText: this.reword(edit.newText, file) }));
    const spans = edits.map(({ range, newText }) => ({
      ...this.text(file).span(range),
      text: newText,
    }));
    const mapped = this.mapper[kind](file, spans);
    return mapped?.map((edit) => ({ range: this.source(file).range(edit), newText: edit.text }));
  }

  /** @param {string} text */
  reword(text, file = this.file) {
    return this.mapper.reword(file, text);
  }

  /**
   * Any answer, with each range and URI in it as the editor knows them.
   * @param {any} value
   * @returns {any}
   */
  mapped(value, file = this.file) {
    if (Array.isArray(value)) return value.map((each) => this.mapped(each, file));
    if (typeof value !== 'object' || value === null) return value;
    if (value.start?.line !== undefined) return this.range(value, file);
    const uri = value.uri ?? value.targetUri;
    const target = uri === undefined ? file : (fileOf(uri) ?? '');
    const entries = Object.entries(value).map(([key, field]) => {
      if (key === 'uri' || key === 'targetUri')
        return [key, this.hasMacros(uri) ? this.uriOf(target) : uri];
      if (typeof field === 'string') return [key, this.reword(field, target)];
      return [
        key,
        key === 'data' ? field : this.mapped(field, key === 'originSelectionRange' ? file : target),
      ];
    });
    return Object.fromEntries(entries);
  }
}

module.exports = { Exchange };
