// Shows one project's language service the projections, and keeps the workspace told of edits.
'use strict';

const path = require('node:path');
const { inspect } = require('node:util');
const { Mapper } = require('../editor/mapper.js');
const { difference } = require('../editor/spans.js');
const { resolveMacroModules } = require('./sjs.js');

/** @import * as ts from 'typescript' */
/** @import { Service } from '../editor/index.js' */
/** @import { Projection } from '../editor/projection.js' */
/** @import { Span } from '../editor/types.js' */

/** @type {Map<string, string>} The version of each open file that the workspace has. */
const opened = new Map();
/** @type {Map<string, string>} tsserver's version of each closed file, when it was last read. */
const closed = new Map();
/** @type {Map<string, Snapshot>} The last that was shown for each file. */
const snapshots = new Map();
let versions = 0;

/** @param {ts.TextSpan} span */
const spanOf = ({ start, length }) => ({ start, end: start + length });

/** @param {Span} span */
const textSpanOf = ({ start, end }) => ({ start, length: end - start });

/** @param {string} file */
const nameOf = (file) => file.replaceAll(path.sep, '/');

/** @implements {ts.IScriptSnapshot} */
class Snapshot {
  version = `sweet-${++versions}`;

  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }

  /** @type {ts.IScriptSnapshot['getText']} */
  getText(start, end) {
    return this.text.slice(start, end);
  }

  getLength() {
    return this.text.length;
  }

  /** @type {ts.IScriptSnapshot['getChangeRange']} */
  getChangeRange(old) {
    if (!(old instanceof Snapshot)) return undefined;
    const edit = difference(old.text, this.text);
    return { span: textSpanOf(edit), newLength: edit.text.length };
  }
}

class Host {
  /** @type {Map<string, Projection>} What stands in for some files, for one request. */
  #drafts = new Map();
  #isServing = false;

  /**
   * @param {typeof ts} typescript
   * @param {ts.server.PluginCreateInfo} info
   * @param {Service} service
   */
  constructor(typescript, { project, languageService, languageServiceHost }, service) {
    this.typescript = typescript;
    /** @type {ts.server.Project & { markAsDirty(): void }} */
    this.project = /** @type {any} */ (project);
    /** The language service that reads projections. */
    this.inner = languageService;
    this.service = service;
    this.workspace = service.workspace;
    this.mapper = new Mapper(this.workspace, (file) => this.projectionOf(file));
    this.#showProjections(languageServiceHost);
    resolveMacroModules(typescript, languageServiceHost);

    /** @type {(file: string, isOwnText: boolean) => void} */
    const onStale = (file, isOwnText) => {
      if (project.isClosed()) return void this.workspace.off('stale', onStale);
      // tsserver sees to a file whose own text has changed.
      if (isOwnText && opened.has(file)) return;
      if (!project.containsFile(typescript.server.toNormalizedPath(file))) return;
      this.project.markAsDirty();
      project.refreshDiagnostics();
    };
    this.workspace.setMaxListeners(0).on('stale', onStale);
  }

