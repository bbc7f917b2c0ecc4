// The work that `npm run profile` counts. Each kind of input gets about the same time, or the
// largest would decide alone.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { analyze, compile } = require('../js/index.js');
const { writeApp } = require('./app.js');
const { compilers } = require('./compilers.js');
const { LIBRARIES, PROGRAMS, filesOf } = require('./inputs.js');

const LIBRARY_BYTES = 3e6;
const PROGRAM_ROUNDS = 12;
const EXAMPLE_ROUNDS = 40;
const EXAMPLES = [
  'hello.js',
  'json-grammar/json.js',
  'macro-package/memo.sjs',
  'vite-react/src/App.tsx',
];

function repeat(times, work) {
  for (let round = 0; round < times; round++) work(round);
}

for (const files of LIBRARIES.map(filesOf)) {
  const bytes = files.reduce((sum, { text }) => sum + text.length, 0);
  repeat(Math.ceil(LIBRARY_BYTES / bytes), () =>
    files.forEach(({ text, filename }) => compilers['sweet-rs'](text, filename)),
  );
}
for (const { source } of PROGRAMS)
  repeat(PROGRAM_ROUNDS, (round) => compile(source, { sourceMap: round % 4 === 0 }));
for (const filename of EXAMPLES.map((name) => path.join(__dirname, '..', 'examples', name))) {
  repeat(EXAMPLE_ROUNDS, () =>
    compile(fs.readFileSync(filename, 'utf8'), { filename, sourceMap: true }),
  );
}
for (const [index, { text, filename }] of writeApp().sources.entries()) {
  compile(text, { filename, sourceMap: true, passThrough: true, keepLayout: true });
  if (index % 4 === 0) analyze(text, { filename });
}
