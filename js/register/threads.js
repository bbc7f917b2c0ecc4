// What must leave the thread that expands, even if the process is about to end: the files that
// `node --watch` is to watch, and what macros log.
'use strict';

const { writeSync } = require('node:fs');
const { pathToFileURL } = require('node:url');

/** @typedef {import('node:worker_threads').MessagePort} MessagePort */

const isWatched = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

/** @type {MessagePort | undefined} Set on the hooks thread, which has no channel to the watcher. */
let mainThread;

/** @param {string[]} files */
function watch(files) {
  if (!isWatched || files.length === 0) return;
  if (mainThread) mainThread.postMessage(files);
  else if (require('node:worker_threads').isMainThread && process.connected)
    process.send?.({ 'watch:import': files.map((file) => pathToFileURL(file).href) });
}

/** Gives the port for `joinMainThread`, if one is needed. */
function listenToHooksThread() {
  if (!isWatched || !process.send) return undefined;
  const { MessageChannel, isMainThread, receiveMessageOnPort } = require('node:worker_threads');
  if (!isMainThread) return undefined;
  const { port1: port, port2 } = new MessageChannel();
  port.on('message', watch).unref();
  process.on('exit', () => {
    for (let next; (next = receiveMessageOnPort(port));) watch(next.message);
  });
  return port2;
}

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

module.exports = { joinMainThread, listenToHooksThread, watch };
