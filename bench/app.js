// An application of 1,000 modules of about 1.5 kB. Either a tenth of them use its own macros, or
// all use `match` and `assert`.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { compile } = require('../js/index.js');

const MODULES = 1000;
const PER_FOLDER = 25;

const MACROS = `
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
export macro bounded { rule { ($value:expr, $low:expr, $high:expr) } => { clamp($value, $low, $high) } }
export macro unless { rule { ($test:expr) $body:block } => { if (!$test) $body } }
export operator (|>) 1 left { $value, $f } => #{ $f($value) }
`;

const SHARED = `
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const label = (id) => \`item-\${id}\`;
`;

const fileOf = (index) => `part${Math.floor(index / PER_FOLDER)}/module${index}.js`;

const CHANGE = `
export function describeChange(change) {
  assert(change.after >= 0 && change.after <= 999);
  return match (change) {
    { before: 0, id } => \`\${label(id)} is new\`,
    { after: 0 } => 'sold out',
    { before, after } if (after > before) => 'restocked',
    _ => 'sold',
  };
}
`;

function moduleSource(index, usesBundled) {
  const children = [2 * index + 1, 2 * index + 2].filter((child) => child < MODULES);
  const usesMacros = !usesBundled && index % 10 === 0;
  return `${children.map((child) => `import { total as total${child} } from '../${fileOf(child)}';`).join('\n')}
import { label, sum } from '../shared.js';
${usesMacros ? "import { bounded, unless, (|>) } from '../macros.sjs';" : ''}
${usesBundled ? `import { assert, match } from 'sweet-rs/macros';${CHANGE}` : ''}

/** The stock of warehouse ${index}, with whoever wants to hear of changes. */
export class Store${index} {
  #items = new Map();
  #listeners = [];

  constructor(entries = []) {
    for (const [id, count] of entries) this.add(id, count);
  }

  add(id, count = 1) {
    ${usesMacros ? 'unless (Number.isInteger(count))' : 'if (!Number.isInteger(count))'} {
      throw new TypeError(\`\${label(id)} needs a whole count, not \${count}\`);
    }
    const before = this.#items.get(id)?.count ?? 0;
    const after = ${usesMacros ? 'bounded(before + count, 0, 999)' : 'Math.min(999, Math.max(0, before + count))'};
    this.#items.set(id, { id, name: label(id), count: after });
    this.#listeners.forEach((listener) => listener({ id, before, after }));
    return this;
  }

  subscribe(listener) {
    this.#listeners.push(listener);
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener);
    };
  }

  get counts() {
    return [...this.#items.values()].filter(({ name }) => /^item-\\d+$/.test(name)).map(({ count }) => count);
  }
}

export function total() {
  const store = new Store${index}([[1, ${index}], [2, 1]]);
  ${usesBundled ? "if (describeChange({ before: 2, after: 1 }) !== 'sold') return NaN;" : ''}
  const counts = [...store.counts${children.map((child) => `, total${child}()`).join('')}];
  return ${usesMacros ? 'counts |> sum' : 'sum(counts)'};
}
`;
}

/**
 * Writes the application twice, to `macros/` and, expanded, to `expanded/`. Either prints `prints`
 * from its `main.js`.
 */
function writeApp({ usesBundled = false } = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-bench-')));
  process.on('exit', () => fs.rmSync(root, { recursive: true }));
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  };
  const sources = Object.entries({
    'macros.sjs': MACROS,
    'shared.js': SHARED,
    'main.js': `import { total } from './${fileOf(0)}';\nconsole.log(total());\n`,
    ...Object.fromEntries(
      Array.from({ length: MODULES }, (_, index) => [
        fileOf(index),
        moduleSource(index, usesBundled),
      ]),
    ),
  }).map(([name, text]) => ({ name, text, filename: path.join(root, 'macros', name) }));

  fs.mkdirSync(path.join(root, 'node_modules'));
  fs.symlinkSync(path.join(__dirname, '..'), path.join(root, 'node_modules/sweet-rs'), 'junction');
  for (const { filename, text } of sources) write(filename, text);
  for (const { name, text, filename } of sources)
    write(
      path.join(root, 'expanded', name),
      compile(text, { filename, passThrough: true, keepLayout: true }).code,
    );
  // webpack spends time on doubting files that have only just been written.
  const past = new Date(Date.now() - 3_600_000);
  for (const folder of ['macros', 'expanded'].map((name) => path.join(root, name)))
    for (const entry of ['.', ...fs.readdirSync(folder, { recursive: true })])
      fs.utimesSync(path.join(folder, entry), past, past);
  return { root, sources, prints: String((MODULES * (MODULES + 1)) / 2) };
}

module.exports = { writeApp };
