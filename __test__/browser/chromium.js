'use strict';

const { existsSync } = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');

const PLAYGROUND = path.join(__dirname, '../../playground');

/** The browser named by $CHROMIUM, or else the one on the path. */
function startChromium(...flags) {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) => ['chromium', 'google-chrome'].map((name) => path.join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', ...flags] });
}

/** The same, for tests that need the playground built. */
function launchChromium() {
  if (!existsSync(path.join(PLAYGROUND, 'dist'))) throw new Error('Run `npm run build:playground` first.');
  return startChromium();
}

module.exports = { PLAYGROUND, launchChromium, startChromium };
