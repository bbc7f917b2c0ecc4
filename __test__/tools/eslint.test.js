// sweet-rs/eslint, under the real ESLint and typescript-eslint.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const { ESLint } = require('eslint');
const { analyze } = require('sweet-rs');
const sweet = require('sweet-rs/eslint');
const { Project } = require('./project.js');
const { docSamples, factsOf, planted, projectSamples } = require('./samples.js');

const MACROS = `export const base = 16;
export macro unless { rule { ($test:expr) $body:block } => { if (!$test) $body } }
export macro twice { rule { $body:block } => { $body $body } }
export macro loose { rule { ($a:expr, $b:expr) } => { $a == $b } }
export macro sloppy { rule { $name:ident = $value:expr } => { var unused; let $name = $value } }
export macro both { rule { ($e:expr) } => { [$e ? 1 : 0, $e] } }
export macro tagged { rule { ('single') } => { 1 } rule { ($other) } => { 2 } }
export macro quiet { rule { ($e:expr) } => { f(
  // eslint-disable-next-line eqeqeq
  $e) } }
`;
const IMPORT = 'import { unless, twice, loose, sloppy, both, tagged, quiet } from "./macros.sjs"; import { match, assert, (|>) } from "sweet-rs/macros";\n';
const project = new Project({ 'macros.sjs': MACROS });

async function run(text, rules, { name = 'main.js', config = {}, ...options } = {}) {
  const on = Object.fromEntries(rules.map((rule) => [rule, 'error']));
  const overrideConfig = [{ rules: on }, config, ...sweet.configs.recommended];
  const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig, ...options });
  return (await eslint.lintText(text, { filePath: name }))[0];
}

/** Each message as its rule and the text that it underlines. */
function shown(text, messages) {
  const lines = text.split(/\r?\n/);
  return messages.map(({ ruleId, message, line, column, endLine, endColumn }) =>
    `${ruleId ?? message}: ${lines[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined)}`);
}

const reports = async (text, ...rest) => shown(IMPORT + text, (await run(IMPORT + text, ...rest)).messages);
const fixed = async (text, rules, options) => ((await run(IMPORT + text, rules, { fix: true, ...options })).output ?? IMPORT + text).replace(IMPORT, '');

