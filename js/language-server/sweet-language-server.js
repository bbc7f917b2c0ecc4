#!/usr/bin/env node
// A language server for files with macros, and for the rest of their project.
'use strict';

const { Console } = require('node:console');
const { Writable } = require('node:stream');

const USAGE = 'Usage: sweet-language-server --stdio\nAn editor starts this, and talks to it.';

/** The protocol gets the standard output to itself, whatever a macro prints. */
function takeOutput() {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  globalThis.console = new Console(process.stderr);
  return new Writable({ write: (chunk, _, done) => void write(chunk, done) });
}

const args = process.argv.slice(2);
if (args.includes('--version')) console.log(require('../../package.json').version);
else if (args.includes('--help')) console.log(USAGE);
else if (args.includes('--stdio')) {
  const { createConnection } = require('vscode-languageserver/node');
  require('./server.js').serve(createConnection(process.stdin, takeOutput()));
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
