// The controls that walk through an expansion, and what they light in the source.

import { chainOf, ownUseOf } from '../chain.js';
import { byId } from '../dom.js';
import { highlight, reveal } from '../editor/highlights.js';
import { rangeOf } from '../editor/index.js';
import { isEdited } from '../program.js';
import { Card } from './card.js';
import { findFolds, stopsOf, subjectOf } from './stops.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Place, TraceStep } from '../../../js/index.js' */
/** @import { Fold, Stop } from './stops.js' */

/**
 * Steps keep their numbers, folded or not, since the hygiene marks refer to them.
 * @param {Stop | null} stop
 * @param {number} total
 */
function labelOf(stop, total) {
  if (!stop) return total === 0 ? 'No steps' : 'Step through';
  const { from, to } = stop;
  return to - from > 1 ? `Steps ${from + 1}–${to} of ${total}` : `Step ${to} of ${total}`;
}

export class Stepper {
  /** @type {TraceStep[]} */
  #steps = [];
  #folds = findFolds([]);
  #stops = stopsOf([]);
  /** @type {number | null} Among the stops, or null when not stepping. */
  #position = null;
  #slider = byId('slider', HTMLInputElement);
  #marks = byId('marks', HTMLInputElement);
  #card = new Card(
    (index) => this.#visit(index),
    (fold) => this.#toggle(fold),
  );

  /**
   * @param {EditorView} source
   * @param {() => void} onMove
   */
  constructor(source, onMove) {
    this.source = source;
    this.onMove = onMove;
    /** @type {(id: string, target: () => number | null) => void} */
    const moveOn = (id, target) =>
      byId(id).addEventListener('click', () => {
        if (byId(id).ariaDisabled !== 'true') this.#moveTo(target());
      });
    moveOn('next', () => (this.#position ?? 0) + 1);
    moveOn('previous', () => (this.#position ?? this.#stops.length) - 1);
    moveOn('finish', () => null);
    byId('finish').addEventListener('click', () => byId('next').focus());
    this.#slider.addEventListener('input', () => this.#moveTo(this.#slider.valueAsNumber));
    this.#marks.addEventListener('change', onMove);
    this.#render();
  }

  /** Null when not stepping. */
  get stop() {
    return this.#position === null ? null : this.#stops[this.#position];
  }

  get showsMarks() {
    return this.#marks.checked;
  }

  /** @param {TraceStep[]} steps */
  reset(steps) {
    this.#steps = steps;
    this.#folds = findFolds(steps);
    this.#stops = stopsOf(this.#folds);
    this.#position = null;
    this.#render();
  }

  /** @param {number | null} position */
  #moveTo(position) {
    const isStarting = this.#position === null;
    this.#position = position;
    this.#render();
    if (isStarting) byId('panes').scrollIntoView();
    this.onMove();
  }

  /** @param {number} index */
  #moveToStep(index) {
    this.#moveTo(this.#stops.findIndex(({ to }) => to > index));
  }

  /** @param {number} index */
  #visit(index) {
    this.#moveToStep(index);
    // The link that had the focus is gone.
    byId('next').focus({ preventScroll: true });
  }

  /** @param {Fold} fold */
  #toggle(fold) {
    const { from } = /** @type {Stop} */ (this.stop);
    fold.isOpen = !fold.isOpen;
    this.#stops = stopsOf(this.#folds);
    this.#moveToStep(from);
    byId('fold').focus({ preventScroll: true });
  }

  #render() {
    const position = this.#position;
    const last = this.#stops.length - 1;
    const label = labelOf(this.stop, this.#steps.length);

    // Not `disabled`, which would drop the focus.
    byId('previous').ariaDisabled = String(last === 0 || position === 0);
    byId('next').ariaDisabled = String(last === 0 || position === last);
    byId('panes').classList.toggle('stepping', position !== null);
    byId('finish').hidden = byId('marks-label').hidden = position === null;
    byId('position').textContent = label;

    this.#slider.disabled = last === 0;
    this.#slider.max = String(last);
    this.#slider.valueAsNumber = position ?? last;
    this.#slider.ariaValueText = label;
    this.#slider.style.setProperty('--done', `${last && (100 * (position ?? last)) / last}%`);

    this.#card.show(this.#steps, this.stop);
    this.#lightSource(this.stop && subjectOf(this.stop));
  }

  /** @param {number | null} subject */
  #lightSource(subject) {
    const steps = this.#steps;
    const chain = subject === null ? [] : chainOf(steps, subject);
    // A package's use cannot be lit, so the nearest one in the source stands for it.
    const use = chain.map((index) => steps[index].use).findLast(({ file }) => isEdited(file));
    const own = use && steps[ownUseOf(steps, chain)].use;
    const lit = [
      this.#light('rule', subject === null ? undefined : steps[subject].rule.place),
      this.#light('own-use', own === use ? undefined : own),
      this.#light('use', use),
    ];
    reveal(this.source, ...lit.filter((range) => range !== null));
  }

  /**
   * @param {'rule' | 'use' | 'own-use'} kind
   * @param {Place | undefined} place
   */
  #light(kind, place) {
    const range = place && isEdited(place.file) ? rangeOf(this.source, place) : null;
    highlight(this.source, kind, range);
    return range;
  }
}
