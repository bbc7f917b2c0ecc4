// What the user must change before macros can work. Each thing is said once in a window.
'use strict';

const vscode = require('vscode');

const USE_TSGO = 'experimental.useTsgo';
const TOO_OLD =
  "This project's sweet-rs is too old for editors. Update it, then run sweet-rs: Restart.";

/** The section of the settings that turns TypeScript 7 on. The newer one wins, if it is set. */
function sectionWithTsgo() {
  const newer = vscode.workspace.getConfiguration('js/ts').inspect(USE_TSGO);
  const isSet = (newer?.workspaceValue ?? newer?.globalValue) !== undefined;
  return (isSet ? ['js/ts'] : ['js/ts', 'typescript']).find((section) =>
    vscode.workspace.getConfiguration(section).get(USE_TSGO),
  );
}

class Advice {
  /** @type {Set<string>} */
  #said = new Set();

  /** @param {{ server?: string }} installation */
  async giveFor(installation) {
    if (!installation.server) return this.#say(TOO_OLD);
    const section = sectionWithTsgo();
    if (!section) return;
    const hasWorkspace = vscode.workspace.workspaceFolders !== undefined;
    const isAccepted = await this.#say(
      `VS Code's TypeScript 7 loads no plugins, so it underlines macros. Turn off "${section}.${USE_TSGO}". Your build can stay on 7.`,
      hasWorkspace ? 'Turn Off in This Workspace' : 'Turn Off',
    );
    const { Global, Workspace } = vscode.ConfigurationTarget;
    const settings = vscode.workspace.getConfiguration(section);
    if (isAccepted) await settings.update(USE_TSGO, false, hasWorkspace ? Workspace : Global);
  }

  /** Gives the button that was pressed. @param {string} message @param {string[]} buttons */
  async #say(message, ...buttons) {
    if (this.#said.has(message)) return undefined;
    this.#said.add(message);
    return vscode.window.showWarningMessage(message, ...buttons);
  }
}

module.exports = { Advice, TOO_OLD };