describe('what ESLint reports', () => {
  for (const [name, text, rules, expected] of [
    ['code in a use', 'unless (a == 1) { debugger; }', ['eqeqeq', 'no-debugger'], ['eqeqeq: ==', 'no-debugger: debugger;']],
    ['repeated code, once', 'twice { debugger; }', ['no-debugger'], ['no-debugger: debugger;']],
    ['what a rule says twice of one node', 'twice { /(a)(a)/; }', ['prefer-named-capture-group'], Array(2).fill('prefer-named-capture-group: /(a)(a)/')],
    ['a node that holds a use', 'var x = match (a) { _ => 1 };', ['no-var'], ['no-var: var x = match (a) { _ => 1 };']],
    ['a node that starts with a use', 'x = loose(a, b) ? 1 : 2;', ['no-ternary'], ['no-ternary: loose(a, b) ? 1 : 2']],
    ['a name that a pattern binds', 'f(match (a) { [first] => 1 });', ['no-unused-vars'], ['no-unused-vars: first']],
    ['in a step with a placeholder', 'x = a |> f(%, % == 1, b == 2) |> %.c;', ['eqeqeq', 'no-shadow', 'one-var'], ['eqeqeq: ==', 'eqeqeq: ==']],
    ['no declaration that could join only a lifted one', 'import { dbg } from "sweet-rs/macros";\nconst a = dbg(1);\nconst b = 2;', ['one-var'], ['one-var: const b = 2;']],
    ["not a template's code", 'sloppy n = loose(1, 2); f(n); loose(a, b);', ['eqeqeq', 'no-var', 'no-unused-vars', 'prefer-const', 'no-unused-expressions'], []],
    ['not the lines that a definition leaves', 'f();\n\nmacro m { rule {} => { 1 } }\n\nfunction g() {\n  macro n { rule {} => { 1 } }\n}\n', ['no-trailing-spaces', 'no-multiple-empty-lines'], []],
    ["the user's own spaces", 'unless (a) {\n  f();  \n}', ['no-trailing-spaces'], ['no-trailing-spaces:   ']],
    ['after CRLF and wide characters', 'f("😀");\r\nunless ("😀" == a) {}\r\n', ['eqeqeq'], ['eqeqeq: ==']],
    ["a macro's error, and nothing that follows from it", 'const a = 1; unless (a) 2', ['no-unused-vars'], [/^unless: expected block[^]*: 2$/]],
    ['a syntax error at its place', 'unless (a) {}\nlet b = = 1;', [], [/^Parsing error.*: = 1;$/]],
  ]) {
    it(name, async () => {
      const found = await reports(text, rules);
      assert.deepEqual(found.map((each, index) => (expected[index]?.test?.(each) ? expected[index] : each)), expected);
    });
  }

  it('no core rule finds fault with what the bundled macros write', async () => {
    const { builtinRules } = require('eslint/use-at-your-own-risk');
    const all = [...builtinRules].filter(([, rule]) => !rule.meta.deprecated).map(([name]) => name);
    const text = 'export const size = (list, show) => {\n  assert(list);\n  return match (list) { [] => "none", [first, ...] => first } |> show;\n};\n';
    assert.deepEqual(await reports(text, all), []);
  });

  it('a name has no suffix', async () => {
    const text = 'macro top { rule {} => { held } }\nconst held = 1;\nfunction f(held) { return top; }\nf();';
    assert.notDeepEqual(analyze(text).names, {});
    assert.deepEqual((await run(text, ['no-unused-vars'])).messages.map(({ message }) => message), ["'held' is defined but never used."]);
  });

  it('a byte order mark moves nothing', async () => {
    const text = '\uFEFFmacro m { rule { $b:block } => { $b } } m { let a = 1; f(a); }';
    assert.equal((await run(text, ['prefer-const'], { fix: true })).output, text.replace('let', 'const'));
  });

  it('Prettier as a rule speaks only of files without macros', async () => {
    const create = (context) => ({ DebuggerStatement: (node) => context.report({ node, message: 'Delete it' }) });
    const config = { plugins: { prettier: { rules: { prettier: { create } } } } };
    const rules = ['prettier/prettier', 'eqeqeq'];
    assert.deepEqual(await reports('debugger; unless (a == 1) { debugger; }', rules, { config }), ['eqeqeq: ==']);
    assert.deepEqual(shown('debugger;', (await run('debugger;', rules, { config })).messages), ['prettier/prettier: debugger;']);
  });

  it("a macro's warning belongs to a rule", async () => {
    const text = 'export nothing;';
    const warnings = async (source) => (await run(source, [], { name: 'lib.sjs' })).messages.map(({ ruleId, severity }) => [ruleId, severity]);
    assert.deepEqual(await warnings(text), [['sweet-rs/warnings', 1]]);
    assert.deepEqual(await warnings(`${text} // eslint-disable-line sweet-rs/warnings`), []);
  });

  it('the config adds .sjs to the files, and leaves other processors theirs', async () => {
    const processor = { meta: { name: 'other' }, preprocess: () => [], postprocess: () => [] };
    const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig: [{ files: ['**/*.md'], processor }, ...sweet.configs.recommended] });
    const names = await Promise.all(['a/b.sjs', 'a/.b.js', 'b.md', 'b.ts'].map(async (file) => (await eslint.calculateConfigForFile(file))?.processor.meta.name));
    assert.deepEqual(names, ['sweet-rs', 'sweet-rs', 'other', undefined]);
  });
});

