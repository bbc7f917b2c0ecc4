// The work that `npm run profile` counts. None of it is measured by a benchmark. Each kind of input
// gets about the same time, or the largest would decide alone.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { analyze, compile, parse } = require('../js/index.js');
const { AS_A_PLUGIN, asPlugin, compilers } = require('./compilers.js');
const { filesOf } = require('./inputs.js');

const LIBRARY_BYTES = 2e6;
const LIBRARIES = [
  'webpack/lib/dependencies',
  'react-dom/cjs/react-dom-client.development.js',
  '@codemirror/view/dist/index.js',
  'sweet07/lib/parser.js',
  'ajv/lib',
  '@napi-rs/cli/src/utils',
  '@types/react/index.d.ts',
];

const EXAMPLE_ROUNDS = 30;
const EXAMPLES = ['json-grammar/json.js', 'macro-package/memo.sjs', 'vite-react/src/App.tsx'];

/** Each has its definitions above this line, and below it the uses, which are repeated. */
const PROGRAMS = { 'rules.sjs': 400, 'procedures.sjs': 60 };
const PROGRAM_ROUNDS = 4;
const DIVIDER = '// Uses\n';

function repeat(times, work) {
  for (let round = 0; round < times; round++) work(round);
}

for (const files of LIBRARIES.map(filesOf)) {
  const bytes = files.reduce((sum, { text }) => sum + text.length, 0);
  repeat(Math.ceil(LIBRARY_BYTES / bytes), (round) => {
    for (const { text, filename } of files) {
      compilers['sweet-rs'](text, filename);
      asPlugin(text, filename);
      if (round === 0) parse(text, { filename });
    }
  });
}

for (const filename of EXAMPLES.map((name) => path.join(__dirname, '..', 'examples', name))) {
  const text = fs.readFileSync(filename, 'utf8');
  repeat(EXAMPLE_ROUNDS, () => compile(text, { filename, ...AS_A_PLUGIN }));
}

for (const [name, copies] of Object.entries(PROGRAMS)) {
  const filename = path.join(__dirname, 'training', name);
  const [definitions, uses] = fs.readFileSync(filename, 'utf8').split(DIVIDER);
  const source = definitions + `{\n${uses}}\n`.repeat(copies);
  repeat(PROGRAM_ROUNDS, (round) => {
    compile(source, { filename, sourceMap: round === 0 });
    compile(source, { filename: filename.replace('.sjs', '.ts'), ...AS_A_PLUGIN });
    repeat(20, () => compile(definitions + uses, { filename, ...AS_A_PLUGIN }));
  });
  analyze(source, { filename });
}
