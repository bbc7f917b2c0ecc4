'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { packages, usesPackages } = require('../../__test__/tools/fixtures.js');
const { answer, env, projectWith, tool } = require('../project.js');

const SOURCES = '\\.([cm]?[jt]s|[jt]sx|sjs)$';
const MATCH = 'import { match } from "sweet-rs/macros";';

function jestProject(files, { options = {}, type, ...config } = {}) {
  const jest = { transform: { [SOURCES]: ['sweet-rs/jest', options] }, cacheDirectory: '<rootDir>/.cache', ...config };
  const project = projectWith(['ts-jest', '@swc/jest', 'typescript'], { 'package.json': { type, jest }, 'answer.sjs': answer(42), ...files });
  const node = type === 'module' ? ['--experimental-vm-modules'] : [];
  project.jest = (status, ...flags) => {
    const run = project.spawn(process.execPath, [...node, tool('jest/bin/jest.js'), '-i', '--ci=false', ...flags], { env: { ...env, FORCE_COLOR: '0' } });
    assert.equal(run.status, status, run.stdout + run.stderr);
    return run.stderr;
  };
  return project;
}

const NAME = `${MATCH}
export function name(n: number): string {
  return match (n) {
    1 => "one",
    2 => "two",
    _ => "many",
  };
}`;

const FAILS = `${MATCH}
import { answer } from "./answer.sjs";
import { name } from "./name.js";
test("answer", () => {
  const text: string = match (answer as number) { 42 => name(1), _ => "no" }; expect(text).toBe("two");
});`;

for (const [title, config] of Object.entries({
  alone: {},
  'alone, with ES modules': { type: 'module', extensionsToTreatAsEsm: ['.ts', '.sjs'] },
  'before ts-jest': { options: { transformer: ['ts-jest', { tsconfig: { isolatedModules: true, module: 'commonjs', target: 'es2022' } }] } },
  'before SWC': { options: { transformer: '@swc/jest' } },
})) {
  test(`${title}, TypeScript has the right lines and coverage, and the cache sees an edited macro`, () => {
    const project = jestProject({ 'name.ts': NAME, 'a.test.ts': FAILS }, { ...config, moduleNameMapper: { '^(\\./.*)\\.js$': '$1' } });
    const flags = ['--coverage', '--coverageReporters=json'];
    assert.match(project.jest(1, ...flags), /Received: "one"[^]*a\.test\.ts:5:92/);
    const report = JSON.parse(project.read('coverage/coverage-final.json'));
    assert.deepEqual(Object.keys(report), [project.path('name.ts')]);
    const { s, statementMap } = report[project.path('name.ts')];
    const missed = new Set(Object.keys(s).filter((id) => !s[id]).map((id) => statementMap[id].start.line));
    assert.deepEqual([2, 4, 5, 6].filter((line) => missed.has(line)), [5, 6]);
    project.write({ 'answer.sjs': answer(41) });
    assert.match(project.jest(1, ...flags), /Received: "no"/);
  });
}

test('helpers, mocks, mapped names, `modules` and files that a macro reads work in CommonJS', () => {
  const project = jestProject({
    ...packages,
    'uses.js': usesPackages,
    'real.js': 'export default "real";',
    'word.txt': 'one',
    'lib/embed.sjs': 'export macro embed { case { _ } => { return #{ ${ String(readFile("./word.txt")) } }; } }',
    'a.test.js': `import { embed } from "~/embed.sjs";
      import { result } from "./uses.js";
      import real from "./real.js";
      jest.mock("./real.js", () => "mock");
      test("all", () => expect([result, real, answer, embed].join()).toBe("A!,mock,42,one"));`,
  }, { options: { modules: ['./answer.sjs'] }, moduleNameMapper: { '^~/(.*)': '<rootDir>/lib/$1' }, transformIgnorePatterns: ['/node_modules/(?!loud/index|.*\\.sjs$)'] });
  project.jest(0);
  project.write({ 'word.txt': 'two' });
  assert.match(project.jest(1), /Received: "A!,mock,42,two"/);
});

test('an inline snapshot is written and updated, and nothing else changes', () => {
  const source = (first, second) => `${MATCH}\nimport { answer } from "./answer.sjs";
test("é", () => {
  expect(match (answer) { 42 => "yes",   _ => "no" }).toMatchInlineSnapshot(${first});
  expect({ n: answer })
    .toMatchInlineSnapshot({ n:  expect.any(Number) }${second});
});\n`;
  const shape = ', `\n{\n  "n": Any<Number>,\n}\n`';
  const project = jestProject({ 'a.test.ts': source('', ''), '.babelrc': { plugins: ['sweet-rs/jest/babel'] } }, { prettierPath: null });
  project.jest(0);
  assert.equal(project.read('a.test.ts'), source('`"yes"`', shape));
  project.write({ 'answer.sjs': answer(41) });
  project.jest(0, '-u');
  assert.equal(project.read('a.test.ts'), source('`"no"`', shape));
});

test('an error of a macro has its place, and a wrong option is named', () => {
  assert.match(jestProject({ 'a.test.js': 'macro port { rule { ($n:num) } => { $n } }\nport("a");' }).jest(1), /a\.test\.js:2:6: error: port: expected number/);
  const { createTransformer } = require('../../js/jest/index.js');
  assert.throws(() => createTransformer({ next: 'ts-jest' }), /no option "next"/);
  assert.throws(() => createTransformer({ transformer: {} }), /"transformer" must be/);
});

test('the users of a macro module count as related to it', () => {
  const project = jestProject({ 'a.test.js': 'import { answer } from "./answer.sjs";\ntest("a", () => expect(answer).toBe(42));' }, { moduleFileExtensions: ['js', 'sjs'] });
  assert.match(project.jest(0, '--findRelatedTests', 'answer.sjs'), /1 passed/);
});

test('a module means in CommonJS what it means as a module', () => {
  const project = jestProject({
    'spaces.ts': 'export namespace a { export const one = 1; }\nexport namespace b { export const two = 2; }',
    'count.js': 'export let first, second;\nconst require = "own";\nexport default require;\nexport function bump() { [first, second] = [1, 2]; }',
    'all.js': 'bump();\nimport { bump } from "./count.js";\nexport * from "./count.js";\nexport * as spaces from "./spaces.ts";',
    'plain.js': 'module.exports = this === exports;',
    'a.test.js': `import { first, second, spaces } from "./all.js";
      import own from "./count.js";
      test("all", async () => {
        const { default: isScript } = await import("./plain.js");
        expect([first, second, spaces.a.one, spaces.b.two, own, isScript].join()).toBe("1,2,1,2,own,true");
      });`,
  });
  project.jest(0);
  project.jest(0, '--coverage');
});

test("a worker finds Jest's own babel-jest", () => {
  const project = jestProject({ 'a.test.js': 'import { answer } from "./answer.sjs";\ntest("a", () => expect(answer).toBe(42));' });
  // A limit makes Jest use a worker even for one file.
  project.node(tool('jest/bin/jest.js'), '--workerIdleMemoryLimit=1GB');
});
