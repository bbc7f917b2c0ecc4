// The flags of `sjs`, which include those of sweet.js 0.7 and sweet.js 3.
'use strict';

const { existsSync } = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');

const HELP = `Usage: sjs [options] [file or folder ...]

Expands the macros in JavaScript, TypeScript and JSX. With no input, or -, reads standard input.

Input
  -m, --module NAME          put a module's macros in scope everywhere (repeatable)
  -l, --load-readtable NAME  install the readtable that a module exports (repeatable)
  -s, --stdin                read standard input
      --filename NAME        the name of standard input, which picks its dialect
      --source-type TYPE     script or module; by default, whichever the source is
      --macro-timeout MS     how long one procedural macro call may run

Output
  -o, --output FILE          write one file (also --out-file)
  -d, --out-dir FOLDER       write each input there, .sjs as .js
      --copy-files           with --out-dir, also copy the files that are not source
      --prune                with --out-dir, remove the outputs of deleted inputs
      --metadata FILE        write the macros' metadata there, as JSON
  -c, --sourcemap            write a source map; on standard output it is inline
      --keep-layout          change only what macros change, and copy the rest
      --strip-types          remove TypeScript's types
      --format-indent N      spaces for each level of indentation
      --tolerant             compile each broken statement to one that throws
  -w, --watch                build again when an input or its macros change

Debugging
      --explain              for a failed use, show how far each rule got
  -n, --num-expands N        print the program after N expansions
  -h, --step-hygiene         with -n, show which expansion each name came from
  -p, --no-parse             print the expansion even if it does not parse
  -t, --tokens               print the expansion's token trees as JSON
  -a, --ast                  print the expansion's ESTree as JSON

  -v, --version              print the version
      --help                 print this
`;

/** A fault in the command, as opposed to one in a source file. */
class UsageError extends Error {}

const OPTIONS = /** @type {const} */ ({
  module: { type: 'string', short: 'm', multiple: true },
  'load-readtable': { type: 'string', short: 'l', multiple: true },
  stdin: { type: 'boolean', short: 's' },
  filename: { type: 'string' },
  'source-type': { type: 'string' },
  'macro-timeout': { type: 'string' },
  output: { type: 'string', short: 'o' },
  'out-file': { type: 'string' },
  'out-dir': { type: 'string', short: 'd' },
  'copy-files': { type: 'boolean' },
  prune: { type: 'boolean' },
  metadata: { type: 'string' },
  sourcemap: { type: 'boolean', short: 'c' },
  'keep-layout': { type: 'boolean' },
  'strip-types': { type: 'boolean' },
  'format-indent': { type: 'string' },
  tolerant: { type: 'boolean' },
  watch: { type: 'boolean', short: 'w' },
  explain: { type: 'boolean' },
  'num-expands': { type: 'string', short: 'n' },
  'step-hygiene': { type: 'boolean', short: 'h' },
  'no-parse': { type: 'boolean', short: 'p' },
  tokens: { type: 'boolean', short: 't' },
  ast: { type: 'boolean', short: 'a' },
  version: { type: 'boolean', short: 'v' },
  help: { type: 'boolean' },
  // These two ask for what is always so.
  'readable-names': { type: 'boolean', short: 'r' },
  'no-babel': { type: 'boolean', short: 'b' },
  refactor: { type: 'boolean' },
});

const LARGEST_COUNT = 2 ** 31 - 1;
const LARGEST_INDENT = 16;

/**
 * @param {string} flag
 * @param {string | undefined} text
 * @param {number} least
 * @param {number} most
 */
function wholeNumber(flag, text, least, most) {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`--${flag} takes a whole number from ${least} to ${most}, not "${text}"`);
}

/**
 * A path is from the working directory. Anything else is a package.
 * @param {string} name
 */
const moduleSpecifier = (name) =>
  name.startsWith('.') || (path.extname(name) && existsSync(name)) ? path.resolve(name) : name;

