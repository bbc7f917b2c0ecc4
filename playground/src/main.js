// The page's controls, tied to what they act on.

import { EditorView } from '@codemirror/view';
import { Desk } from './desk.js';
import { byId } from './dom.js';
import { setUpTheme } from './theme.js';
import { Workbench } from './workbench.js';

const source = new EditorView({ parent: byId('source') });
const workbench = new Workbench(source);
const desk = new Desk(source, workbench);
const menu = byId('example', HTMLSelectElement);

/**
 * @param {string} id
 * @param {() => void} action
 * @param {{ focus(): void }} [next] Takes the focus, which a button that goes away would lose.
 */
function onPress(id, action, next) {
  byId(id).addEventListener('click', () => {
    action();
    next?.focus();
  });
}

setUpTheme();
menu.addEventListener('change', () => desk.openListed(menu.value));
byId('language').addEventListener('change', () => desk.noteEdit());
onPress('new', () => desk.openBlank(), source);
onPress('delete', () => desk.deleteDraft(), menu);
onPress('agree', () => desk.trustLink(), byId('run'));
onPress('discard', () => desk.leaveLink(), menu);
onPress('leave', () => desk.leaveLink(), menu);
onPress('share', () => desk.share());
onPress('run', () => workbench.run());
onPress('retry', () => workbench.retry(), byId('run'));
onPress('clear', () => workbench.clearConsole());
addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  workbench.run();
});
addEventListener('online', () => workbench.retry());
addEventListener('popstate', () => desk.openAddress());
addEventListener('storage', () => desk.render());
addEventListener('beforeunload', (event) => {
  if (desk.hasUnsavedWork) event.preventDefault();
});

await desk.openAddress();
