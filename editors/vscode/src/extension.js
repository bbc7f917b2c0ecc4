// The commands. Language features come from plugin.js, which VS Code loads into its tsserver.
//
// Both run the workspace's code. The manifest refuses untrusted workspaces, so that there VS Code
// neither activates this nor passes the plugin on.
'use strict';

const vscode = require('vscode');
const { Advice, TOO_OLD } = require('./advice.js');
const { ExpansionView } = require('./expansion-view.js');
const { installationFor } = require('./installation.js');
const { LateInstallations } = require('./late-installations.js');
const { LANGUAGES, Server } = require('./server.js');

const server = new Server();
const view = new ExpansionView();
const advice = new Advice();
const late = new LateInstallations();

/** @param {vscode.TextDocument} document */
const isSource = ({ uri, languageId }) => uri.scheme === 'file' && LANGUAGES.includes(languageId);

/** @param {boolean} step */
async function expand(step) {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isSource(editor.document))
    throw new Error('Macros expand only in a JavaScript or TypeScript file that is on disk.');
  const installation = installationFor(editor.document.fileName);
  if (!installation) throw new Error("sweet-rs is not installed in this file's project.");
  if (!installation.server) throw new Error(TOO_OLD);

  const answer = server.expansion(installation.server, editor, step);
  vscode.window.setStatusBarMessage('$(loading~spin) Expanding', answer);
  const expansion = await answer;
  if (!expansion) return void vscode.window.showInformationMessage('No macro is used here.');
  const heading = `// ${expansion.macro}, ${step ? 'after one step' : 'fully expanded'}`;
  await view.show(editor.document.uri, `${heading}\n${expansion.text}\n`);
}

const restartTsserver = () => vscode.commands.executeCommand('typescript.restartTsServer');

/** @param {vscode.TextDocument} document */
function lookAtDocument(document) {
  if (isSource(document) && late.meet(installationFor(document.fileName))) restartTsserver();
}

function lookAtEditor() {
  const document = vscode.window.activeTextEditor?.document;
  const installation = document && isSource(document) && installationFor(document.fileName);
  vscode.commands.executeCommand('setContext', 'sweet-rs.isInstalled', Boolean(installation));
  if (installation) advice.giveFor(installation);
}

async function restart() {
  await server.stop();
  lookAtEditor();
  await restartTsserver();
}

/**
 * A command whose failure is a notice, where VS Code would raise a dialog.
 * @param {string} name
 * @param {() => Promise<void>} run
 */
const command = (name, run) =>
  vscode.commands.registerCommand(`sweet-rs.${name}`, () =>
    run().catch((error) => void vscode.window.showErrorMessage(error.message)),
  );

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  context.subscriptions.push(
    view.register(),
    command('expand', () => expand(false)),
    command('expandStep', () => expand(true)),
    command('restart', restart),
    vscode.workspace.onDidOpenTextDocument(lookAtDocument),
    vscode.window.onDidChangeActiveTextEditor(lookAtEditor),
    vscode.workspace.onDidChangeConfiguration(lookAtEditor),
  );
  vscode.workspace.textDocuments.forEach(lookAtDocument);
  lookAtEditor();
}

const deactivate = () => server.dispose();

module.exports = { activate, deactivate };
