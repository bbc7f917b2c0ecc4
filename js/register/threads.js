// What must leave the thread that expands, even if the process is about to end: the files that
// `node --watch` is to watch, and what macros log.
'use strict';

const { writeSync } = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { MessageChannel, isMainThread, receiveMessageOnPort } = require('node:worker_threads');

/** @typedef {import('node:worker_threads').MessagePort} MessagePort */

const isWatched = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

/** @type {MessagePort | undefined} Set on the hooks thread, which has no channel to the watcher. */
let mainThread;

/** @type {Set<string>} To watch only if the run fails. */
const remedies = new Set();

/** @param {string[]} files */
function tellWatcher(files) {
  if (!isMainThread || !process.connected) return;
  // Node drops the rest of a message at the first file that it cannot watch.
  for (const file of files) process.send?.({ 'watch:import': [pathToFileURL(file).href] });
}

/** @param {{ files: string[], ifFailed?: boolean }} message */
function pass(message) {
  if (!isWatched || message.files.length === 0) return;
  if (mainThread) mainThread.postMessage(message);
  else if (message.ifFailed) message.files.forEach((file) => remedies.add(file));
  else tellWatcher(message.files);
}

/** @param {string[]} files */
const watch = (files) => pass({ files });

/**
 * On Linux, Node cannot watch what does not exist, so it gets the folder too. A program that works
 * may write there, and would start over without end.
 * @param {string} specifier One that leads nowhere.
 * @param {string} importer
 */
function watchMissing(specifier, importer) {
  const { awaitedBy, firstMissing } = require('../files/missing.js');
  const absent = awaitedBy(specifier, importer).map(firstMissing);
  pass({ files: absent.flatMap((file) => [file, path.dirname(file)]), ifFailed: true });
}

/** Gives the port for `joinMainThread`, if one is needed. */
function listenToHooksThread() {
  if (!isWatched || !process.send || !isMainThread) return undefined;
  const { port1: port, port2 } = new MessageChannel();
  port.on('message', pass).unref();
  process.prependListener('exit', () => {
    for (let next; (next = receiveMessageOnPort(port));) pass(next.message);
  });
  return port2;
}

if (isWatched) process.on('exit', (status) => status === 0 || tellWatcher([...remedies]));

/**
 * @param {number} descriptor
 * @param {Buffer} bytes
 */
function writeAll(descriptor, bytes) {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A full pipe is waited for. A closed one has no reader to tell.
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * A thread's output waits for the main thread's event loop, which a failed run never gets back to.
 * @param {MessagePort} [port]
 */
function joinMainThread(port) {
  mainThread ??= port;
  [process.stdout, process.stderr].forEach((stream, index) => {
    stream._writev = (chunks, done) => {
      for (const { chunk, encoding } of chunks) writeAll(index + 1, Buffer.from(chunk, encoding));
      done();
    };
  });
}

module.exports = { isWatched, joinMainThread, listenToHooksThread, watch, watchMissing };
