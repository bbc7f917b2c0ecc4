// Standard output, and the end of the process. Macros run in it, so it can count neither on lasting
// until the work is done nor on ending then.
'use strict';

const fs = require('node:fs');

/** For what macros have left running, such as a write to a file. */
const GRACE_MS = 1000;

let isDone = false;

/** @param {NodeJS.ErrnoException} error */
function abandonOutput(error) {
  isDone = true;
  // The reader has had enough, as in `sjs big.js | head`.
  if (error.code !== 'EPIPE') console.error(`sjs: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? undefined : 1);
}

/** From now until `finish`, the end of the process is a failure. */
function begin() {
  process.stdout.on('error', abandonOutput);
  process.on('exit', () => {
    if (isDone) return;
    console.error('sjs: the process was ended before the work was done');
    process.exitCode ||= 1;
  });
}

/** @param {string | Buffer} content */
function writeOutput(content) {
  // Node's stream for a file does not notice when only a part is written.
  if (!fs.fstatSync(process.stdout.fd).isFile()) return void process.stdout.write(content);
  try {
    fs.writeFileSync(process.stdout.fd, content);
  } catch (error) {
    abandonOutput(/** @type {Error} */ (error));
  }
}

/** @param {NodeJS.WriteStream} stream */
const flushed = (stream) =>
  stream.writableLength > 0 && new Promise((resolve) => stream.write('', resolve));

/** @param {number} status 0 leaves whatever a macro has put in `process.exitCode`. */
async function finish(status) {
  await Promise.all([process.stdout, process.stderr].map(flushed));
  isDone = true;
  if (status !== 0) {
    process.exitCode = status;
    process.on('exit', () => (process.exitCode ||= status));
  }
  setTimeout(() => {
    console.error('sjs: stopped what a macro had left running');
    process.exit();
  }, GRACE_MS).unref();
}

module.exports = { begin, finish, writeOutput };
