// Sources with macros for the tools that rewrite them, and what a rewrite must keep.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { parseSync } = require('oxc-parser');
const { compile, read } = require('sweet-rs');
const { Project, ROOT } = require('./project.js');

const MACROS = `macro same { rule { ($e:expr) } => { $e } }
macro when { rule { ($test:expr) $body:block } => { if ($test) $body } }
macro each { rule { { $s:stmt ... } } => { { $s ... } } }
macro raw { rule { { $token ... } } => { { $token ... } } }
macro Same { rule { ($t:type) } => { $t } }
operator (|>) 3 left { $value, $f } => #{ $f($value) }
`;

/** The edits that make a use of a node, if it can be one. */
function editsFor(node, key, parent, turn) {
  const around = (before, after) => [[node.start, node.start, before], [node.end, node.end, after]];
  if (node.type === 'IfStatement' && !node.alternate && node.consequent.type === 'BlockStatement') return [[node.start, node.start + 2, 'when']];
  if (node.type === 'BlockStatement' && parent.type === 'ForStatement') return around(turn % 2 ? 'each ' : 'raw ', '');
  if (key === 'typeAnnotation' && node.type === 'TSTypeReference' && node.typeName.name !== 'const') return around('Same(', ')');
  if (!['init', 'arguments', 'argument', 'right'].includes(key) || !/^(Call|Object|Array|Binary|ArrowFunction|Conditional)Expression$|^JSXElement$/.test(node.type)) return [];
  return turn % 3 ? around('same(', ')') : around('((', ')|>String)');
}

/** Makes a use of every `step`th node that can be one. */
function plant(text, filename, step = 2) {
  const edits = [];
  let turn = 0;
  (function visit(node, key, parent) {
    if (Array.isArray(node)) return node.forEach((item) => visit(item, key, parent));
    if (!node?.type) return;
    const isChosen = editsFor(node, key, parent, 0).length > 0 && turn++ % step === 0;
    const [opening, closing] = isChosen ? editsFor(node, key, parent, turn / step | 0) : [];
    if (opening) edits.push(opening);
    for (const [name, child] of Object.entries(node)) if (typeof child === 'object') visit(child, name, node);
    if (closing) edits.push(closing);
  })(parseSync(filename, text).program);
  let [planted, copied] = [MACROS, 0];
  for (const [start, end, inserted] of edits.sort((a, b) => a[0] - b[0])) {
    planted += text.slice(copied, start) + inserted;
    copied = end;
  }
  return planted + text.slice(copied);
}

/** A package's file as `{ text, filename }`, with uses planted in it. */
function planted(file) {
  const filename = path.join(ROOT, 'node_modules', file);
  return { text: plant(fs.readFileSync(filename, 'utf8'), filename), filename };
}

/** The examples of the docs that compile. The files that one imports are there until the next. */
function* docSamples() {
  const project = new Project();
  project.copyExample('macro-package', 'node_modules/example-macros');
  const pages = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).filter((file) => file.endsWith('.md')).map((file) => `docs/${file}`)];
  for (const page of pages) {
    const markdown = fs.readFileSync(path.join(ROOT, page), 'utf8');
    for (const [, language, text] of markdown.matchAll(/^```([jt]sx?)\n([^]*?)^```/gm)) {
      const name = /^\/\/ file: (\S+)/.exec(text)?.[1] ?? `main.${language}`;
      project.write({ [name]: text });
      const filename = project.path(name);
      if (compile(text, { filename, tolerant: true }).diagnostics.every(({ severity }) => severity !== 'error')) yield { text, filename };
    }
  }
}

/** The sources of examples/, and those of the bundled macros. */
function projectSamples() {
  const project = new Project();
  project.copyExample('.', 'examples');
  project.link('example-macros', project.path('examples/macro-package'));
  return [project.path('examples'), path.join(ROOT, 'js/macros')]
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file)))
    .filter((filename) => /\.(s?js|tsx?)$/.test(filename))
    .map((filename) => ({ text: fs.readFileSync(filename, 'utf8'), filename }));
}

/** The expansion as esbuild reads it, and the comments. The names of helpers lose their hashes. */
function factsOf(text, filename) {
  const code = compile(text, { filename, relocate: ({ file }) => ({ file, line: 1, column: 1 }) }).code.replace(/\$[0-9a-f]{8}\b/g, '$');
  const loader = /\.tsx?$/.test(filename) ? path.extname(filename).slice(1) : 'jsx';
  const settings = { loader, minifyWhitespace: true, minifySyntax: true, legalComments: 'none' };
  const comments = read(text, { filename }).comments.map((comment) => comment.text.replace(/\s/g, ''));
  // Where Prettier breaks a line of JSX at a space, it writes that space as `{" "}`.
  const minified = esbuild.transformSync(code, settings).code.replaceAll('" ","', '" ').replaceAll('"," "', ' "');
  return [minified, comments.sort()];
}

module.exports = { docSamples, factsOf, planted, projectSamples };
