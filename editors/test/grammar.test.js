// The injected grammar, run by VS Code's own tokenizer over its own grammars.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { before, describe, it } = require('node:test');
const { ROOT } = require('../../__test__/tools/project.js');
const { injectionInto } = require('../vscode/grammar.js');
const { VSCODE } = require('./installed.js');

const oniguruma = require(path.join(VSCODE, 'node_modules/vscode-oniguruma'));
const textmate = require(path.join(VSCODE, 'node_modules/vscode-textmate'));

const HOSTS = {
  'source.js': 'javascript/syntaxes/JavaScript.tmLanguage.json',
  'source.tsx': 'typescript-basics/syntaxes/TypeScriptReact.tmLanguage.json',
};

/** Each sample, with a part of the innermost scope that some of its tokens must have. */
const SAMPLES = {
  'export macro unless { rule { ($test:expr) $body ... } => { if (!$test) { $body ... } } }': {
    export: 'keyword.control.export',
    macro: 'storage.type.macro',
    unless: 'entity.name.function.macro',
    rule: 'keyword.control.macro',
    $test: 'pattern',
    ':expr': 'entity.name.type.class',
    '...': 'keyword.control.macro',
    if: 'keyword.control',
  },
  'let function = macro {\n  rule infix { $a | < } => { class }\n}': {
    function: 'entity.name.function.macro',
    infix: 'storage.modifier',
    '<': 'keyword.operator.relational',
  },
  "macro (<|>) {\n  rule {} => { <b>it's</b> }\n}": { '(<|>)': 'entity.name.function.macro' },
  'macro ? {\n  rule {} => { "}" }\n}': { '?': 'entity.name.function.macro', '"}"': 'string' },
  'macro m {\n  case { _ $n } => {\n    letstx $x = #{ ${ /}/.test(a) } + $n };\n  }\n  rule {}\n}':
    {
      case: 'keyword.control.macro',
      letstx: 'keyword.control.macro',
      '#': 'keyword.control.macro',
      test: 'entity.name.function.',
      $n: 'pattern',
      rule: 'keyword.control.macro',
    },
  'macroclass listOf($item) { describe "a list"; rule { $:or(a | b) } where (n < 1) }': {
    listOf: 'entity.name.function.macro',
    describe: 'keyword.control.macro',
    ':or': 'entity.name.type.class',
    where: 'keyword.control.macro',
    '<': 'keyword.operator.relational',
  },
  'conventions usual { $name: ident, /^\\$value/: expr }': { '/^\\$value/': 'string.regexp' },
  'operator (<=>) 10 left { $a, $b } => #{ Math.sign($a - $b) }': {
    operator: 'storage.type.macro',
    left: 'storage.modifier',
    $a: 'pattern',
  },
  'operator percent postfix 15 = (amount) => #`${amount} / 100`;': {
    postfix: 'storage.modifier',
    100: 'constant.numeric',
  },
  'const size = (list) => match (of(list)) {\n  [] => "none",\n  { a: 1 } if (b) => 2,\n};': {
    match: 'entity.name.function.macro',
    none: 'string',
    '=>': 'storage.type.function.arrow',
  },
  'import { match, (|>) } from "sweet-rs/macros";': { '(|>)': 'entity.name.function.macro' },
  'syntax one = (ctx) => #`1`;': { syntax: 'storage.type.macro' },
  'import { slug } from "./slug.js" for syntax;': { 'for syntax': 'keyword.control.macro' },
};

const ORDINARY = `
const macro = { rule: 1 }, syntax = 2, operator = 3;
macro = { a: 1 };
list.map(macro => { return macro || { syntax }; });
for (const macro of { *[Symbol.iterator]() {} }) operator + 1;
function macro (name) { return <b>#{name} macro of the {day}</b>; }
const text = { a, match(b) { here: for (;;) {} }, c: function (d) {} };
class conventions extends macro { #rule = "macro m {"; } // macro m {
`;

function load(host, isInjected) {
  const injection = injectionInto(host);
  const hostGrammar = require(path.join(VSCODE, 'extensions', HOSTS[host]));
  return new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) =>
      ({ [host]: hostGrammar, [injection.scopeName]: injection })[scope],
    getInjections: () => (isInjected ? [injection.scopeName] : []),
  }).loadGrammar(host);
}

function tokenize(grammar, source) {
  let state = textmate.INITIAL;
  return source.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
  });
}

for (const host of Object.keys(HOSTS)) {
  describe(host, () => {
    let injected, plain;
    before(async () => {
      const wasm = path.join(VSCODE, 'node_modules/vscode-oniguruma/release/onig.wasm');
      await oniguruma.loadWASM(fs.readFileSync(wasm));
      injected = await load(host, true);
      plain = await load(host, false);
    });

    function assertEndsCleanly(source, label) {
      const next = 'const after = 1;';
      const expected = tokenize(plain, next);
      const tokens = tokenize(injected, `${source}\n${next}`);
      assert.deepEqual(tokens.slice(-expected.length), expected, label);
    }

    for (const [source, expected] of Object.entries(SAMPLES)) {
      it(`colours ${source.split('\n')[0]}`, () => {
        const tokens = tokenize(injected, source);
        for (const [text, scope] of Object.entries(expected)) {
          const found = tokens.findLast((token) => token.text === text)?.scopes.at(-1);
          assert.ok(found?.includes(scope), `${text} is ${found}, not ${scope}`);
        }
        assertEndsCleanly(source);
      });
    }

    it('leaves ordinary code as it was', () => {
      assert.deepEqual(tokenize(injected, ORDINARY), tokenize(plain, ORDINARY));
    });

    it('keeps its place through the bundled macros', () => {
      const folder = path.join(ROOT, 'js/macros');
      const files = fs.readdirSync(folder, { recursive: true }).filter((f) => f.endsWith('.sjs'));
      assert.ok(files.length > 0);
      for (const file of files)
        assertEndsCleanly(fs.readFileSync(path.join(folder, file), 'utf8'), file);
    });
  });
}
