// The console on the page: what macros logged in the latest compile, then what the latest run did.

import { byId, element } from '../dom.js';
import { offsetOf, select } from '../editor/index.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Line, Position, RunState } from '../types.js' */

const SILENT = 'The program ran to its end without logging.';

export class ConsolePanel {
  #list = byId('console');
  /** @type {HTMLElement[]} */
  #macroRows = [];
  /** @type {HTMLElement[]} */
  #runRows = [];
  #silentNotice = element('div', 'notice', SILENT);
  #scrollRequest = 0;

  /** @param {EditorView} source */
  constructor(source) {
    this.source = source;
  }

  /** @param {Line} line */
  addFromMacro({ level, text }) {
    const row = element('div', level, element('span', 'aside', 'while compiling'), text);
    const last = this.#macroRows.at(-1);
    if (last) last.after(row);
    else this.#list.prepend(row);
    this.#macroRows.push(row);
    this.#scrollTo(row);
  }

  /**
   * @param {Line} line
   * @param {(Position & { file: string })[]} [places] In the source.
   */
  addFromRun({ level, text }, places = []) {
    const onePerLine = new Map(places.map((place) => [place.line, place]));
    const links = Array.from(onePerLine.values(), (place) => this.#linkTo(place));
    const row = element('div', level, ...links, text);
    // The report of a rejection may come after the program's end.
    this.#silentNotice.remove();
    this.#list.append(row);
    this.#runRows.push(row);
    this.#scrollTo(row);
  }

  /** @param {RunState} state */
  showState(state) {
    byId('run-state').textContent = state;
    if (state === 'finished' && this.#runRows.length === 0) this.#list.append(this.#silentNotice);
    else this.#silentNotice.remove();
  }

  clearMacros() {
    for (const row of this.#macroRows.splice(0)) row.remove();
  }

  clearRun() {
    for (const row of this.#runRows.splice(0)) row.remove();
    this.showState('');
  }

  reveal() {
    this.#list.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }

  /** @param {Position & { file: string }} place */
  #linkTo({ file, line, column }) {
    const link = element('button', 'aside', `${file}:${line}`);
    link.addEventListener('click', () => {
      const offset = offsetOf(this.source, line, column);
      select(this.source, { from: offset, to: offset });
    });
    return link;
  }

  /**
   * Once a frame, since measuring after each of a thousand lines would stall the page.
   * @param {HTMLElement} row
   */
  #scrollTo(row) {
    cancelAnimationFrame(this.#scrollRequest);
    this.#scrollRequest = requestAnimationFrame(() => {
      this.#list.scrollTop = row.offsetTop;
    });
  }
}
