// Which program is open, where it came from, and whether it may be compiled.
//
// Opening a program stores nothing. Only an edit does, and an edit of anything but a draft starts a
// new one. Each entry of the browser's history notes what was open, for Back and for a reload.

import { byId, toast } from './dom.js';
import { Drafts } from './drafts.js';
import { createSourceState } from './editor/index.js';
import { EXAMPLES } from './examples.js';
import { showMenu } from './menu.js';
import { filenameOf, isSameProgram } from './program.js';
import { fromFragment, toFragment } from './share-link.js';

/** @import { EditorState } from '@codemirror/state' */
/** @import { EditorView } from '@codemirror/view' */
/** @import { Draft, Example, Language, Program } from './types.js' */
/** @import { Workbench } from './workbench.js' */

/**
 * A link is untrusted until the visitor agrees, whatever is edited in between.
 * @typedef {{ kind: 'draft', program: Draft }
 *   | { kind: 'example', program: Example }
 *   | { kind: 'link', program: Program, isTrusted: boolean, isEdited?: boolean }
 *   | { kind: 'blank', program: Program, linkProblem?: string }} Opened
 */

const KIND_NAMES = { draft: 'Your draft', example: 'Example', link: 'Shared', blank: 'Empty' };

/** @param {Opened} opened */
const keyOf = ({ program }) => ('key' in program ? program.key : undefined);

export class Desk {
  drafts = new Drafts();
  #languages = [...byId('language').querySelectorAll('input')];
  /** @type {Opened} */
  #opened = { kind: 'blank', program: { source: '', language: 'js' } };
  /** @type {string | undefined} The draft or example that was open last. */
  #lastKey;
  /** @type {Map<string, EditorState>} Of the drafts that were left, with their undo histories. */
  #leftStates = new Map();

  /**
   * @param {EditorView} source
   * @param {Workbench} workbench
   */
  constructor(source, workbench) {
    this.source = source;
    this.workbench = workbench;
  }

  /** Opens the link in the address, or else what this entry of the history had. */
  async openAddress() {
    const { hash } = location;
    const shared = await fromFragment(hash).catch((/** @type {Error} */ error) => error);
    if (hash !== location.hash || !this.#mayLeave()) return;
    if (shared === null) return this.openListed(history.state?.key ?? this.#lastKey);
    if (shared instanceof Error) {
      toast(shared.message);
      const linkProblem = shared.message;
      return this.#open({ kind: 'blank', program: { source: '', language: 'js' }, linkProblem });
    }
    const known = this.#listed().find(({ program }) => isSameProgram(program, shared));
    const isTrusted = history.state?.isTrusted === true;
    this.#open(known ?? { kind: 'link', program: shared, isTrusted });
  }

  /** @param {string | undefined} key Without such an entry, the menu's first is opened. */
  openListed(key) {
    if (!this.#mayLeave()) return this.render();
    const listed = this.#listed();
    this.#open(listed.find((entry) => keyOf(entry) === key) ?? listed[0]);
    this.#noteInHistory();
  }

  openBlank() {
    if (!this.#mayLeave()) return;
    this.#open({ kind: 'blank', program: { source: '', language: this.#program().language } });
    this.#noteInHistory();
  }

  leaveLink() {
    this.#dropLinkEdits();
    this.openListed(this.#lastKey);
  }

  trustLink() {
    if (this.#opened.kind !== 'link') return;
    this.#opened.isTrusted = true;
    if (this.#opened.isEdited) return this.noteEdit();
    history.replaceState({ isTrusted: true }, '');
    this.#update();
  }

  deleteDraft() {
    if (this.#opened.kind !== 'draft' || !confirm('Delete this draft for good?')) return;
    this.drafts.delete(this.#opened.program.key);
    this.openListed(undefined);
  }

  noteEdit() {
    const opened = this.#opened;
    if (opened.kind === 'link' && !opened.isTrusted) {
      opened.isEdited = true;
    } else {
      const earlier = opened.kind === 'draft' ? opened.program : undefined;
      this.#opened = { kind: 'draft', program: this.drafts.save(this.#program(), earlier) };
      this.#noteInHistory();
    }
    this.#update();
  }

  async share() {
    try {
      history.replaceState(history.state, '', await toFragment(this.#program()));
    } catch (error) {
      return toast(/** @type {Error} */ (error).message);
    }
    try {
      await navigator.clipboard.writeText(location.href);
      toast('Link copied');
    } catch {
      toast('The link is in the address bar');
    }
  }

  get hasUnsavedWork() {
    return this.drafts.hasUnsaved || this.#hasLinkEdits();
  }

  render() {
    const opened = this.#opened;
    const linkProblem = opened.kind === 'blank' ? opened.linkProblem : undefined;
    showMenu(this.drafts.all(), keyOf(opened));
    byId('filename').textContent = filenameOf(this.#program().language);
    byId('kind').textContent = KIND_NAMES[opened.kind];
    byId('delete').hidden = opened.kind !== 'draft';
    byId('consent').hidden = this.#isTrusted();
    byId('unsaved').hidden = !this.drafts.hasUnsaved;
    byId('bad-link').hidden = !linkProblem;
    byId('bad-link-reason').textContent = linkProblem ?? '';
  }

  /** @returns {Opened[]} */
  #listed() {
    return [
      ...this.drafts.all().map((program) => /** @type {const} */ ({ kind: 'draft', program })),
      ...EXAMPLES.map((program) => /** @type {const} */ ({ kind: 'example', program })),
    ];
  }

  /** @returns {Program} */
  #program() {
    const language = /** @type {Language} */ (
      this.#languages.find(({ checked }) => checked)?.value
    );
    return { source: this.source.state.doc.toString(), language };
  }

  #isTrusted() {
    return this.#opened.kind !== 'link' || this.#opened.isTrusted;
  }

  #hasLinkEdits() {
    return this.#opened.kind === 'link' && this.#opened.isEdited === true;
  }

  #dropLinkEdits() {
    if (this.#opened.kind === 'link') this.#opened.isEdited = false;
  }

  /** The edits of an untrusted link are stored nowhere, so the visitor is asked. */
  #mayLeave() {
    if (this.#hasLinkEdits() && !confirm('Leave this link, and lose your edits?')) return false;
    this.#dropLinkEdits();
    return true;
  }

  /** @param {Opened} opened */
  #open(opened) {
    const left = this.#opened;
    if (left.kind === 'draft') this.#leftStates.set(left.program.key, this.source.state);
    this.#opened = opened;
    for (const input of this.#languages) input.checked = input.value === opened.program.language;
    this.source.setState(this.#stateOf(opened));
    this.workbench.clear();
    this.#update();
  }

  /**
   * A draft goes on where it was left, unless another tab has edited it since.
   * @param {Opened} opened
   */
  #stateOf({ kind, program }) {
    const state = kind === 'draft' ? this.#leftStates.get(program.key) : undefined;
    if (state?.doc.toString() === program.source) return state;
    return createSourceState(program.source, () => this.noteEdit());
  }

  #update() {
    this.#lastKey = keyOf(this.#opened) ?? this.#lastKey;
    this.render();
    if (this.#isTrusted()) this.workbench.compile(this.#program());
  }

  /** Also takes a link out of the address, since it no longer says what is open. */
  #noteInHistory() {
    const key = keyOf(this.#opened);
    // Not at every keystroke, which Safari refuses.
    if (location.hash || history.state?.key !== key)
      history.replaceState({ key }, '', location.pathname + location.search);
  }
}
