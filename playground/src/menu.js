// The list of what can be opened: the visitor's drafts, then the examples.

import { byId } from './dom.js';
import { EXAMPLES } from './examples.js';

/** @import { Draft } from './types.js' */

const LONGEST_TITLE = 32;
const TIME = new Intl.DateTimeFormat('en', {
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: 'numeric',
});

/**
 * Its first words, and a time to tell apart the drafts that began as one example.
 * @param {Draft} draft
 */
function titleOf({ source, editedAt }) {
  const [line = 'Untitled'] = /[^\s/*].*/.exec(source) ?? [];
  const words = line.length > LONGEST_TITLE ? `${line.slice(0, LONGEST_TITLE)}…` : line;
  return `${words} · ${TIME.format(editedAt)}`;
}

/**
 * @param {string} label
 * @param {HTMLOptionElement[]} options
 */
function group(label, options) {
  const result = Object.assign(document.createElement('optgroup'), { label });
  result.append(...options);
  return options.length > 0 ? [result] : [];
}

/**
 * @param {Draft[]} drafts
 * @param {string | undefined} openKey
 */
export function showMenu(drafts, openKey) {
  /** @type {(title: string, key: string) => HTMLOptionElement} */
  const option = (title, key) => new Option(title, key, false, key === openKey);
  const own = drafts.map((draft) => option(titleOf(draft), draft.key));
  const examples = EXAMPLES.map(({ title, key }) => option(title, key));
  const isListed = [...own, ...examples].some(({ selected }) => selected);
  const heading = Object.assign(new Option('Drafts and examples'), {
    hidden: true,
    selected: true,
  });
  byId('example').replaceChildren(
    ...(isListed ? [] : [heading]),
    ...group('Your drafts', own),
    ...group('Examples', examples),
  );
}
