// Diagnostics, underlined in the source and listed under it.

import { setDiagnostics } from '@codemirror/lint';
import { byId, element } from './dom.js';
import { rangeOf, select } from './editor/index.js';
import { isEdited } from './program.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Diagnostic, Note } from '../../js/index.js' */

/**
 * @param {EditorView} source
 * @param {Note} note
 * @param {string} severity
 */
function row(source, note, severity) {
  const isHere = isEdited(note.file);
  const place = `${isHere ? '' : `${note.file.split('/').at(-1)}:`}${note.line}:${note.column}`;
  const button = element(
    'button',
    '',
    element('span', 'place', place),
    element('span', severity, severity === 'warning' ? `warning: ${note.message}` : note.message),
  );
  button.disabled = !isHere;
  button.addEventListener('click', () => select(source, rangeOf(source, note)));
  return button;
}

/**
 * An error inside a bundled macro is underlined at the use that led there.
 * @param {EditorView} source
 * @param {Diagnostic} diagnostic
 */
function underlines(source, diagnostic) {
  const place = [diagnostic, ...diagnostic.notes].find(({ file }) => isEdited(file));
  return place
    ? [{ ...rangeOf(source, place), severity: diagnostic.severity, message: diagnostic.message }]
    : [];
}

/**
 * @param {EditorView} source
 * @param {Diagnostic[]} diagnostics
 * @param {string} [failure] A problem without a place.
 */
export function showProblems(source, diagnostics, failure) {
  source.dispatch(
    setDiagnostics(
      source.state,
      diagnostics.flatMap((diagnostic) => underlines(source, diagnostic)),
    ),
  );

  const items = diagnostics.map((diagnostic) =>
    element(
      'li',
      '',
      row(source, diagnostic, diagnostic.severity),
      ...diagnostic.notes.map((note) => row(source, note, 'note')),
    ),
  );
  if (failure) items.push(element('li', 'error failure', failure));
  byId('problems').replaceChildren(...items);
  byId('problems').hidden = items.length === 0;
}
