// What one loader has expanded and another will need, so that no macro runs twice.
//
// Older Nodes run the module hooks on a thread of their own, and either thread may be the one that
// expands. Each keeps a copy of what is here, and reads the other's messages before it answers.
'use strict';

const { BroadcastChannel, receiveMessageOnPort } = require('node:worker_threads');
const { AssetStore } = require('../files/assets.js');

/** @import { Asset } from '../index.js' */
/** @typedef {{ file: string, assets: Asset[] } | { file: string, code?: string }} Message */

/** @type {Map<string, BroadcastChannel>} */
const channels = new Map();
const store = new AssetStore();
/** @type {Map<string, string | undefined>} By file. */
const kept = new Map();

/** @param {Message} message */
function apply(message) {
  if ('assets' in message) store.set(message.file, message.assets);
  else kept.set(message.file, message.code);
}

/** @param {Message} message */
function tell(message) {
  apply(message);
  for (const channel of channels.values()) channel.postMessage(message);
}

function catchUp() {
  for (const channel of channels.values())
    for (let next; (next = receiveMessageOnPort(/** @type {any} */ (channel)));)
      apply(next.message);
}

/** @param {number} thread The one that registers the hooks. Each worker has its own. */
function openRelay(thread) {
  const name = `sweet-rs/register ${thread}`;
  if (channels.has(name)) return;
  const channel = new BroadcastChannel(name);
  channel.onmessage = (event) => apply(/** @type {any} */ (event).data);
  channel.unref();
  channels.set(name, channel);
}

/** Those of all files that have been expanded. */
function knownAssets() {
  catchUp();
  return store;
}

/**
 * @param {string} file
 * @param {Asset[]} [assets]
 */
function keepAssets(file, assets = []) {
  if (assets.length > 0 || knownAssets().pathsOf(file).length > 0) tell({ file, assets });
}

/**
 * For a file that Node is about to load again with its other loader.
 * @param {string} file
 * @param {string | undefined} code
 */
const keepExpansion = (file, code) => tell({ file, code });

/**
 * It is given once, since the file may be edited before any later load.
 * @param {string} file
 */
function takeExpansion(file) {
  catchUp();
  const code = kept.get(file);
  if (code !== undefined) tell({ file });
  return code;
}

module.exports = { keepAssets, keepExpansion, knownAssets, openRelay, takeExpansion };
