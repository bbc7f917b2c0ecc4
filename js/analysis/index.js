// One expansion for all the tools. types.d.ts describes it.
//
// The core keeps most damage inside its use. What it cannot, such as a macro that never ends, ends
// its job. Then the job is done again without that use.
'use strict';

const path = require('node:path');
const { Run } = require('../run.js');
const { checkOptions } = require('../run/options.js');
const { Ranges } = require('./ranges.js');

/** @import { Job } from '../protocol/index.js' */
/** @import { Options } from '../run/types.js' */
/** @import { Analysis, AnalysisOptions, Expectation, LocatedDiagnostic, Use } from './types.js' */

/**
 * @typedef {Omit<Analysis, 'uses'> & {
 *   uses: (Omit<Use, 'definition'> & { definition: number })[],
 *   expected: Expectation[],
 *   culprits: NonNullable<Job['abandoned']>,
 * }} Findings
 */

/** Each may take as long as a macro may run. After the last, the source is given as it is. */
const MOST_JOBS = 12;

/** It makes a name where the cursor is, whatever has been typed there so far. */
const MARKER = 'sweetCursor';

/** @param {AnalysisOptions['files']} files */
function checkFiles(files = {}) {
  const entries = files instanceof Map ? [...files] : Object.entries(files ?? {});
  if (typeof files !== 'object' || entries.some(([, text]) => typeof text !== 'string'))
    throw new TypeError('The option "files" must be an object or a Map, from paths to text.');
  return Object.fromEntries(
    entries.map(([file, text]) => [path.resolve(file), text.toWellFormed()]),
  );
}

/** @param {LocatedDiagnostic[]} diagnostics */
function withoutRepeats(diagnostics) {
  const byText = new Map(diagnostics.map((each) => [`${each.start} ${each.message}`, each]));
  return [...byText.values()].sort((a, b) => a.start - b.start);
}

/**
 * @param {string} source
 * @param {Options} options
 * @param {Pick<Job, 'files' | 'probe'> & { isChecking: boolean }} extras
 * @returns {Findings}
 */
function find(source, options, { isChecking, ...extras }) {
  /** @type {Map<number, number>} */
  const abandoned = new Map();
  const diagnostics = [];
  const dependencies = [];
  for (let jobs = 1; ; jobs++) {
    const analysis = { ...extras, abandoned: [...abandoned] };
    const run = new Run('analyze', source, options, { analysis, isChecking });
    const outcome = run.finish();
    const findings = /** @type {Findings} */ (outcome.value);
    diagnostics.push(...findings.diagnostics);
    dependencies.push(...outcome.dependencies);
    const culprits = findings.culprits.filter(([name]) => !abandoned.has(name));
    for (const [name, end] of culprits) abandoned.set(name, end);
    if (culprits.length > 0 && jobs < MOST_JOBS) continue;
    return {
      ...findings,
      code: String(outcome.code),
      assets: outcome.assets,
      metadata: outcome.metadata,
      env: outcome.env,
      isForChecker: isChecking && run.facts.wasAskedIfChecking,
      diagnostics: withoutRepeats(diagnostics),
      dependencies: [...new Set(dependencies)],
    };
  }
}

/**
 * @param {string} source
 * @param {AnalysisOptions} [given]
 * @returns {Analysis}
 */
function analyze(source, given) {
  const { filename, sourceType, modules, macroTimeout, explain, resolve } = checkOptions(given);
  const options = { filename, sourceType, modules, macroTimeout, explain, resolve };
  const files = checkFiles(given?.files);
  const isChecking = given?.checking !== false;
  const findings = find(source, options, { files, isChecking });
  const { code, definitions, names, diagnostics, syntaxErrors, dependencies } = findings;
  const uses = findings.uses.map((use) => ({ ...use, definition: definitions[use.definition] }));
  const ranges = new Ranges(findings.ranges);
  return {
    code,
    ranges: findings.ranges,
    uses,
    definitions,
    names,
    diagnostics,
    syntaxErrors,
    dependencies,
    assets: findings.assets,
    metadata: findings.metadata,
    env: findings.env,
    isForChecker: findings.isForChecker,
    toSource: (start, end) => ranges.toSource(start, end),
    toCode: (start, end) => ranges.toCode(start, end),
    useAt: (offset) => uses.findLast(({ start, end }) => start <= offset && offset <= end),
    expectedAt(offset) {
      const before = source.slice(0, offset);
      const typed = /[\p{ID_Continue}$]*$/u.exec(before.slice(-1000))?.[0] ?? '';
      const marked = before + MARKER + source.slice(offset);
      return find(marked, options, { files, isChecking, probe: before.length - typed.length })
        .expected;
    },
  };
}

module.exports = { analyze };
