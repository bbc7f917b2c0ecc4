// The controls that walk through an expansion, and the card that describes the latest step.

import { byId, element } from '../dom.js';
import { highlight, reveal } from '../editor/highlights.js';
import { rangeOf } from '../editor/index.js';
import { isEdited } from '../program.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Place, TraceStep } from '../../../js/index.js' */

/** @param {TraceStep} step */
function describe({ macro, rule, bindings, result }) {
  /** @type {(term: string, text: string, className?: string) => HTMLElement[]} */
  const row = (term, text, className = '') => [
    element('dt', className, term),
    element('dd', '', text),
  ];
  return [
    ...row('Macro', macro),
    ...(rule.pattern ? row('Rule', rule.pattern) : []),
    ...Object.entries(bindings).flatMap(([name, text]) => row(name, text, 'variable')),
    ...row('Result', result),
  ];
}

export class Stepper {
  /** @type {TraceStep[]} */
  #steps = [];
  /** @type {number | null} How many expansions have been made, or null when not stepping. */
  position = null;
  #slider = byId('slider', HTMLInputElement);
  #marks = byId('marks', HTMLInputElement);

  /**
   * @param {EditorView} source
   * @param {() => void} onMove
   */
  constructor(source, onMove) {
    this.source = source;
    const moveTo = (/** @type {number | null} */ position) => {
      const isStarting = this.position === null;
      this.position = position;
      this.#render();
      if (isStarting) byId('panes').scrollIntoView();
      onMove();
    };
    /** @type {(id: string, target: () => number | null) => void} */
    const moveOn = (id, target) =>
      byId(id).addEventListener('click', () => {
        if (byId(id).ariaDisabled !== 'true') moveTo(target());
      });
    moveOn('next', () => (this.position ?? 0) + 1);
    moveOn('previous', () => (this.position === null ? this.#steps.length : this.position - 1));
    moveOn('finish', () => null);
    byId('finish').addEventListener('click', () => byId('next').focus());
    this.#slider.addEventListener('input', () => moveTo(this.#slider.valueAsNumber));
    this.#marks.addEventListener('change', onMove);
    this.#render();
  }

  get showsMarks() {
    return this.#marks.checked;
  }

  /** @param {TraceStep[]} steps */
  reset(steps) {
    this.#steps = steps;
    this.position = null;
    this.#render();
  }

  #render() {
    const { position } = this;
    const total = this.#steps.length;
    const step = position ? this.#steps[position - 1] : undefined;

    // Not `disabled`, which would drop the focus.
    byId('previous').ariaDisabled = String(total === 0 || position === 0);
    byId('next').ariaDisabled = String(total === 0 || position === total);
    byId('panes').classList.toggle('stepping', position !== null);
    byId('finish').hidden = byId('marks-label').hidden = position === null;
    const invitation = total === 0 ? 'No steps' : 'Step through';
    byId('position').textContent = position === null ? invitation : `Step ${position} of ${total}`;

    this.#slider.disabled = total === 0;
    this.#slider.max = String(total);
    this.#slider.valueAsNumber = position ?? total;
    this.#slider.style.setProperty('--done', `${total && (100 * (position ?? total)) / total}%`);

    byId('step').hidden = !step;
    byId('step').replaceChildren(...(step ? describe(step) : []));
    const lit = [this.#light('rule', step?.rule.place), this.#light('use', step?.use)];
    reveal(this.source, ...lit.filter((range) => range !== null));
  }

  /**
   * @param {'rule' | 'use'} kind
   * @param {Place | undefined} place
   */
  #light(kind, place) {
    const range = place && isEdited(place.file) ? rangeOf(this.source, place) : null;
    highlight(this.source, kind, range);
    return range;
  }
}
