// The project that the editor tests work in. In a text, `«` and `»` mark a span and `‸` a cursor.
'use strict';

const path = require('node:path');
const { Project, ROOT } = require('./project.js');

const MAIN = 'src/main.ts';
const MACROS = `"lang sweet.js";
const base = 40;
export const limit = 10, floor = 0;
/** Runs the body when the test fails. */
export macro unless { rule { ($test:expr) $body:block } => { if (!$test) $body } }
export macro twice { rule { ($e:expr) } => { [$e, $e] } }
export macro every {
  rule { $n:num minutes $body:block } => { void [$n * 60, () => $body] }
  rule { $n:num hours $body:block } => { void [$n * 3600, () => $body] }
}
export macro answer { rule {} => { (base + 2) } }
export macro keep { rule { ($e:expr) } => { ((held, spare) => $e)(1, 2) } }
export macro define { rule { $name = $e:expr } => { const scratch = $e; const $name = scratch } }
`;
const FILES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', lib: ['es2022'], types: [], allowJs: true, noEmit: true, skipLibCheck: true },
    include: ['src'],
  }),
  'package.json': '{ "type": "module", "dependencies": { "loops": "1", "sweet-rs": "*" } }',
  'node_modules/loops/package.json': '{ "name": "loops", "type": "module", "exports": "./index.sjs" }',
  'node_modules/loops/index.sjs': 'export const rounds = 3;\nexport macro thrice { rule { $body:block } => { for (let i = 0; i < rounds; i++) $body } }\n',
  'src/macros.ts': MACROS,
  'src/maths.ts': 'export function add(left: number, right: number) {\n  return left + right;\n}\nexport const zero = 0;\n',
  'src/closed.ts': 'import { twice } from "./macros.js";\nimport { zero } from "./maths.js";\nexport const pair = twice(zero);\n',
  'src/small.sjs': 'export const tiny = 1;\nexport macro double { rule { ($e:expr) } => { $e * 2 } }\n',
  [MAIN]: '',
};

function projectWith(typescript, files) {
  const project = new Project({ ...FILES, ...files });
  project.link('typescript', path.join(ROOT, 'node_modules', typescript));
  return project;
}

/** Gives the editor a marked text, and gives its cursors and spans. */
async function type(editor, marked, file = MAIN) {
  const [cursors, spans] = [[], []];
  let text = '';
  for (const character of marked) {
    if (character === '‸') cursors.push({ file, offset: text.length });
    else if (character === '«') spans.push({ file, start: text.length });
    else if (character === '»') spans.at(-1).end = text.length;
    else text += character;
  }
  await editor.show(file, text);
  return { cursors, cursor: cursors[0], spans, text };
}

const errorsIn = async (editor, file = MAIN) => (await editor.diagnostics(file)).filter(({ severity }) => severity === 'error');

module.exports = { MACROS, MAIN, errorsIn, projectWith, type };
