// The card that describes a stop: its macro with the chain that led there, its fold, and its rule.

import { chainOf, ownUseOf } from '../chain.js';
import { byId, count, element } from '../dom.js';
import { isEdited } from '../program.js';
import { subjectOf } from './stops.js';

/** @import { TraceStep } from '../../../js/index.js' */
/** @import { Fold, Stop } from './stops.js' */

/**
 * @param {HTMLElement | string} term
 * @param {...(string | Node)} content
 */
const row = (term, ...content) => [
  typeof term === 'string' ? element('dt', '', term) : term,
  element('dd', '', ...content),
];

const LONG_PATTERN = 100;
/** What an optional variable bound if no round of its repetition had it. */
const ALWAYS_ABSENT = /^\[(, )+\]$/;

/**
 * A long one starts as one line, or it would fill the card.
 * @param {string} pattern
 */
const patternView = (pattern) =>
  pattern.length > LONG_PATTERN ? element('details', '', element('summary', '', pattern)) : pattern;

export class Card {
  /**
   * @param {(index: number) => void} onVisit Gets the step of a link in the chain.
   * @param {(fold: Fold) => void} onToggle
   */
  constructor(onVisit, onToggle) {
    this.onVisit = onVisit;
    this.onToggle = onToggle;
  }

  /**
   * @param {TraceStep[]} steps
   * @param {Stop | null} stop
   */
  show(steps, stop) {
    const rows = stop && stop.to > 0 ? this.#describe(steps, stop) : [];
    byId('step').replaceChildren(...rows);
    byId('step').hidden = rows.length === 0;
    byId('step').scrollTop = 0;
  }

  /**
   * @param {TraceStep[]} steps
   * @param {Stop} stop
   */
  #describe(steps, stop) {
    const { from, to, fold } = stop;
    const subject = subjectOf(stop);
    const foldRow = fold ? this.#foldRow(stop, fold) : [];
    if (subject === null) return [...row('Macro', 'A package’s own'), ...foldRow];

    const { macro, rule, bindings, result } = steps[subject];
    const name = element('strong', '', macro);
    const chain = element('div', 'chain', ...this.#links(steps, subject), name);
    if (subject < from) chain.append(element('span', 'remark', 'continued'));
    const variables = Object.entries(bindings).filter(
      ([, text]) => isEdited(rule.place.file) || !ALWAYS_ABSENT.test(text),
    );
    return [
      ...row('Macro', chain),
      ...foldRow,
      ...(rule.pattern ? row('Rule', patternView(rule.pattern)) : []),
      ...variables.flatMap(([variable, text]) => row(element('dt', 'variable', variable), text)),
      // Inner steps have rewritten the result of any other.
      ...(subject === to - 1 ? row('Result', result) : []),
    ];
  }

  /**
   * Of a long chain: the first use, the user's own and the last, with counts for those between.
   * @param {TraceStep[]} steps
   * @param {number} subject
   */
  #links(steps, subject) {
    const chain = chainOf(steps, subject);
    const earlier = chain.slice(0, -1);
    const shown = new Set([chain[0], ownUseOf(steps, chain), earlier.at(-1)]);
    const links = [];
    let skipped = 0;
    for (const [depth, index] of earlier.entries()) {
      const isLoneGap = skipped === 0 && shown.has(earlier[depth + 1]);
      if (!shown.has(index) && !isLoneGap) {
        skipped++;
        continue;
      }
      if (skipped > 0) links.push(element('span', 'remark', `${skipped} more`));
      skipped = 0;
      links.push(this.#link(steps[index], index));
    }
    return links.map((link) => element('span', 'link', link));
  }

  /**
   * @param {TraceStep} step
   * @param {number} index
   */
  #link({ macro, use }, index) {
    const link = element('button', 'small', macro);
    if (isEdited(use.file))
      link.append(' ', element('span', 'remark', `${use.line}:${use.column}`));
    link.title = `Go to step ${index + 1}`;
    link.addEventListener('click', () => this.onVisit(index));
    return link;
  }

  /**
   * @param {Stop} stop
   * @param {Fold} fold
   */
  #foldRow({ from, to }, fold) {
    const label = `${fold.isOpen ? 'Fold' : 'Open'} ${count(fold.size, 'inner step')}`;
    const toggle = element('button', 'small', label);
    toggle.id = 'fold';
    toggle.ariaExpanded = String(fold.isOpen);
    toggle.addEventListener('click', () => this.onToggle(fold));

    const hasOwner = fold.owner !== null && from <= fold.owner && fold.owner < to;
    const here = to - from - Number(hasOwner);
    const isSplit = !fold.isOpen && here < fold.size;
    return row('Package', toggle, isSplit ? element('span', 'remark', ` ${here} here`) : '');
  }
}
