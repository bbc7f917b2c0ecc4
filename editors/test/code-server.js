// VS Code with the packed extension, served on the loopback address and driven through Chromium.
'use strict';

const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { startChromium } = require('../../__test__/browser/chromium.js');
const { PATIENCE_MS, SCREENSHOTS, eventually, newHome, program } = require('./installed.js');

const VSIX = path.join(__dirname, '../vscode/dist/sweet-rs.vsix');

/** For a quiet window that asks nothing of the network. None of them is for the extension. */
const SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'git.enabled': false,
  'js/ts.tsserver.automaticTypeAcquisition.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'security.workspace.trust.startupPrompt': 'always',
  'telemetry.telemetryLevel': 'off',
  'workbench.colorTheme': 'Dark Modern',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};

async function startCodeServer() {
  const { home, env } = newHome({ 'User/settings.json': JSON.stringify(SETTINGS) });
  const folders = ['--user-data-dir', home, '--extensions-dir', path.join(home, 'extensions')];
  const PATH = `${program('')}${path.delimiter}${env.PATH}`;
  const options = { env: { ...env, PATH, EXTENSIONS_GALLERY: '{}' } };
  execFileSync(program('code-server'), [...folders, '--install-extension', VSIX], options);

  const flags =
    '--bind-addr 127.0.0.1:0 --auth none --disable-proxy --disable-telemetry --disable-update-check';
  const child = spawn(program('code-server'), [...folders, ...flags.split(' ')], {
    ...options,
    detached: true,
  });
  const exited = once(child, 'exit');
  // Its group has the extension hosts and their tsservers too.
  const kill = () => process.kill(-child.pid, 'SIGKILL');
  process.prependOnceListener('exit', kill);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/;
  await eventually(() => log, address);
  const origin = address.exec(log)[1];
  const browser = await startChromium('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1');
  // Windows share its cache.
  const context = await browser.newContext({ viewport: { width: 1000, height: 560 } });

  return {
    /** A new window on a project, which asks whether to trust it. */
    async open(project) {
      const page = await context.newPage();
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(`${origin}/?folder=${encodeURIComponent(project.root)}`);
      return new Window(page);
    },
    async stop() {
      await browser.close();
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}

class Window {
  constructor(page) {
    this.page = page;
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  click(name) {
    return this.page.getByRole('button', { name }).first().click();
  }

  /** The text of all that the selector finds, a line for each. */
  async text(selector) {
    const texts = await this.page.locator(selector).allInnerTexts();
    return texts.join('\n').replaceAll('\u00a0', ' ');
  }

  shows(selector, expected) {
    return eventually(() => this.text(selector), expected);
  }

  /** Types into the quick input, and takes the row that has `label` once it is the first. */
  async pick(query, label) {
    await this.press('Control+P');
    await this.page.locator('.quick-input-box input').fill(query);
    await this.page
      .locator('.quick-input-list .monaco-list-row.focused', { hasText: label })
      .waitFor();
    await this.press('Enter');
  }

  run(command) {
    return this.pick(`>${command}`, command);
  }

  async edit(file) {
    await this.pick(file, path.basename(file));
    await this.shows('.editor-group-container.active .tab.active', path.basename(file));
  }

  async goTo(line, column) {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.shows('[id="status.editor.selection"]', new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  /** Does `act` until the selector shows what is expected, as a user would while a server starts. */
  retry(act, selector, expected) {
    return eventually(async () => {
      await this.press('Escape');
      await act();
      const found = this.page.locator(selector, { hasText: expected }).first();
      await found.waitFor({ timeout: 5000 }).catch(() => {});
      return this.text(selector);
    }, expected);
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`) });
  }
}

module.exports = { startCodeServer };
