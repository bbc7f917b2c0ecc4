// VS Code, used as a person would. Windows are slow to open, so each test goes on from the last.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { after, afterEach, before, describe, it } = require('node:test');
const { Project } = require('../../__test__/tools/project.js');
const { startCodeServer } = require('./code-server.js');
const { PATIENCE_MS, eventually, newProject } = require('./installed.js');

const PROBLEMS = '.markers-panel .marker-message-details-container';
const HOVER = '.monaco-hover:not(.hidden)';
const SUGGESTIONS = '.suggest-widget.visible .label-name';
const NOTICES = '.notification-list-item-message';
const EXPANSION = '.monaco-editor[data-uri^="sweet-expansion"] .view-lines';

/** Leaves a file behind if it is ever expanded. */
const TELLTALE = `macro telltale {
  case { _ } => {
    require("node:fs").writeFileSync(useFile() + ".ran", "");
    return #{ 1 };
  }
}
export const told = telltale;
`;

describe('VS Code', () => {
  const project = newProject({ 'src/telltale.js': TELLTALE });
  // The usual second for a macro is too short for a busy machine.
  const tsconfig = JSON.parse(project.read('tsconfig.json'));
  tsconfig.compilerOptions.plugins = [{ name: 'sweet-rs/tsserver', macroTimeout: PATIENCE_MS }];
  project.write({ 'tsconfig.json': JSON.stringify(tsconfig) });
  let server, window;

  before(async () => {
    server = await startCodeServer();
    window = await server.open(project);
  });
  afterEach(({ name }) => window.screenshot(name.replace(/\W+/g, '-')));
  after(() => server?.stop());

  it('expands nothing in an untrusted workspace', async () => {
    await window.click(/No, I don't trust/);
    await window.edit('src/telltale.js');
    await window.run('View: Focus Problems');
    await window.shows(PROBLEMS, /Unexpected keyword or identifier/);
    await window.press('Control+P');
    await window.page.keyboard.type('>sweet-rs: Expand Macro');
    await window.shows('.quick-input-list', /No matching commands|similar commands/);
    await window.press('Escape');
    assert.ok(!project.has('src/telltale.js.ran'));
  });

  it('starts once the workspace is trusted', async () => {
    await window.run('Workspaces: Manage Workspace Trust');
    await window.click(/^Trust/);
    await window.page.locator('[id^="status.workspaceTrust"]').waitFor({ state: 'detached' });
    await window.press('Escape');
    await window.edit('src/telltale.js');
    await eventually(() => project.has('src/telltale.js.ran'), true);
    await window.shows(PROBLEMS, '');
  });

  it('underlines a true error once, and no macro', async () => {
    await window.edit('src/control.sjs');
    await window.edit('src/main.ts');
    await window.shows(PROBLEMS, /^Property 'size' does not exist[^]*\[Ln 13, Col 46\]$/);
    assert.equal(await window.page.locator(PROBLEMS).count(), 1);
    await eventually(() => window.page.locator('.squiggly-error').count(), 1);
  });

  it('gives the type of a name that a pattern binds', async () => {
    await window.goTo(12, 26);
    await window.retry(() => window.run('Show or Focus Hover'), HOVER, /only: string/);
  });

  it('leads from a macro to its definition in a highlighted .sjs file', async () => {
    await window.goTo(2, 12);
    await window.retry(() => window.run('Show or Focus Hover'), HOVER, /Runs the body/);
    await window.press('Escape');
    await window.press('F12');
    await window.shows('.tab.active', 'control.sjs');
    const colourOf = (word) =>
      window.page.locator('.view-line span span', { hasText: word }).first().getAttribute('class');
    await eventually(async () => (await colourOf('rule')) === (await colourOf('export')), true);
    assert.notEqual(await colourOf('rule'), await colourOf('$test'));
  });

  it('completes inside an unfinished use', async () => {
    await window.edit('src/main.ts');
    await window.goTo(11, 11);
    await window.press('Shift+End');
    await window.page.keyboard.type('names.');
    await window.retry(() => window.press('Control+Space'), SUGGESTIONS, /concat/);
    await window.press('Escape');
    await window.run('File: Revert File');
  });

  it('expands by one step, and fully', async () => {
    await window.goTo(9, 5);
    await window.run('sweet-rs: Expand Macro One Step');
    await window.shows(EXPANSION, /unless \(+names\.length < 10\)/);
    await window.run('sweet-rs: Expand Macro Fully');
    await window.shows(EXPANSION, /if \(!\(names\.length < 10\)\)/);
  });

  it('says so where there is nothing to expand', async () => {
    await window.goTo(8, 1);
    await window.run('sweet-rs: Expand Macro Fully');
    await window.shows(NOTICES, /No macro is used here/);
  });

  it('says what to change when it is set to TypeScript 7', async () => {
    project.write({ '.vscode/settings.json': '{ "js/ts.experimental.useTsgo": true }' });
    await window.shows(NOTICES, /Turn off "js\/ts\.experimental\.useTsgo"/);
    await window.click('Turn Off in This Workspace');
    await eventually(() => project.read('.vscode/settings.json'), /useTsgo": false/);
  });

  it('serves the one package of a monorepo that has sweet-rs', async () => {
    const monorepo = new Project({ 'plain.ts': 'export const n: string = 1;' }, { linked: false });
    fs.cpSync(project.root, monorepo.path('app'), { recursive: true });
    await window.page.close();
    window = await server.open(monorepo);
    await window.click(/Yes, I trust/);
    await window.edit('plain.ts');
    await eventually(() => window.page.locator('.squiggly-error').count(), 1);
    // The outline comes from a second tsserver, which met plain.ts first.
    await window.edit('app/src/main.ts');
    await window.retry(() => window.goTo(4, 8), '.breadcrumbs-control', /ensure/);
  });
});