describe('comments that disable rules', () => {
  const arms = (comment) => `f(match (a) {\n  ${comment}\n  1 => a == 1,\n  _ => a != 2,\n});`;
  const UNUSED = "Unused eslint-disable directive (no problems were reported from 'no-var').";
  for (const [name, text, expected, options] of [
    ['the line of a use', '// eslint-disable-next-line eqeqeq -- why\nf(match (a) { 1 => a == 1, _ => a == 2 });', []],
    ['one arm', arms('// eslint-disable-next-line eqeqeq'), ['eqeqeq: !=']],
    ['its own line', 'f(match (a) {\n  1 => a == 1, // eslint-disable-line\n  _ => a != 2,\n});', ['eqeqeq: !=']],
    ['a stretch, in the order of the source', 'x = /* eslint-disable eqeqeq */ a == 1 /* eslint-enable eqeqeq */ |> f(a != 1);', ['eqeqeq: !=']],
    ["one in a template is not the user's", 'quiet(a == 1);', ['eqeqeq: ==']],
    ['an unused one is reported', '// eslint-disable-next-line no-var, eqeqeq\nunless (a == 1) {}', [`${UNUSED}: // eslint-disable-next-line no-var, eqeqeq`]],
    ['unless that is off', '// eslint-disable-next-line no-var\nunless (a) {}', [], { config: { linterOptions: { reportUnusedDisableDirectives: 'off' } } }],
    ['an unknown rule is reported', '// eslint-disable-next-line nope\nunless (a) {}', ['nope: // eslint-disable-next-line nope']],
    ['--no-inline-config', arms('// eslint-disable-next-line eqeqeq'), ['eqeqeq: ==', 'eqeqeq: !='], { allowInlineConfig: false }],
    ['a comment may set a rule', '/* eslint eqeqeq: off */\nunless (a == 1) {}', []],
  ]) {
    it(name, async () => assert.deepEqual(await reports(text, ['eqeqeq', 'no-var'], options), expected));
  }

  it('what they hide is listed as suppressed', async () => {
    const { suppressedMessages } = await run(IMPORT + arms('// eslint-disable-next-line eqeqeq -- why'), ['eqeqeq']);
    assert.deepEqual(suppressedMessages.map(({ line, suppressions }) => [line, suppressions]), [[4, [{ kind: 'directive', justification: 'why' }]]]);
  });

  it('--fix removes an unused one, and keeps one that is partly used', async () => {
    const used = '// eslint-disable-next-line no-var, eqeqeq\nunless (a == 1) {}';
    assert.equal(await fixed(`/* eslint-disable no-var */${used}`, ['eqeqeq', 'no-var']), ` ${used}`);
  });
});

describe('fixes', () => {
  for (const [name, text, rules, expected = text] of [
    ['in a use', 'unless (a) { let n = 1; f(n); }', ['prefer-const'], 'unless (a) { const n = 1; f(n); }'],
    ['in repeated code', 'twice { f(a["b"]); }', ['dot-notation'], 'twice { f(a.b); }'],
    ['of a node that holds a use', 'let n = a |> f; g(n);', ['prefer-const'], 'const n = a |> f; g(n);'],
    ['around a use', 'if (a) f(a |> g);', ['curly'], 'if (a) {f(a |> g);}'],
    ['none that suits only one copy', 'both(!!a);', ['no-extra-boolean-cast']],
    ['none that makes another rule match', "tagged('single');", ['quotes']],
    ['that moves a use', 'if (1 === (a |> f)) g();', ['yoda'], 'if ((a |> f) === 1) g();'],
    ['none that drops parentheses which a use needs', 'x = (a |> f) * 2 + g((b ? c : d) |> f);', ['no-extra-parens']],
    ['none that changes what a macro quotes', 'assert(a["b"]);', ['dot-notation']],
    ['that carries a definition along', 'function f() { if (a) { return 1; } else { macro m { rule {} => { 2 } } return m; } }', ['no-else-return'],
      'function f() { if (a) { return 1; }  macro m { rule {} => { 2 } } return m;  }'],
    ['none that drops a definition', 'f(() => { macro m { rule {} => { 2 } } return 1; });', ['arrow-body-style']],
    ['that copies a disabling comment', 'unless (a) { x = { f: function () { /* eslint-disable-line eqeqeq */ a == 1; } }; }', ['object-shorthand', 'eqeqeq'],
      'unless (a) { x = { f () { /* eslint-disable-line eqeqeq */ a == 1; } }; }'],
  ]) {
    it(name, async () => assert.equal(await fixed(text, rules), expected));
  }

  const suggested = async (text, rule) => (await run(text, [rule])).messages.flatMap(({ suggestions = [] }) =>
    suggestions.map(({ fix }) => text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1])));

  it('a suggestion is for the source', async () => {
    assert.deepEqual(await suggested(`${IMPORT}unless (a == b) {}`, 'eqeqeq'), [`${IMPORT}unless (a === b) {}`]);
  });

  it("none takes a macro's import away", async () => {
    for (const names of ['base, unless', 'unless, base', 'twice, base, unless']) {
      const text = `import { ${names} } from "./macros.sjs";\nunless (a) {}`;
      assert.deepEqual(shown(text, (await run(text, ['no-unused-vars'])).messages), ['no-unused-vars: base']);
      for (const result of await suggested(text, 'no-unused-vars')) assert.match(result, /^import \{.*unless.*\} from "\.\/macros\.sjs"/);
    }
  });

  it("none makes a macro's import one of types", async () => {
    const { parser, plugin } = require('typescript-eslint');
    const config = { files: ['*.ts'], languageOptions: { parser }, plugins: { ts: plugin } };
    const text = 'import { base, unless } from "./macros.sjs";\nimport { T } from "./types.js";\nlet a: typeof base | T;\nunless (a) {}';
    const { output } = await run(text, ['ts/consistent-type-imports'], { name: 'main.ts', config, fix: true });
    assert.equal(output, text.replace('{ T }', 'type { T }'));
  });

  const REAL = ['lodash/debounce.js', 'lodash/_equalByTag.js', 'three/src/math/Cylindrical.js'];
  const SPELLING = ['quotes', 'semi', 'comma-dangle', 'space-in-parens', 'space-infix-ops', 'no-extra-parens', 'curly', 'dot-notation', 'arrow-parens', 'indent', 'brace-style', 'no-multiple-empty-lines'];
  for (const [name, samples] of [['the docs', docSamples], ['the examples', projectSamples], ['real code', () => REAL.map(planted)]]) {
    it(`of spelling keep the expansion, the macros and the comments in ${name}`, async () => {
      const config = { files: ['**/*.{js,jsx,ts,tsx,sjs}'], languageOptions: { parser: require('typescript-eslint').parser } };
      let changed = 0;
      for (const { text, filename } of samples()) {
        const cwd = path.dirname(filename);
        const { output } = await run(text, SPELLING, { name: filename, cwd, config, fix: true });
        if (output === undefined) continue;
        const macrosOf = (source) => {
          const { uses, definitions } = analyze(source, { filename });
          return [uses.length, definitions.map(({ rules }) => rules.map(({ pattern }) => pattern))];
        };
        assert.deepEqual([factsOf(output, filename), macrosOf(output)], [factsOf(text, filename), macrosOf(text)]);
        changed++;
      }
      assert(changed >= 3);
    });
  }
});

