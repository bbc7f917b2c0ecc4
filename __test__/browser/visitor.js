// A visitor of the built playground, with a fresh browser profile for each test.
'use strict';

const assert = require('node:assert/strict');
const { after, afterEach, before, beforeEach } = require('node:test');
const { deflateSync } = require('node:zlib');
const { PLAYGROUND, launchChromium } = require('./chromium.js');

class Tab {
  constructor(page, address) {
    this.page = page;
    this.address = address;
  }

  async open(address = this.address) {
    await this.page.goto(address);
    await this.compiled();
  }

  async reload() {
    await this.page.reload();
    await this.compiled();
  }

  linkTo(source, language = 'js') {
    return `${this.address}#v1/${language}/${deflateSync(source).toString('base64url')}`;
  }

  sees(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  compiled() {
    return this.sees('#status', /expansion|error|Stopped/);
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async textOf(editor) {
    return (await this.texts(`#${editor} .cm-line`)).join('\n');
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  press(name) {
    return this.button(name).click();
  }

  focusedId() {
    return this.page.evaluate(() => document.activeElement.id);
  }

  /** Replaces the source, and does not wait for the compiler. */
  async type(source) {
    await this.page.getByRole('textbox', { name: 'Source' }).click();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(source);
  }

  async write(source) {
    await this.type(source);
    await this.compiled();
  }

  async run(source) {
    await this.write(source);
    await this.press('Run');
  }

  /** Picks the entry of the menu whose title starts so. */
  async pick(title) {
    const option = this.page.locator('#example option', { hasText: title }).first();
    await this.page.locator('#example').selectOption(await option.getAttribute('value'));
    await this.compiled();
  }

  async draftTitles() {
    const labels = await this.texts('#example optgroup[label="Your drafts"] option');
    return labels.map((label) => label.split(' · ')[0]);
  }
}

/** Gives a function that makes a tab, still blank. The tabs of one test share their storage. */
function setUpVisitor() {
  let server, browser, context, pageErrors;

  before(async () => {
    const { preview } = await import('vite');
    server = await preview({ root: PLAYGROUND, logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
    browser = await launchChromium();
  });

  after(async () => {
    await browser?.close();
    await server?.close();
  });

  beforeEach(async () => {
    context = await browser.newContext();
    pageErrors = [];
    context.on('weberror', (event) => pageErrors.push(event.error().message));
  });

  afterEach(async () => {
    await context.close();
    assert.deepEqual(pageErrors, []);
  });

  return async () => new Tab(await context.newPage(), server.resolvedUrls.local[0]);
}

module.exports = { setUpVisitor };
