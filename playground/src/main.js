// The page: which program is open, where it came from, and whether it may be compiled.

import { byId, toast } from './dom.js';
import { createSourceEditor, forgetHistory, setText } from './editor/index.js';
import { EXAMPLES } from './examples.js';
import { filenameOf, isProgram, isSameProgram } from './program.js';
import { fromFragment, toFragment } from './share-link.js';
import { recall, remember } from './storage.js';
import { setUpTheme } from './theme.js';
import { Workbench } from './workbench.js';

/** @import { Language, Program } from './types.js' */

const source = createSourceEditor(byId('source'), onEdit);
const workbench = new Workbench(source);
const examples = byId('example', HTMLSelectElement);
const languages = [...byId('language').querySelectorAll('input')];

/**
 * False from the moment a link is opened until the visitor agrees, whatever is edited in between.
 */
let isTrusted = true;

/** @returns {Program} */
function currentProgram() {
  const language = /** @type {Language} */ (languages.find((input) => input.checked)?.value);
  return { source: source.state.doc.toString(), language };
}

function savedProgram() {
  const saved = recall('program');
  return isProgram(saved) ? saved : EXAMPLES[0];
}

function onEdit() {
  const program = currentProgram();
  byId('filename').textContent = filenameOf(program.language);
  examples.value = EXAMPLES.find((example) => isSameProgram(example, program))?.title ?? '';
  byId('consent').hidden = isTrusted;
  if (!isTrusted) return workbench.hold();
  // The link in the address bar no longer says what is open.
  if (location.hash) history.replaceState(null, '', location.pathname + location.search);
  remember('program', program);
  workbench.compile(program);
}

/**
 * @param {Program} program
 * @param {boolean} trusted
 */
function open(program, trusted) {
  const wasTrusted = isTrusted;
  isTrusted = trusted;
  for (const input of languages) input.checked = input.value === program.language;
  setText(source, program.source);
  // Undo must not bring back a discarded link's code as if it were the visitor's own.
  if (!wasTrusted) forgetHistory(source);
  workbench.clearConsole();
  onEdit();
}

async function openLink() {
  const shared = await fromFragment(location.hash).catch((error) => toast(error.message));
  if (shared) open(shared, isSameProgram(shared, savedProgram()));
  return Boolean(shared);
}

async function share() {
  try {
    history.replaceState(null, '', await toFragment(currentProgram()));
  } catch (error) {
    return toast(/** @type {Error} */ (error).message);
  }
  try {
    await navigator.clipboard.writeText(location.href);
    toast('Link copied');
  } catch {
    toast('The link is in the address bar');
  }
}

setUpTheme();
examples.append(...EXAMPLES.map(({ title }) => new Option(title)));
examples.addEventListener('change', () => open(EXAMPLES[examples.selectedIndex - 1], true));
byId('language').addEventListener('change', onEdit);
byId('agree').addEventListener('click', () => open(currentProgram(), true));
byId('discard').addEventListener('click', () => open(savedProgram(), true));
byId('share').addEventListener('click', share);
byId('run').addEventListener('click', () => workbench.run());
byId('clear').addEventListener('click', () => workbench.clearConsole());
addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  workbench.run();
});
addEventListener('hashchange', openLink);

if (!(await openLink())) open(savedProgram(), true);
