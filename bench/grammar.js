// The JSON grammar of examples/json-grammar beside Peggy's parser for the same language.
//
// The rules are the same one for one. Peggy runs without actions, so it builds only its own nested
// arrays, with no positions or classes.
'use strict';

const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const peggy = require('peggy');
const sweet = require('../js/index.js');
const { RUNS, medians, table, timed } = require('./measure.js');

const ROOT = path.join(__dirname, '..');

const PEGGY_JSON = String.raw`
  document = space value space
  value    = string / number / object / array / constant
  object   = "{" space member* "}"
  member   = string space ":" space value space $("," space &'"' / &"}")
  array    = "[" space element* "]"
  element  = value space $("," space !"]" / &"]")
  string   = $('"' ([^"\\\x00-\x1f]+ / "\\" (["\\/bfnrt] / "u" [0-9a-fA-F]|4|))* '"')
  number   = $("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?)
  constant = "true" / "false" / "null"
  space    = $[ \t\n\r]*
`;

async function loadGrammar() {
  const filename = path.join(ROOT, 'examples/json-grammar/json.js');
  const { code } = sweet.compile(fs.readFileSync(filename, 'utf8'), { filename });
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).json;
}

function workloads() {
  const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
  const manifests = fs
    .readdirSync(path.join(ROOT, 'node_modules'))
    .map((name) => `node_modules/${name}/package.json`)
    .filter((file) => fs.existsSync(path.join(ROOT, file)));
  const points = Array.from({ length: 20000 }, (_, index) => [
    index,
    Math.round(Math.sin(index) * 1e4) / 100,
    index % 2 === 0,
  ]);
  return {
    [`${manifests.length} package.json files`]: manifests.map(read),
    'package-lock.json': [read('package-lock.json')],
    'numbers without spaces': [JSON.stringify(points)],
  };
}

async function main() {
  const json = await loadGrammar();
  const theirs = peggy.generate(PEGGY_JSON);
  const rows = [];
  for (const [name, texts] of Object.entries(workloads())) {
    for (const text of texts) {
      assert.equal(String(json.document.parse(text)), text);
      assert.equal(theirs.parse(text).flat(Infinity).join(''), text);
    }
    const contenders = [json.document, theirs].map((parser) =>
      timed(() => texts.every((text) => parser.parse(text)), assert.ok),
    );
    const [ours, peggys] = await medians(contenders, 4 * RUNS);
    rows.push([name, texts.join('').length / 1000, ours, peggys, peggys / ours]);
  }
  table(
    `grammar: parsing JSON, beside Peggy ${peggy.VERSION}`,
    ['', 'kB', 'ms', 'Peggy ms', 'x faster'],
    rows,
  );
}

main();
