// Ranges lit up in an editor. Each kind is set on its own, and goes out when the text changes.

import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

/** @typedef {{ from: number, to: number }} Range */
/** @typedef {'token' | 'use' | 'own-use' | 'rule' | 'change'} Kind */

/** @type {import('@codemirror/state').StateEffectType<{ kind: Kind, range: Range | null }>} */
const setHighlight = StateEffect.define();

export const highlights = StateField.define({
  create: () => Decoration.none,
  update(marks, transaction) {
    if (transaction.docChanged) marks = Decoration.none;
    for (const effect of transaction.effects) {
      if (!effect.is(setHighlight)) continue;
      const { kind, range } = effect.value;
      marks = marks.update({
        filter: (_from, _to, mark) => mark.spec.kind !== kind,
        add:
          range && range.from < range.to
            ? [Decoration.mark({ class: `lit-${kind}`, kind }).range(range.from, range.to)]
            : [],
      });
    }
    return marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/**
 * @param {EditorView} view
 * @param {Kind} kind
 * @param {Range | null} range
 */
export function highlight(view, kind, range) {
  view.dispatch({ effects: setHighlight.of({ kind, range }) });
}

/**
 * How far down the scrolled text a place is. Outside what is drawn, this is an estimate.
 * @param {EditorView} view
 * @param {number} offset
 */
function heightsAt(view, offset) {
  const within = Math.min(offset, view.state.doc.length);
  const drawn = view.coordsAtPos(within);
  const { top, bottom } = drawn ?? view.lineBlockAt(within);
  const shift = view.documentPadding.top - (drawn ? view.documentTop : 0);
  return { top: top + shift, bottom: bottom + shift };
}

/**
 * @param {EditorView} view
 * @param {Range[]} ranges
 */
function scrollTo(view, ranges) {
  const { scrollTop, clientHeight } = view.scrollDOM;
  const places = ranges.flatMap(({ from, to }) => [heightsAt(view, from), heightsAt(view, to)]);
  let { top, bottom } = places[0];
  for (const place of places) {
    const wider = [Math.min(top, place.top), Math.max(bottom, place.bottom)];
    if (wider[1] - wider[0] <= clientHeight) [top, bottom] = wider;
  }
  if (top >= scrollTop && bottom <= scrollTop + clientHeight) return;
  // Above the middle, since what did not fit mostly follows.
  view.scrollDOM.scrollTop = top - (clientHeight - (bottom - top)) / 4;
}

/**
 * Shows the start of the first range, and as much of it and the others as fits. Scrolls the editor
 * alone, where `scrollIntoView` would move a phone's whole page.
 * @param {EditorView} view
 * @param {...Range} ranges
 */
export function reveal(view, ...ranges) {
  if (ranges.length === 0) return;
  scrollTo(view, ranges);
  // Again once the lines are drawn, and their heights known.
  requestAnimationFrame(() => scrollTo(view, ranges));
}
