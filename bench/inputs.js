// What the benchmarks compile: real libraries, and programs that are mostly macro uses.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

const LIBRARIES = [
  'jquery/dist/jquery.js',
  'lodash/lodash.js',
  'three/build/three.core.js',
  'typescript/lib/typescript.js',
  'zod/src/v3/types.ts',
  'zod/src/v4/core/schemas.ts',
  'rxjs/src/internal',
];

function filesOf(input) {
  const root = path.join(__dirname, '../node_modules', input);
  const files = path.extname(root)
    ? [root]
    : fs
        .readdirSync(root, { recursive: true })
        .filter((file) => /\.[jt]s$/.test(file))
        .map((file) => path.join(root, file));
  return files.map((filename) => ({ filename, text: fs.readFileSync(filename, 'utf8') }));
}

const USES = 1000;

/** The use of number `i` adds `2 * i` to the total. */
const MACROS = {
  'rule with a temporary': [
    'macro addTwice { rule { ($value:expr) } => { (function (held) { total += held + held; })($value) } }',
    (i) => `addTwice (held + ${i});`,
  ],
  'recursive rule': [
    'macro last { rule { [$only] } => { $only } rule { [$first $others ...] } => { last [$others ...] } }',
    (i) => `total += 2 * last [a b c d e ${i}];`,
  ],
  'statements with a clash': [
    `macro addBoth { rule { ($a:ident, $b:expr) } => { var held = $b; total += $a + held; } }
     macro when { rule { ($test:expr) { $statement ... } } => { if ($test) { $statement ... } } }`,
    (i) => `[${i}].forEach(function (held) { when (held >= 0) { addBoth (held, ${i}) } });`,
  ],
  'recursion inside an expression': [
    'macro largest { rule { [$only] } => { $only } rule { [$first $others ...] } => { Math.max($first, largest [$others ...]) } }',
    (i) => `total += ${i} + largest [held 0 ${i} 0 held];`,
  ],
  'class and repetition': [
    `macroclass entry { pattern { rule { $key:ident : $value:expr } } }
     macro sumOf { rule { { $item:entry (,) ... } } => { ($item$value (+) ...) } }`,
    (i) => `total += sumOf { first: ${i}, second: held * 2, third: ${i} };`,
  ],
  operator: [
    'operator (<+>) 12 left { $a, $b } => #{ Math.abs($a + $b) }',
    (i) => `total += ${i} <+> held <+> ${i};`,
  ],
  infix: [
    'macro doubled { rule infix { $value:lit | } => { (2 * $value) } }',
    (i) => `total += ${i} doubled;`,
  ],
  'infix on expressions': [
    'macro atLeast { rule infix { $value:expr | $floor:expr } => { Math.max($value, $floor) } }',
    (i) => `total += (2 * ${i} atLeast held - 1);`,
  ],
  'case macro': [
    'macro folded { case { _ $value:lit } => { return [makeValue(2 * unwrapSyntax(#{ $value }), #{ here })]; } }',
    (i) => `total += folded ${i};`,
  ],
  'case macro with templates': [
    `macro sumUp { case { _ [$term (,) ...] } => {
       letstx $kept ... = #{ $term ... }.filter(function (term) { return term.token.value !== null; });
       return #{ ($kept (+) ...) };
     } }`,
    (i) => `total += sumUp [${i}, null, held, ${i}];`,
  ],
};

/** Each program's last statement gives `value`. */
const PROGRAMS = Object.entries(MACROS).map(([name, [definition, use]]) => ({
  name,
  source: [
    'var total = 0, held = 0;',
    definition,
    ...Array.from({ length: USES }, (_, i) => use(i)),
    'total;',
  ].join('\n'),
  value: USES * (USES - 1),
}));

module.exports = { LIBRARIES, PROGRAMS, filesOf };
