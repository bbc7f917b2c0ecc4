// The two editors, and the way from the compiler's lines and columns to their offsets.

import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Compartment, EditorState } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { highlights } from './highlights.js';
import { macroLanguage } from './macro-language.js';

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: tags.macroName, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.special(tags.variableName), color: 'var(--pattern)' },
  { tag: [tags.string, tags.regexp], color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--number)' },
  { tag: [tags.typeName, tags.tagName], color: 'var(--type)' },
  { tag: [tags.punctuation, tags.operator], color: 'var(--muted)' },
  { tag: tags.comment, color: 'var(--comment)' },
]);

const common = [
  lineNumbers(),
  highlightSpecialChars(),
  syntaxHighlighting(colours),
  highlights,
  EditorView.lineWrapping,
];
const outputLanguage = new Compartment();

/**
 * A text to edit. It has an undo history of its own, which cannot lead into another program.
 * @param {string} doc
 * @param {() => void} onEdit
 */
export function createSourceState(doc, onEdit) {
  const extensions = [
    common,
    macroLanguage,
    history(),
    bracketMatching(),
    closeBrackets(),
    highlightActiveLine(),
    // Mod-Enter is the page's, for Run.
    keymap.of([
      ...closeBracketsKeymap,
      ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'),
      ...historyKeymap,
      indentWithTab,
    ]),
    EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
    EditorView.updateListener.of((update) => update.docChanged && onEdit()),
  ];
  return EditorState.create({ doc, extensions });
}

/** @param {HTMLElement} parent */
export function createOutputEditor(parent) {
  const extensions = [
    common,
    outputLanguage.of([]),
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ 'aria-label': 'Output', inputmode: 'none' }),
  ];
  return new EditorView({ parent, extensions });
}

/**
 * @param {EditorView} view
 * @param {string} text
 */
export function setText(view, text) {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

/**
 * @param {EditorView} view
 * @param {import('../types.js').Language} language
 */
export function setOutputLanguage(view, language) {
  view.dispatch({
    effects: outputLanguage.reconfigure(
      javascript({ typescript: language !== 'js', jsx: language !== 'ts' }),
    ),
  });
}

/**
 * @param {EditorView} view
 * @param {number} line From 1.
 * @param {number} column From 1.
 */
export function offsetOf({ state: { doc } }, line, column) {
  if (line > doc.lines) return doc.length;
  const { from, to } = doc.line(Math.max(line, 1));
  return Math.min(from + Math.max(column - 1, 0), to);
}

/**
 * @param {EditorView} view
 * @param {import('../../../js/index.js').Place} place
 */
export function rangeOf(view, { line, column, endLine, endColumn }) {
  const from = offsetOf(view, line, column);
  return { from, to: Math.max(from, offsetOf(view, endLine, endColumn)) };
}

/**
 * @param {EditorView} view
 * @param {import('./highlights.js').Range} range
 */
export function select(view, { from, to }) {
  view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  view.focus();
}
