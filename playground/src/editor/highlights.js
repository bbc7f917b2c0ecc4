// Ranges lit up in an editor. Each kind is set on its own, and goes out when the text changes.

import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

/** @typedef {{ from: number, to: number }} Range */
/** @typedef {'token' | 'use' | 'rule'} Kind */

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
 * Scrolls the editor alone, where `scrollIntoView` would move a phone's whole page.
 * @param {EditorView} view
 * @param {number} offset
 */
export function reveal(view, offset) {
  const { top, bottom } = view.lineBlockAt(offset);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + view.documentPadding.top > scrollTop + clientHeight)
    view.scrollDOM.scrollTop = top - clientHeight / 2;
}