describe('typed rules', () => {
  for (const setting of ['projectService: true', 'project: true']) {
    it(`see through macros with ${setting}`, () => {
      const typed = new Project({
        'eslint.config.js': `import ts from "typescript-eslint"; import sweet from "sweet-rs/eslint";
          export default [{ ...ts.configs.base, files: ["src/*.{ts,sjs}"] },
            { files: ["src/*.{ts,sjs}"], languageOptions: { parserOptions: { ${setting} } }, rules: { "@typescript-eslint/no-floating-promises": "error" } },
            ...sweet.configs.recommended];`,
        'tsconfig.json': '{ "compilerOptions": { "strict": true, "module": "nodenext", "target": "es2022", "lib": ["es2022"], "types": [] }, "include": ["src"] }',
        'src/a.ts': 'import { save } from "./save.js";\nsave(1);\n',
        'src/macros.sjs': `${MACROS}Promise.resolve();\n`,
        'src/save.ts': `import { (|>) } from "sweet-rs/macros"; import { unless } from "./macros.sjs";
export const save = (n: number) => n |> ((value) => Promise.resolve(value));
// eslint-disable-next-line @typescript-eslint/no-floating-promises
unless (save.length) { save(2); }
unless (save.length) { save(3); }\n`,
      });
      for (const name of ['eslint', 'typescript-eslint']) typed.link(name);
      const { stdout, stderr } = typed.spawn(process.execPath, ['node_modules/eslint/bin/eslint.js', 'src', '--format', 'json']);
      assert.equal(stderr, '');
      const found = JSON.parse(stdout).flatMap(({ filePath, messages }) => messages.map(({ line, column, ruleId, message }) => `${path.basename(filePath)}:${line}:${column} ${ruleId ?? message}`));
      assert.deepEqual(found, ['a.ts:2:1', 'macros.sjs:11:1', 'save.ts:5:24'].map((place) => `${place} @typescript-eslint/no-floating-promises`));
    });
  }
});