  /** @param {ts.LanguageServiceHost} host */
  #showProjections(host) {
    const { getScriptSnapshot, getScriptVersion } = host;
    /** @param {string} name */
    const shown = (name) => {
      const file = path.resolve(name);
      this.#hear(file, getScriptVersion.call(host, name));
      const text = this.#textOf(file);
      if (text === undefined) snapshots.delete(file);
      else if (snapshots.get(file)?.text !== text) snapshots.set(file, new Snapshot(text));
      return snapshots.get(file);
    };
    host.getScriptVersion = (name) => shown(name)?.version ?? getScriptVersion.call(host, name);
    host.getScriptSnapshot = (name) => {
      // This also makes the file part of the project.
      const own = getScriptSnapshot.call(host, name);
      return own && (shown(name) ?? own);
    };
    const { updateGraph } = this.project;
    this.project.updateGraph = () => {
      this.#hearOfEdits();
      return updateGraph.call(this.project);
    };
  }

  /**
   * An exception here would fail the opening of a file, and VS Code would restart tsserver for ever.
   * @param {string} file
   */
  #textOf(file) {
    try {
      return this.projectionOf(file)?.text;
    } catch (error) {
      this.project.error(`sweet-rs could not expand ${file}: ${inspect(error)}`);
      return undefined;
    }
  }

  /** @type {(file: string, version: string) => void} */
  #hear(file, version) {
    if (opened.has(file)) return;
    const before = closed.get(file);
    closed.set(file, version);
    if (before !== undefined && before !== version) this.workspace.changedOnDisk(file);
  }

  /** A macro module need not be in the project, so this looks at all that the editor has open. */
  #hearOfEdits() {
    const { projectService } = this.project;
    const gone = new Set(opened.keys());
    for (const key of projectService.openFiles.keys()) {
      const info = projectService.getScriptInfoForPath(key);
      if (!info || !path.isAbsolute(info.fileName)) continue;
      const file = path.resolve(info.fileName);
      gone.delete(file);
      const snapshot = info.getSnapshot();
      const version = info.getLatestVersion();
      if (opened.get(file) === version) continue;
      opened.set(file, version);
      this.workspace.edit(file, snapshot.getText(0, snapshot.getLength()));
    }
    for (const file of gone) {
      opened.delete(file);
      this.workspace.edit(file, undefined);
    }
  }

  /**
   * @template Result
   * @param {string} kind
   * @param {() => Result} request
   */
  serve(kind, request) {
    if (this.#isServing) return request();
    this.#hearOfEdits();
    this.#isServing = true;
    const done = this.workspace.attend(kind);
    try {
      return request();
    } finally {
      done();
      this.#isServing = false;
      if (this.#drafts.size > 0) this.project.markAsDirty();
      this.#drafts.clear();
    }
  }

  /** Lets the workspace find the project's macro modules, which its program need not have. */
  searchProject() {
    if (this.project.projectKind === this.typescript.server.ProjectKind.Configured)
      this.workspace.include(path.resolve(this.project.getCurrentDirectory()));
  }

  /** @param {string} name */
  projectionOf(name) {
    if (!path.isAbsolute(name)) return undefined;
    return this.#drafts.get(path.resolve(name)) ?? this.service.projectionOf(name);
  }

  /** @param {string} name */
  viewOf(name) {
    return path.isAbsolute(name) ? this.workspace.viewOf(name) : undefined;
  }

  /**
   * Until the end of the request.
   * @type {(name: string, projection: Projection | undefined) => void}
   */
  show(name, projection) {
    const file = path.resolve(name);
    if (!projection) return;
    this.#drafts.set(file, projection);
    if (projection.text !== snapshots.get(file)?.text) this.project.markAsDirty();
  }

  /**
   * Where to ask about an offset: nowhere, or at one or several positions.
   * @type {(name: string, offset: number) => number[]}
   */
  positionsOf(name, offset) {
    const draft = this.viewOf(name) && this.service.draftAt(name, offset);
    if (!draft) return [offset];
    if (draft.projection !== this.projectionOf(name)) this.show(name, draft.projection);
    return draft.positions;
  }

  /**
   * The first answer that one of those positions has.
   * @template Answer
   * @param {string} name
   * @param {number} offset
   * @param {(position: number) => Answer | undefined} ask
   */
  first(name, offset, ask) {
    for (const position of this.positionsOf(name, offset)) {
      const answer = ask(position);
      if (answer) return answer;
    }
    return undefined;
  }

  /** @type {(name: string, span: ts.TextSpan) => ts.TextSpan} */
  span(name, span) {
    return textSpanOf(this.mapper.span(name, spanOf(span)));
  }

  /** @type {(name: string, span: ts.TextSpan) => ts.TextSpan | undefined} */
  written(name, span) {
    const written = this.mapper.written(name, spanOf(span));
    return written && textSpanOf(written);
  }

  /** @type {(name: string, span: ts.TextSpan) => ts.TextSpan} */
  cover(name, span) {
    return textSpanOf(this.projectionOf(name)?.cover(spanOf(span)) ?? spanOf(span));
  }

  /**
   * Any answer of plain data, with each span and name in it as the user knows them.
   * @template Answer
   * @param {string} name The file that it is about, unless a part names another.
   * @param {Answer} answer
   * @returns {Answer}
   */
  mapped(name, answer) {
    /** @type {any} */
    const value = answer;
    if (typeof value === 'string') return /** @type {Answer} */ (this.mapper.reword(name, value));
    if (typeof value !== 'object' || value === null) return answer;
    if (Array.isArray(value))
      return /** @type {Answer} */ (value.map((each) => this.mapped(name, each)));
    if ('start' in value && 'length' in value)
      return /** @type {Answer} */ (this.span(name, value));
    const file = value.fileName ?? value.file ?? name;
    const entries = Object.entries(value).map(([key, field]) => [key, this.mapped(file, field)]);
    return Object.fromEntries(entries);
  }
}

module.exports = { Host, nameOf, spanOf, textSpanOf };
