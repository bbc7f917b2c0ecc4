// `node --import sweet-rs/register`: expands files as Node loads them.
//
// Modules go through Node's hooks, which older Nodes run on a thread of their own. CommonJS goes
// through the loader of `require`.
'use strict';

const Module = /** @type {any} */ (require('node:module'));
const { pathToFileURL } = require('node:url');
const { threadId } = require('node:worker_threads');
const { hookRequire } = require('./commonjs.js');
const { openRelay } = require('./relay.js');
const { listenToHooksThread } = require('./threads.js');
const { isAfterTsx } = require('./tsx.js');

process.setSourceMapsEnabled(true);

// Earlier releases have `registerHooks` too, but these are known to take CommonJS without a source.
const [major, minor] = process.versions.node.split('.').map(Number);
if (major >= 26 || (major === 24 && minor >= 16) || (major === 22 && minor >= 22)) {
  Module.registerHooks(require('./hooks.js').inThread);
} else {
  const port = listenToHooksThread();
  openRelay(threadId);
  // On the hooks thread, where `--require` runs this too, Node mistakes any `transferList`.
  Module.register('./hooks.js', pathToFileURL(__filename), {
    data: { port, thread: threadId },
    ...(port && { transferList: [port] }),
  });
}

hookRequire();
// A warning of the process would wait for a tick that a failed run never comes to.
if (isAfterTsx)
  console.error(
    'sweet-rs: tsx reads files before their macros are expanded. Import sweet-rs/register first, as with NODE_OPTIONS="--import sweet-rs/register".',
  );