/** @param {string[]} args */
function split(args) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(
      `${/** @type {Error} */ (error).message.split(/\.\s/)[0]}; see sjs --help`,
    );
  }
}

/** @typedef {ReturnType<typeof parseFlags>} Flags */

/** @param {string[]} args */
function parseFlags(args) {
  const { values, positionals } = split(args);
  const output = values.output ?? values['out-file'];
  const outDir = values['out-dir'];
  const inputs = positionals.filter((input) => input !== '-');
  const namesStdin = values.stdin || inputs.length < positionals.length;
  const stdin = namesStdin || inputs.length === 0;
  const sourceType = values['source-type'];
  const maxExpands =
    wholeNumber('num-expands', values['num-expands'], 0, LARGEST_COUNT) ??
    (values['no-parse'] ? LARGEST_COUNT : undefined);
  // `-h` is sweet.js 0.7's --step-hygiene, but without steps it can only be a call for help.
  const help =
    values.help ||
    (args.includes('-h') && maxExpands === undefined) ||
    (args.length === 0 && process.stdin.isTTY);

  /** @type {[unknown, string][]} */
  const faults = [
    [
      values.refactor,
      '--refactor is not supported: sweet-rs expands macros, and does not search code for places to use them',
    ],
    [[output, outDir, values.metadata].includes(''), 'the name of the output is empty'],
    [output && outDir, 'give --output or --out-dir, not both'],
    [namesStdin && inputs.length > 0, 'give files or standard input, not both'],
    [
      stdin && (values.watch || outDir),
      `--${values.watch ? 'watch' : 'out-dir'} needs files or folders as input`,
    ],
    [values.filename && !stdin, '--filename names standard input, and cannot be used with files'],
    [values['copy-files'] && !outDir, '--copy-files needs --out-dir'],
    [values.prune && !outDir, '--prune needs --out-dir'],
    [values.ast && values.tokens, 'give --ast or --tokens, not both'],
    [
      (values.ast || values.tokens) && (outDir || values.sourcemap),
      '--ast and --tokens cannot be used with --out-dir or --sourcemap',
    ],
    [(values.ast || values.tokens) && values.metadata, '--metadata needs code as the output'],
    [
      values.ast && maxExpands !== undefined,
      '--ast needs the whole expansion, so not --num-expands or --no-parse',
    ],
    [values['step-hygiene'] && maxExpands === undefined, '--step-hygiene needs --num-expands'],
    [
      sourceType && sourceType !== 'script' && sourceType !== 'module',
      `--source-type is script or module, not "${sourceType}"`,
    ],
  ];
  const fault = !help && !values.version && faults.find(([holds]) => holds);
  if (fault) throw new UsageError(fault[1]);

  /** @type {import('../index.js').Options} */
  const compile = {
    modules: values.module?.map(moduleSpecifier),
    sourceType: /** @type {'script' | 'module' | undefined} */ (sourceType),
    sourceMap: values.sourcemap,
    macroTimeout: wholeNumber('macro-timeout', values['macro-timeout'], 1, LARGEST_COUNT),
    indent: wholeNumber('format-indent', values['format-indent'], 0, LARGEST_INDENT),
    keepLayout: values['keep-layout'],
    stripTypes: values['strip-types'],
    // A step that does not parse is the one most worth seeing.
    tolerant: values.tolerant || maxExpands !== undefined,
    explain: values.explain,
    stepHygiene: values['step-hygiene'],
    maxExpands,
    rewriteExtensions: Boolean(outDir),
  };
  const {
    version,
    prune,
    watch,
    tolerant,
    ast,
    tokens,
    filename = 'stdin',
    'copy-files': copyFiles,
    'load-readtable': readtables = [],
  } = values;
  return {
    help,
    version,
    inputs,
    stdin,
    filename,
    output,
    outDir,
    copyFiles,
    metadata: values.metadata,
    prune,
    watch,
    tolerant,
    ast,
    tokens,
    readtables,
    compile,
  };
}

module.exports = { HELP, UsageError, parseFlags };
