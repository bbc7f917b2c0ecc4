// Runs the examples in README.md and docs/.
//
// A js, ts, jsx or tsx block directly followed by an `output` block is compiled and run, and must
// print that. One followed by an `error` block must be refused, with each of those lines in the
// message. A block whose first line is `// file: name.ext` is a file for the next example.
'use strict';

const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { promisify } = require('node:util');
const esbuild = require('esbuild');
const sweet = require('sweet-rs');
const { ROOT, makeProject } = require('./host/support.js');

const LANGUAGES = new Set(['js', 'ts', 'jsx', 'tsx']);
const SOURCE = /\.([cm]?[jt]s|[jt]sx|sjs)$/;

function blocksOf(markdown) {
  return Array.from(markdown.matchAll(/^( *)(`{3,})(\w*).*\n([^]*?)^\1\2 *$/gm), (match) => ({
    language: match[3],
    text: match[4].replace(new RegExp(`^${match[1]}`, 'gm'), ''),
    start: match.index,
    end: match.index + match[0].length,
  }));
}

function examplesOf(markdown) {
  const examples = [];
  let files = {};
  blocksOf(markdown).forEach((block, index, blocks) => {
    const [heading, name] = /^\/\/ file: (\S+)\n/.exec(block.text) ?? [];
    const next = blocks[index + 1];
    const isChecked = ['output', 'error'].includes(next?.language) && markdown.slice(block.end, next.start).trim() === '';
    const line = markdown.slice(0, block.start).split('\n').length;
    if (isChecked && LANGUAGES.has(block.language)) {
      const entry = name ?? `main.${block.language}`;
      examples.push({ line, entry, files: { ...files, [entry]: block.text }, kind: next.language, expected: next.text });
      files = {};
    } else if (name) {
      // Only a source can carry the heading as a comment, and its line numbers count it.
      files[name] = SOURCE.test(name) ? block.text : block.text.slice(heading.length);
    }
  });
  return examples;
}

/** Compiles the example's own files as they are imported, and leaves packages to Node. */
async function bundle(folder, entry) {
  const expand = ({ path: filename }) => ({
    contents: sweet.compile(fs.readFileSync(filename, 'utf8'), { filename }).code,
    loader: filename.endsWith('.tsx') ? 'tsx' : /\.[cm]?ts$/.test(filename) ? 'ts' : 'jsx',
  });
  const { outputFiles } = await esbuild.build({
    entryPoints: [path.join(folder, entry)],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    jsxFactory: 'h',
    jsxFragment: '"fragment"',
    logLevel: 'silent',
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url); globalThis.h = (...element) => element;' },
    plugins: [{
      name: 'example',
      setup(build) {
        build.onResolve({ filter: /^[^./]/ }, ({ path: specifier, kind }) => (
          kind === 'entry-point' || specifier === 'sweet-rs/macros' ? undefined : { external: true }));
        build.onLoad({ filter: SOURCE }, expand);
      },
    }],
  });
  return outputFiles[0].text;
}

/** A lone script runs as it was emitted, so that it stays sloppy. */
async function runnable(folder, { entry, files }) {
  const { code } = sweet.compile(files[entry], { filename: path.join(folder, entry) });
  const isScript = entry.endsWith('.js') && !/^\s*(import|export)\b|\bawait\b|\brequire\(["']\.|<\/|\/>/m.test(code);
  const file = path.join(folder, isScript ? 'compiled.cjs' : 'compiled.mjs');
  fs.writeFileSync(file, isScript ? code : await bundle(folder, entry));
  return file;
}

async function check(example, test) {
  const { entry, files, kind, expected } = example;
  const folder = makeProject(test, files);
  if (kind === 'output') {
    const { stdout } = await promisify(execFile)(process.execPath, [await runnable(folder, example)], { cwd: folder, env: { ...process.env, FORCE_COLOR: '0' } });
    assert.equal(stdout.trimEnd(), expected.trimEnd());
    return;
  }
  assert.throws(() => sweet.compile(files[entry], { filename: path.join(folder, entry) }), (error) => {
    assert.ok(error.diagnostics, error);
    const message = error.message.replaceAll(folder + path.sep, '');
    for (const line of expected.trim().split('\n')) assert.ok(message.includes(line.trim()), `the message lacks "${line}":\n${message}`);
    return true;
  });
}

const pages = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];

for (const page of pages.filter((name) => name.endsWith('.md') && fs.existsSync(path.join(ROOT, name)))) {
  describe(page, () => {
    const markdown = fs.readFileSync(path.join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
    for (const example of examplesOf(markdown)) it(`${page}:${example.line}`, (test) => check(example, test));
  });
}
