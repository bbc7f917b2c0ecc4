'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { packages, usesPackages } = require('../../__test__/tools/fixtures.js');
const { answer, env, projectWith, tool } = require('../project.js');

// The package `bun` links its binary in an install script, which is not run.
const BUN = fs.readdirSync(tool('@oven')).map((name) => tool(`@oven/${name}/bin/bun`)).find(fs.existsSync);
const QUIET = { env: { ...env, DO_NOT_TRACK: '1' } };

const files = {
  ...packages,
  'bunfig.toml': 'preload = ["sweet-rs/bun/register"]\n[test]\npreload = ["sweet-rs/bun/register"]',
  'node_modules/kit/package.json': { name: 'kit', exports: { require: './none.cjs', bun: './bun.sjs', default: './other.sjs' } },
  'node_modules/kit/none.cjs': '',
  'node_modules/kit/bun.sjs': answer('"bun"'),
  'node_modules/kit/other.sjs': answer('"other"'),
  'uses.js': usesPackages,
  'made.cjs': 'macro offer { rule { $name:ident } => { exports.$name = 1 } }\noffer first;',
  'main.ts': `import { match } from "sweet-rs/macros";
    import { answer } from "kit";
    import { result } from "./uses.js";
    import { first } from "./made.cjs";
    console.log(match (first as number) { 1 => result, _ => "no" }, answer);`,
};

test('Bun runs and tests files with macros', () => {
  const project = projectWith([], { ...files, 'a.test.ts': 'import { answer } from "kit";\ntest("a", () => expect(answer).toBe("bun"));' });
  assert.equal(project.run(BUN, ['main.ts'], QUIET), 'A! bun');
  project.run(BUN, ['test'], QUIET);
});

test('Bun bundles them, under the conditions of its target', () => {
  const project = projectWith([], {
    ...files,
    'bunfig.toml': '',
    'build.js': 'import sweet from "sweet-rs/bun";\nawait Bun.build({ entrypoints: ["main.ts"], outdir: "dist", target: "node", plugins: [sweet()] });',
  });
  project.run(BUN, ['build.js'], QUIET);
  assert.equal(project.node('dist/main.js'), 'A! other');
});

test('an error has its place, and an endless macro is stopped', () => {
  const failure = (main) => {
    const preload = 'Bun.plugin(require("sweet-rs/bun")({ macroTimeout: 200 }));';
    const { status, stderr } = projectWith([], { 'preload.cjs': preload, 'main.js': main }).spawn(BUN, ['--preload', './preload.cjs', 'main.js'], QUIET);
    assert.equal(status, 1, stderr);
    return stderr;
  };
  assert.match(failure('macro port { rule { ($n:num) } => { $n } }\nport("a");'), /main\.js:2:6: error: port: expected number/);
  assert.match(failure('macro spin { case { _ } => { for (;;); } }\nspin;'), /main\.js:\d+:\d+: error: .*200/);
});

test('an error starts with its place, and shows nothing of sweet-rs', () => {
  const project = projectWith([], {
    'bad.js': 'macro port { rule { ($n:num) } => { $n } }\nport("a");',
    'imports.js': 'import "./bad.js";',
    'requires.cjs': 'require("./bad.js");',
  });
  for (const entry of ['bad.js', 'imports.js', 'requires.cjs']) {
    const { stderr } = project.spawn(BUN, ['--preload', 'sweet-rs/bun/register', entry], QUIET);
    assert.match(stderr, /^SyntaxError: .*bad\.js:2:6: error: port/);
    assert.doesNotMatch(stderr, /report\.js/);
  }
});
